#include "analysis/samples.h"

#include "base/error.h"
#include "base/memory.h"
#include "simulate/statistics.h"

#include <stdlib.h>

enum {
    SOLVER_KEYS = 4,
    ALL_KEYS = 6
};

static int order_by(const disr_sample *l, const disr_sample *r, int keys)
{
    const double left[ALL_KEYS] = {l->correlation, l->gamma, l->rho, l->delta, l->users, l->beta};
    const double right[ALL_KEYS] = {r->correlation, r->gamma, r->rho, r->delta, r->users, r->beta};
    for (int i = 0; i < keys; i++) {
        const int order = isnan(left[i]) || isnan(right[i])
                              ? (isnan(right[i]) != 0) - (isnan(left[i]) != 0)
                              : (left[i] > right[i]) - (left[i] < right[i]);
        if (order != 0) {
            return order;
        }
    }
    return 0;
}

int disr_samples_share_solver(const disr_sample *left, const disr_sample *right)
{
    return order_by(left, right, SOLVER_KEYS) == 0;
}

static int by_parameters(const void *left, const void *right)
{
    return order_by(left, right, ALL_KEYS);
}

static double given_or(double given, double otherwise)
{
    return isnan(given) ? otherwise : given;
}

static disr_sample sample_of(const disr_observation *row, const disr_model *model, double users)
{
    const double gamma = given_or(row->gamma, model->gamma);
    return (disr_sample){.correlation = row->correlation,
                         .gamma = gamma,
                         .rho = given_or(row->rho, model->rho),
                         .delta = given_or(row->delta, model->delta),
                         .users = given_or(row->users, users),
                         .beta = given_or(row->beta, row->lambda / gamma),
                         .given_as_lambda = isnan(row->beta) != 0,
                         .mean = row->value,
                         .standard_error = row->standard_error,
                         .runs = row->runs};
}

/* Means that do not say how many runs they have count equally. */
static disr_sample average_means(const disr_sample *rows, size_t count)
{
    disr_sample pooled = rows[0];
    double variance = 0;
    pooled.mean = 0;
    pooled.runs = NAN;
    for (size_t i = 0; i < count; i++) {
        pooled.mean += rows[i].mean / (double)count;
        variance += rows[i].standard_error * rows[i].standard_error;
    }
    pooled.standard_error = sqrt(variance) / (double)count;
    return pooled;
}

/* With `outbreaks_only`, single runs that died out are left out, and none left is a size of 0. */
static disr_sample pool(const disr_sample *rows, size_t count, int outbreaks_only)
{
    if (count == 1) {
        return rows[0];
    }
    disr_tally tally = {0};
    for (const disr_sample *row = rows; row < rows + count; row++) {
        if (row->runs > 1) {
            const double spread = given_or(row->standard_error, 0);
            const double squares = spread * spread * row->runs * (row->runs - 1);
            disr_tally_merge(&tally, &(disr_tally){row->runs, row->mean, squares});
        } else if (!isnan(row->standard_error)) {
            return average_means(rows, count);
        } else if (!outbreaks_only || disr_is_outbreak(row->mean, row->users)) {
            disr_tally_add(&tally, row->mean);
        }
    }
    disr_sample pooled = rows[0];
    pooled.mean = tally.mean;
    pooled.standard_error = disr_tally_standard_error(&tally);
    pooled.runs = tally.count;
    return pooled;
}

disr_status disr_samples_gather(const disr_observations *observations, const disr_model *model,
                                const disr_compare_options *options, disr_sample **samples,
                                size_t *count, disr_error *error)
{
    const size_t total = disr_observations_count(observations);
    disr_sample *rows = *samples = disr_allocate(total, sizeof *rows);
    if (rows == NULL) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t i = 0; i < total; i++) {
        rows[i] = sample_of(disr_observations_get(observations, i), model, options->users);
    }
    qsort(rows, total, sizeof *rows, by_parameters);
    const int outbreaks_only =
        options->average == DISR_AVERAGE_OUTBREAKS && model->seed_fraction == 0;
    *count = 0;
    for (size_t first = 0, end = 0; first < total; first = end) {
        while (end < total && by_parameters(&rows[first], &rows[end]) == 0) {
            end++;
        }
        rows[(*count)++] = pool(rows + first, end - first, outbreaks_only);
    }
    return DISR_OK;
}
