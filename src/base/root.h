/* GSL's Brent solver, called so that it can never reach GSL's error handler, which aborts. */
#ifndef DISR_BASE_ROOT_H
#define DISR_BASE_ROOT_H

#include <disr/status.h>

typedef double (*disr_function)(double x, void *context);

/* A root of `function` between `low` and `high`, to within `width`. If rounding leaves both ends
 * with one sign, the end with the smaller value is the root. A value that is not finite fails. */
disr_status disr_find_root(disr_function function, void *context, double low, double high,
                           double width, double *root, disr_error *error);

#endif
