#include "analysis/fit/forecast.h"

#include "analysis/finite_runs.h"
#include "analysis/fit/replicas.h"
#include "base/dot.h"
#include "base/error.h"
#include "base/memory.h"
#include "theory/model.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_HORIZON = 200,
    HORIZON_PER_ROW = 4,
    MOST_STEPS = 100000, /* beyond the data, at given times */
    BAND_DRAWS = 60,
    RUNS_PER_DRAW = 2
};

/* The rumor has ended once fewer users than this are still to come. */
static const double LAST_USER = 0.5;

/* The estimate may cost a little more than the point at which the clusters were tried. */
static const double CLUSTER_MARGIN = 2;

static const double SAME_TIME = 1e-4; /* as a share of a step */

typedef struct {
    disr_fitting *fitting;
    const disr_draws *draws;
    const disr_graph *graph;
    double phi; /* the residuals' standard deviation, or 1 if that is more */
    disr_fit_forecast *made;
} forecaster;

/* Runs at the parameters of evenly spread draws. */
static disr_status simulate_band(const forecaster *self, size_t cascade, size_t times,
                                 const disr_progress *progress, double *gained, size_t *runs,
                                 disr_error *error)
{
    const disr_fitting *fitting = self->fitting;
    *runs = 0;
    for (size_t draw = 0; draw < BAND_DRAWS && self->draws->count > 0; draw++) {
        const double *truth =
            self->draws->truths + draw * self->draws->count / BAND_DRAWS * fitting->unknowns;
        double x[DISR_FIT_PARAMETERS];
        for (size_t j = 0; j < fitting->shared; j++) {
            x[j] = fmin(fitting->high[j], fmax(fitting->low[j], truth[j]));
        }
        const disr_replica_order order = {
            cascade, x, times, RUNS_PER_DRAW, ~fitting->options.seed - draw, self->graph};
        const disr_progress part = disr_progress_step(progress, draw, BAND_DRAWS);
        size_t kept = 0;
        DISR_TRY(disr_replicate(fitting, &order, &part, gained + *runs * times, &kept, error));
        *runs += kept;
    }
    return DISR_OK;
}

static disr_status solve_line(const forecaster *self, disr_prediction order, double *fitted,
                              disr_error *error)
{
    disr_model *model = &self->fitting->model;
    if (disr_has_clusters(model)) {
        order.work = CLUSTER_MARGIN * DISR_TRIAL_WORK;
        const disr_status status =
            disr_fitting_predict(self->fitting, *model, &order, fitted, error);
        if (!disr_is_refusal(status)) {
            return status;
        }
        model->clusters = 0;
    }
    order.work = 0;
    return disr_fitting_predict(self->fitting, *model, &order, fitted, error);
}

/* Lowers *times to where the rumor ends, or to as far as it can be followed quickly. */
static disr_status solve_to_end(const forecaster *self, disr_prediction order, double *fitted,
                                size_t *times, disr_error *error)
{
    const size_t observed = self->fitting->data.items[order.cascade].count;
    disr_model plain = self->fitting->model;
    plain.clusters = 0;
    disr_prediction search = order;
    search.progress = disr_progress_part(&order.progress, 0, 0);
    disr_status status = DISR_OK;
    for (;; search.count = observed + (search.count - observed) * 2 / 3) {
        search.work = search.count > observed ? DISR_QUICK_WORK : 0;
        status = disr_fitting_predict(self->fitting, plain, &search, fitted, error);
        if (!disr_is_refusal(status) || search.count == observed) {
            break;
        }
    }
    DISR_TRY(status);
    *times = search.count;
    for (double to_come = 0; *times > observed && to_come + fitted[*times - 1] < LAST_USER;) {
        to_come += fitted[--*times];
    }
    self->made->is_cut_short |= search.count - *times <= (search.count - observed) / 4;
    order.count = *times;
    return disr_has_clusters(&self->fitting->model) ? solve_line(self, order, fitted, error)
                                                    : DISR_OK;
}

/* The count whose stabilised value is `distance` away from that of this one. */
static double count_beside(double count, double runs, double distance)
{
    const double root = fmax(0, disr_stabilised(count, runs) + distance) / 2;
    return fmax(0, root * root - 0.375) / runs;
}

/* The band holds the middle 95% of the runs, and reaches at least 2φ to either side of the line. */
static disr_status add_points(const forecaster *self, size_t k, size_t times,
                              const disr_progress *progress, double *fitted, disr_error *error)
{
    const disr_cascade *cascade = &self->fitting->data.items[k];
    disr_fit_forecast *made = self->made;
    double *gained = fitted + times, column[BAND_DRAWS * RUNS_PER_DRAW], reached = 0;
    size_t runs = 0;
    DISR_TRY(simulate_band(self, k, times, progress, gained, &runs, error));
    DISR_TRY(DISR_RESERVE(made->points, made->capacity, made->count + times, error));
    for (size_t i = 0; i < times; i++) {
        for (size_t run = 0; run < runs; run++) {
            column[run] = gained[run * times + i];
        }
        const disr_middle band = disr_middle_of(runs, column);
        reached += fitted[i];
        made->points[made->count++] = (disr_fitted_point){
            .course = k,
            .t = disr_cascade_time(cascade, i),
            .observed = i < cascade->count ? cascade->gained[i] : (double)NAN,
            .fitted = fitted[i],
            .low = fmax(0, fmin(band.low, count_beside(fitted[i], cascade->runs, -2 * self->phi))),
            .high = fmin(self->fitting->data.users,
                         fmax(band.high, count_beside(fitted[i], cascade->runs, 2 * self->phi))),
            .reached = reached};
    }
    return DISR_OK;
}

/* The counts and the bands of the steps from just after `start` up to `end`, added up. Part of a
 * step has its share of the band, and no count. */
static disr_fitted_point sum_between(const disr_fitted_point *steps, size_t count, double start,
                                     double end)
{
    disr_fitted_point sum = {.course = steps->course, .t = end};
    for (size_t i = 0; i < count && (i == 0 || steps[i - 1].t < end); i++) {
        const double share = i == 0 ? start < 0
                                    : (fmin(end, steps[i].t) - fmax(start, steps[i - 1].t)) /
                                          (steps[i].t - steps[i - 1].t);
        if (share > SAME_TIME) {
            sum.observed += share > 1 - SAME_TIME ? steps[i].observed : (double)NAN;
            sum.low += share * steps[i].low;
            sum.high += share * steps[i].high;
        }
    }
    return sum;
}

/* Replaces the latest `count` points by those at the given times. */
static disr_status regroup(const forecaster *self, disr_prediction order, size_t count,
                           double *fitted, disr_error *error)
{
    disr_fit_forecast *made = self->made;
    order.count = self->fitting->options.time_count;
    order.times = self->fitting->options.times;
    DISR_TRY(solve_line(self, order, fitted, error));
    DISR_TRY(DISR_RESERVE(made->points, made->capacity, made->count + order.count, error));
    disr_fitted_point *steps = made->points + made->count - count, *sums = steps + count;
    for (size_t i = 0; i < order.count; i++) {
        sums[i] = sum_between(steps, count, i > 0 ? order.times[i - 1] : -1, order.times[i]);
        sums[i].fitted = fitted[i];
        sums[i].low = fmin(sums[i].low, fitted[i]);
        sums[i].high = fmax(fmin(sums[i].high, self->fitting->data.users), fitted[i]);
        sums[i].reached = fitted[i] + (i > 0 ? sums[i - 1].reached : 0);
    }
    memmove(steps, sums, order.count * sizeof *sums);
    made->count = made->count - count + order.count;
    return DISR_OK;
}

/* How many of the cascade's own times are solved. */
static disr_status find_horizon(const disr_fit_options *options, const disr_cascade *cascade,
                                size_t *horizon, disr_error *error)
{
    if (options->time_count == 0) {
        *horizon = LEAST_HORIZON + HORIZON_PER_ROW * cascade->count;
        return DISR_OK;
    }
    const double last = options->times[options->time_count - 1];
    const double limit = disr_cascade_time(cascade, cascade->count + MOST_STEPS);
    if (last > limit) {
        return DISR_BAD_INPUT(error,
                              "time %g is too far beyond the data; ⟦--times⟧ count from the first "
                              "user, and may go up to %g",
                              last, limit);
    }
    for (*horizon = cascade->count; disr_cascade_time(cascade, *horizon - 1) < last;) {
        ++*horizon;
    }
    return DISR_OK;
}

static disr_status add_cascade(const forecaster *self, size_t k, size_t times,
                               const disr_progress *progress, double *fitted, disr_error *error)
{
    disr_prediction order = {.cascade = k,
                             .x = self->fitting->estimate,
                             .count = times,
                             .progress = disr_progress_step(progress, 0, 3)};
    const disr_progress middle = disr_progress_step(progress, 1, 3);
    const bool has_times = self->fitting->options.time_count > 0;
    DISR_TRY(has_times ? solve_line(self, order, fitted, error)
                       : solve_to_end(self, order, fitted, &times, error));
    DISR_TRY(add_points(self, k, times, &middle, fitted, error));
    order.progress = disr_progress_step(progress, 2, 3);
    return has_times ? regroup(self, order, times, fitted, error) : DISR_OK;
}

disr_status disr_forecast_cascades(disr_fitting *fitting, const disr_draws *draws,
                                   const disr_progress *progress, disr_fit_forecast *forecast,
                                   disr_error *error)
{
    const disr_cascades *data = &fitting->data;
    const disr_simulation_options network =
        disr_finite_runs(fitting->distribution, data->users, 1, fitting->options.seed);
    disr_graph *drawn = NULL;
    disr_status status =
        network.graph == NULL ? disr_draw_network(&network, 0, &drawn, error) : DISR_OK;
    const double squares = disr_dot(data->rows, fitting->residuals, fitting->residuals);
    const double freedom = fmax(1, (double)data->rows - (double)fitting->unknowns);
    const forecaster self = {fitting, draws, drawn, sqrt(fmax(1, squares / freedom)), forecast};
    for (size_t k = 0; k < data->count && status == DISR_OK; k++) {
        size_t horizon = 0;
        status = find_horizon(&fitting->options, &data->items[k], &horizon, error);
        double *storage = disr_allocate(horizon * (1 + BAND_DRAWS * RUNS_PER_DRAW) +
                                            fitting->options.time_count + 1,
                                        sizeof *storage);
        const disr_progress part = disr_progress_step(progress, k, data->count);
        if (status == DISR_OK) {
            status = storage != NULL ? add_cascade(&self, k, horizon, &part, storage, error)
                                     : DISR_NO_MEMORY(error);
        }
        free(storage);
    }
    disr_graph_free(drawn);
    return status;
}
