#include "analysis/compare/samples.h"

#include "base/error.h"
#include "base/memory.h"
#include "simulate/statistics.h"

#include <stdlib.h>

enum {
    CURVE_KEYS = 5,
    POINT_KEYS = 6,
    ALL_KEYS = 7
};

static int order_by(const disr_sample *l, const disr_sample *r, int keys)
{
    const double left[ALL_KEYS] = {l->correlation, l->gamma, l->rho, l->delta,
                                   l->users,       l->beta,  l->mean};
    const double right[ALL_KEYS] = {r->correlation, r->gamma, r->rho, r->delta,
                                    r->users,       r->beta,  r->mean};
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

int disr_samples_share_curve(const disr_sample *left, const disr_sample *right)
{
    return order_by(left, right, CURVE_KEYS) == 0;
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

/* `single` has room for the rows. */
static disr_sample pool(const disr_sample *rows, size_t count, disr_run *single)
{
    disr_sample pooled = rows[0];
    disr_tally tally = {0};
    pooled.single = single;
    pooled.single_count = count;
    for (size_t i = count; i-- > 0;) {
        const disr_sample *row = &rows[i];
        if (row->runs > 1) {
            const double spread = given_or(row->standard_error, 0);
            const double squares = spread * spread * row->runs * (row->runs - 1);
            disr_tally_merge(&tally, &(disr_tally){row->runs, row->mean, squares});
            pooled.single = NULL;
        } else if (!isnan(row->standard_error)) {
            return count == 1 ? *row : average_means(rows, count);
        } else {
            disr_tally_add(&tally, row->mean);
        }
        single[i] = (disr_run){row->mean, tally};
    }
    if (count > 1) {
        pooled.mean = tally.mean;
        pooled.standard_error = disr_tally_standard_error(&tally);
        pooled.runs = tally.count;
    }
    return pooled;
}

disr_status disr_samples_gather(const disr_observations *observations, const disr_model *model,
                                double users, disr_samples *samples, disr_error *error)
{
    const size_t total = disr_observations_count(observations);
    disr_sample *rows = disr_allocate(total, sizeof *rows);
    *samples = (disr_samples){rows, 0, disr_allocate(total, sizeof *samples->runs)};
    if (rows == NULL || samples->runs == NULL) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t i = 0; i < total; i++) {
        rows[i] = sample_of(disr_observations_get(observations, i), model, users);
    }
    qsort(rows, total, sizeof *rows, by_parameters);
    for (size_t first = 0, end = 0; first < total; first = end) {
        while (end < total && order_by(&rows[first], &rows[end], POINT_KEYS) == 0) {
            end++;
        }
        rows[samples->count++] = pool(rows + first, end - first, samples->runs + first);
    }
    return DISR_OK;
}

void disr_samples_release(disr_samples *samples)
{
    free(samples->items);
    free(samples->runs);
}

disr_tally disr_sample_above(const disr_sample *sample, double least)
{
    size_t low = 0;
    for (size_t high = sample->single_count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (sample->single[middle].value > least) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low < sample->single_count ? sample->single[low].upwards : (disr_tally){0};
}
