/* The best fit of a theory to cascades, by least squares. */
#ifndef DISR_ANALYSIS_FIT_ESTIMATE_H
#define DISR_ANALYSIS_FIT_ESTIMATE_H

#include "analysis/fit/fitting.h"

/* Fills in all that follows `data`. The caller frees `residuals`, even on failure. */
disr_status disr_fitting_solve(disr_fitting *self, const disr_progress *progress,
                               disr_error *error);

/* The sum of squares at another point. It is NaN if the theory refuses that. */
disr_status disr_fitting_sum(const disr_fitting *self, const double *x,
                             const disr_progress *progress, double *sum, disr_error *error);

#endif
