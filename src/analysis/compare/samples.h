/* Observations, gathered by their parameters. */
#ifndef DISR_ANALYSIS_COMPARE_SAMPLES_H
#define DISR_ANALYSIS_COMPARE_SAMPLES_H

#include "analysis/compare/mean_course.h"
#include "simulate/statistics.h"

#include <disr/compare.h>

/* A sample's single runs are in rising order. */
typedef struct {
    double value;
    disr_tally upwards; /* this run and the larger ones */
} disr_run;

enum {
    DISR_DRAWS = 60,
    DISR_DRAW_RATES = 9,
    DISR_DRAW_VALUES = 2 * DISR_DRAW_RATES
};

/* How drawn sets of blocked users move the size, and then the chance, at rising rates. */
typedef struct {
    bool is_tabulated;
    double mean[DISR_DRAW_VALUES];
    double shifts[DISR_DRAWS * DISR_DRAW_VALUES];
} disr_draws;

/* NaN marks an unknown standard error or number of runs, and a network's number that is not given.
 */
typedef struct {
    disr_network_numbers network;
    double gamma, forget, rho, delta, users;
    double beta;
    int given_as_lambda;
    double mean;
    double standard_error;
    double runs;
    const disr_run *single; /* NULL if the sample is a mean */
    size_t single_count;
    disr_mean_course *course; /* NULL for final sizes */
    disr_draws *draws; /* of its curve; NULL for a course, or unless simulated runs draw a set */
} disr_sample;

typedef struct {
    disr_sample *items; /* in order of their parameters, β fastest */
    size_t count;
    disr_run *runs;
    disr_mean_course *courses; /* one for each item, or NULL */
    disr_draws *draws;
    bool are_simulated; /* they are runs, or means of runs, and so not a solution of equations */
} disr_samples;

/* `users` is 0 if it is unknown. The caller releases the samples, even on failure. */
disr_status disr_samples_gather(const disr_observations *observations, const disr_model *model,
                                const disr_compare_options *options, double users,
                                disr_samples *samples, disr_error *error);

void disr_samples_release(disr_samples *samples);

/* Whether the blocked users of a sample with this ρ are drawn at all. */
static inline bool disr_draws_blocked(const disr_model *model, double rho)
{
    return model->blocked == NULL && rho > 0 && rho < 1;
}

/* Do the two differ only in β? */
int disr_samples_share_curve(const disr_sample *left, const disr_sample *right);

/* The single runs above `least`. */
disr_tally disr_sample_above(const disr_sample *sample, double least);

#endif
