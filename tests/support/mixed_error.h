/* The graph theory's promise: each result is within the tolerance of the converged theory, at a β
 * that is off by no more than the tolerance times itself. That counts where a result rises steeply.
 */
#ifndef DISR_TESTS_MIXED_ERROR_H
#define DISR_TESTS_MIXED_ERROR_H

#include <stddef.h>

/* Solves with β multiplied by the factor, as far as λ allows. */
typedef void (*results_function)(void *context, double beta_factor, double *results);

/* The largest distance of `found` from what `converged` gives over that range of β. */
double mixed_error(size_t count, const double *found, double tolerance, results_function converged,
                   void *context);

#endif
