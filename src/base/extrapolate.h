/* Reaching a costly point from cheaper ones further out, where the result is smooth. */
#ifndef DISR_BASE_EXTRAPOLATE_H
#define DISR_BASE_EXTRAPOLATE_H

#include <disr/status.h>

/* The result at `scale` times the wanted distance, to within `tolerance`. */
typedef disr_status (*disr_rung)(void *context, double scale, double tolerance, double *value,
                                 disr_error *error);

/* The result at scale 1. Scales are halved from `max_scale` until successive polynomials through
 * them agree there; failing that, scale 1 itself is solved. */
disr_status disr_extrapolate(disr_rung rung, void *context, double max_scale, double tolerance,
                             double *value, disr_error *error);

#endif
