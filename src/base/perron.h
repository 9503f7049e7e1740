/* The leading eigenvalue of a large matrix without negative entries, by ARPACK. */
#ifndef DISR_BASE_PERRON_H
#define DISR_BASE_PERRON_H

#include <disr/status.h>

#include <stddef.h>

/* to = matrix × from */
typedef disr_status (*disr_operator)(void *context, const double *from, double *to,
                                     disr_error *error);

/* `vector` is zeros, or what an earlier call on a similar matrix has left there to start from.
 * `multiply` bounds the work, by failing. */
disr_status disr_perron_root(size_t order, disr_operator multiply, void *context, double precision,
                             double *vector, double *root, disr_error *error);

#endif
