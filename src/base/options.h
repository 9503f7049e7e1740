/* Option structures that grow from release to release. */
#ifndef DISR_BASE_OPTIONS_H
#define DISR_BASE_OPTIONS_H

#include <disr/status.h>

#include <stddef.h>

/* Copies the members that the caller's structure has over `options`, which holds the defaults and
 * its own size. `given` may be NULL. `type` names the structure in an error. */
disr_status disr_options_copy(void *options, const void *given, const char *type,
                              disr_error *error);

#endif
