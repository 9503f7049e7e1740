/* Observations, gathered by their parameters. */
#ifndef DISR_ANALYSIS_SAMPLES_H
#define DISR_ANALYSIS_SAMPLES_H

#include <disr/compare.h>

/* NaN marks an unknown standard error or number of runs, and a correlation that is not given. */
typedef struct {
    double correlation, gamma, rho, delta, users;
    double beta;
    int given_as_lambda;
    double mean;
    double standard_error;
    double runs;
} disr_sample;

/* In order of their parameters, β fastest. The caller frees *samples, even on failure. */
disr_status disr_samples_gather(const disr_observations *observations, const disr_model *model,
                                const disr_compare_options *options, disr_sample **samples,
                                size_t *count, disr_error *error);

/* Do the two differ in nothing that a solver depends on? */
int disr_samples_share_solver(const disr_sample *left, const disr_sample *right);

#endif
