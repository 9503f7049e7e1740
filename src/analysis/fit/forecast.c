/* The best fit carried on to the end of the rumor, and the band of runs around it. */
#include "analysis/finite_runs.h"
#include "analysis/fit/intervals.h"
#include "analysis/fit/replicas.h"
#include "base/error.h"
#include "base/memory.h"
#include "simulate/statistics.h"

#include <stdlib.h>

enum {
    LEAST_HORIZON = 200,
    HORIZON_PER_ROW = 4,
    BAND_DRAWS = 60,
    RUNS_PER_DRAW = 2
};

/* The rumor has ended once fewer users than this are still to come. */
static const double LAST_USER = 0.5;

typedef struct {
    const disr_fitting *fitting;
    const disr_draws *draws;
    const disr_graph *graph;
    disr_fitted_point *points;
    size_t count;
    size_t capacity;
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

static disr_status add_points(forecaster *self, size_t k, size_t horizon,
                              const disr_progress *progress, double *fitted, disr_error *error)
{
    const disr_cascade *cascade = &self->fitting->data.items[k];
    const disr_progress half[] = {disr_progress_step(progress, 0, 2),
                                  disr_progress_step(progress, 1, 2)};
    DISR_TRY(disr_fitting_predict(self->fitting, k, horizon, &half[0], fitted, error));
    size_t times = horizon, runs = 0;
    for (double to_come = 0; times > cascade->count && to_come + fitted[times - 1] < LAST_USER;) {
        to_come += fitted[--times];
    }
    double *gained = fitted + horizon, column[BAND_DRAWS * RUNS_PER_DRAW];
    DISR_TRY(simulate_band(self, k, times, &half[1], gained, &runs, error));
    DISR_TRY(DISR_RESERVE(self->points, self->capacity, self->count + times, error));
    for (size_t i = 0; i < times; i++) {
        for (size_t run = 0; run < runs; run++) {
            column[run] = gained[run * times + i];
        }
        const disr_middle band = disr_middle_of(runs, column);
        self->points[self->count++] =
            (disr_fitted_point){.course = k,
                                .t = disr_cascade_time(cascade, i),
                                .observed = i < cascade->count ? cascade->gained[i] : (double)NAN,
                                .fitted = fitted[i],
                                .low = band.low,
                                .high = band.high};
    }
    return DISR_OK;
}

disr_status disr_forecast_cascades(const disr_fitting *fitting, const disr_draws *draws,
                                   const disr_progress *progress, disr_fitted_point **points,
                                   size_t *count, disr_error *error)
{
    const disr_cascades *data = &fitting->data;
    const disr_simulation_options network =
        disr_finite_runs(fitting->distribution, data->users, 1, fitting->options.seed);
    disr_graph *drawn = NULL;
    disr_status status =
        network.graph == NULL ? disr_draw_network(&network, 0, &drawn, error) : DISR_OK;
    forecaster self = {.fitting = fitting, .draws = draws, .graph = drawn};
    for (size_t k = 0; k < data->count && status == DISR_OK; k++) {
        const size_t horizon = LEAST_HORIZON + HORIZON_PER_ROW * data->items[k].count;
        double *storage =
            disr_allocate(horizon, (1 + BAND_DRAWS * RUNS_PER_DRAW) * sizeof *storage);
        const disr_progress part = disr_progress_step(progress, k, data->count);
        status = storage != NULL ? add_points(&self, k, horizon, &part, storage, error)
                                 : DISR_NO_MEMORY(error);
        free(storage);
    }
    disr_graph_free(drawn);
    *points = self.points;
    *count = self.count;
    return status;
}
