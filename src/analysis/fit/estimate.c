#include "analysis/fit/estimate.h"

#include "base/error.h"
#include "base/least_squares.h"
#include "base/memory.h"
#include "theory/theory.h"

#include <disr/solver.h>
#include <string.h>

/* Rates are for a rumor that comes to its landmark in this many steps, and scale with its pace. */
static const double USUAL_STEPS = 7;
static const double STARTS[] = {0.15, 0.6}; /* of γ, or of f if only that varies */
static const double LEAST_LAMBDA = 1e-5;
static const double LEAST_STOPPING = 1e-3; /* γ and f */
static const double MOST_RATE = 30;        /* in continuous time */
static const double MOST_LAYER_RATIO = 100;
static const double MOST_LUCK = 1000; /* the fitted seeds over the true ones, or the reverse */

/* Fits that are closer than this in every logarithm have found the same minimum. */
static const double SAME_MINIMUM = 0.3;

/* In the logarithms; far below any interval's width. */
static const double PRECISION = 2e-3;

enum {
    START_COUNT = sizeof STARTS / sizeof *STARTS,
    BISECTIONS = 8,
    TYPICAL_SOLVES = 50
};

/* The search in one theory. */
typedef struct {
    const disr_fitting *fitting;
    disr_model model;
    disr_progress progress;
    double solves;
    disr_error failure; /* at the latest point that could not be solved */
    /* The slope by one cascade's seeds needs only that cascade solved anew. */
    double latest[DISR_MAX_UNKNOWNS];
    double *latest_residuals;
} stage;

double disr_fitting_apply(const disr_fitting *self, const double *x, disr_model *model)
{
    double lambda = self->options.lambda;
    double *const member[DISR_FIT_PARAMETERS] = {[DISR_FIT_LAMBDA] = &lambda,
                                                 [DISR_FIT_GAMMA] = &model->gamma,
                                                 [DISR_FIT_FORGET] = &model->forget,
                                                 [DISR_FIT_LAYER_RATIO] = &model->layer_ratio};
    for (size_t j = 0; j < self->shared; j++) {
        *member[self->parameter[j]] = exp(x[j]);
    }
    return fmin(isnan(lambda) ? self->options.beta : lambda / disr_beta_unit(model),
                disr_model_largest_beta(model));
}

double disr_fitting_seeds(const disr_fitting *self, size_t cascade)
{
    const disr_model *model = &self->model;
    return fmin(1, self->data.items[cascade].gained[0] /
                       fmax(1, self->data.users * (1 - disr_removed_share(model)) -
                                   disr_removed_users(model)));
}

static disr_status predict(const disr_fitting *self, disr_model model, const double *x,
                           size_t cascade, size_t count, double *gained, disr_error *error)
{
    const double beta = disr_fitting_apply(self, x, &model);
    if (model.sources == NULL) {
        model.seed_fraction = self->unknowns > self->shared ? exp(x[self->shared + cascade])
                                                            : disr_fitting_seeds(self, cascade);
    }
    double *times = gained;
    for (size_t i = 0; i < count; i++) {
        times[i] = disr_cascade_time(&self->data.items[cascade], i);
    }
    disr_solver *solver = NULL;
    disr_course *course = NULL;
    disr_status status = disr_solver_new(self->distribution, &model, &solver, error);
    if (status == DISR_OK) {
        status = disr_solver_evolve(solver, beta, count, times, &course, error);
    }
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        const double before = i > 0 ? disr_course_get(course, i - 1)->reached : 0;
        gained[i] = self->data.users * fmax(0, disr_course_get(course, i)->reached - before);
    }
    disr_course_free(course);
    disr_solver_free(solver);
    return status;
}

disr_status disr_fitting_predict(const disr_fitting *self, size_t cascade, size_t count,
                                 const disr_progress *progress, double *gained, disr_error *error)
{
    disr_model model = self->model;
    disr_progress part = *progress;
    disr_model_report_to(&model, &part);
    return predict(self, model, self->best, cascade, count, gained, error);
}

/* A point that the theory refuses, or cannot solve, gives NaN. */
static disr_status try_point(stage *self, const double *x, size_t cascade, size_t count,
                             double *gained, disr_error *error)
{
    disr_progress part = disr_progress_open_step(
        &self->progress, self->solves++, TYPICAL_SOLVES * (double)self->fitting->data.count);
    disr_model model = self->model;
    disr_model_report_to(&model, &part);
    disr_status status = disr_progress_report(&part, 0, &self->failure);
    if (status == DISR_OK) {
        status = predict(self->fitting, model, x, cascade, count, gained, &self->failure);
    }
    if (status == DISR_ERROR_MEMORY || status == DISR_ERROR_CANCELLED) {
        return disr_error_copy(error, &self->failure);
    }
    for (size_t i = 0; i < count && status != DISR_OK; i++) {
        gained[i] = NAN;
    }
    return DISR_OK;
}

static disr_status evaluate(void *context, const double *x, double *residuals, disr_error *error)
{
    stage *self = context;
    const disr_fitting *fitting = self->fitting;
    bool is_known = true;
    for (size_t j = 0; j < fitting->shared; j++) {
        is_known &= x[j] == self->latest[j];
    }
    double *part = self->latest_residuals;
    for (size_t k = 0; k < fitting->data.count; part += fitting->data.items[k++].count) {
        const disr_cascade *cascade = &fitting->data.items[k];
        const size_t own = fitting->shared + k;
        if (is_known && (own >= fitting->unknowns || x[own] == self->latest[own])) {
            continue;
        }
        DISR_TRY(try_point(self, x, k, cascade->count, part, error));
        for (size_t i = 0; i < cascade->count && !isnan(part[i]); i++) {
            part[i] = disr_stabilised(part[i], cascade->runs) -
                      disr_stabilised(cascade->gained[i], cascade->runs);
        }
    }
    memcpy(self->latest, x, fitting->unknowns * sizeof *x);
    memcpy(residuals, self->latest_residuals, fitting->data.rows * sizeof *residuals);
    return DISR_OK;
}

static double pace(const disr_fitting *self)
{
    size_t index = 0;
    disr_cascade_landmark(self->data.items, &index);
    const double found = USUAL_STEPS / self->data.items->times[index];
    return self->model.time == DISR_TIME_STEPS ? fmin(1, found) : found;
}

static void add_unknown(disr_fitting *self, double low, double high)
{
    self->low[self->unknowns] = log(fmin(low, high / 2));
    self->high[self->unknowns++] = log(high);
}

static void lay_out(disr_fitting *self)
{
    const disr_fit_options *options = &self->options;
    const bool in_steps = self->model.time == DISR_TIME_STEPS;
    const double unit = pace(self), most = in_steps ? 1 : MOST_RATE * unit;
    const bool ratio_varies = disr_fit_varies(options, DISR_FIT_LAYER_RATIO);
    const double most_lambda =
        in_steps && !ratio_varies ? 1 / fmax(1, self->model.layer_ratio) : most;
    const double most_unit = in_steps ? fmin(most, most_lambda / options->beta) : most;
    const double range[DISR_FIT_PARAMETERS][2] = {
        [DISR_FIT_LAMBDA] = {LEAST_LAMBDA * unit, most_lambda},
        [DISR_FIT_GAMMA] = {fmax(DISR_MIN_GAMMA, LEAST_STOPPING * unit), most_unit},
        [DISR_FIT_FORGET] = {LEAST_STOPPING * unit,
                             disr_fit_unit(self) == DISR_FIT_FORGET ? most_unit : most},
        [DISR_FIT_LAYER_RATIO] = {1 / MOST_LAYER_RATIO, MOST_LAYER_RATIO}};
    for (disr_fit_parameter p = DISR_FIT_LAMBDA; p <= DISR_FIT_LAYER_RATIO; p++) {
        if (disr_fit_varies(options, p) ||
            (p == DISR_FIT_LAMBDA && disr_fit_varies(options, DISR_FIT_BETA))) {
            self->parameter[self->shared++] = p;
            add_unknown(self, range[p][0], range[p][1]);
        }
    }
    for (size_t k = 0; k < self->data.count && self->model.sources == NULL; k++) {
        const double seeds = disr_fitting_seeds(self, k);
        add_unknown(self, seeds / MOST_LUCK, fmin(1, seeds * MOST_LUCK));
    }
}

/* The λ that brings the first cascade to its landmark on time. */
static disr_status time_the_rise(stage *self, double *x, disr_error *error)
{
    const disr_fitting *fitting = self->fitting;
    const disr_cascade *cascade = fitting->data.items;
    size_t index = 0;
    const double level = disr_cascade_landmark(cascade, &index);
    double low = fitting->low[0], high = fitting->high[0], *gained = fitting->residuals;
    for (int i = 0; i < BISECTIONS; i++) {
        x[0] = (low + high) / 2;
        DISR_TRY(try_point(self, x, 0, index + 1, gained, error));
        double reached = 0;
        for (size_t j = 0; j <= index; j++) {
            reached += gained[j];
        }
        *(reached < level ? &low : &high) = x[0];
    }
    x[0] = low;
    return DISR_OK;
}

static disr_status start(stage *self, double stopping, double *x, disr_error *error)
{
    const disr_fitting *fitting = self->fitting;
    const bool gamma_varies = disr_fit_varies(&fitting->options, DISR_FIT_GAMMA);
    const double usual[DISR_FIT_PARAMETERS] = {
        [DISR_FIT_LAMBDA] = 1,
        [DISR_FIT_GAMMA] = stopping * pace(fitting),
        [DISR_FIT_FORGET] = (gamma_varies ? STARTS[0] : stopping) * pace(fitting),
        [DISR_FIT_LAYER_RATIO] = 1};
    for (size_t j = 0; j < fitting->unknowns; j++) {
        const double value = j < fitting->shared ? usual[fitting->parameter[j]]
                                                 : disr_fitting_seeds(fitting, j - fitting->shared);
        x[j] = fmin(fitting->high[j], fmax(fitting->low[j], log(value)));
    }
    return fitting->parameter[0] == DISR_FIT_LAMBDA ? time_the_rise(self, x, error) : DISR_OK;
}

static disr_status descend(stage *self, double *x, double *sum, double *jacobian, disr_error *error)
{
    const disr_fitting *fitting = self->fitting;
    const double probe = fmax(1e-3, sqrt(self->model.tolerance));
    const disr_squares problem = {.residuals = fitting->data.rows,
                                  .unknowns = fitting->unknowns,
                                  .evaluate = evaluate,
                                  .context = self,
                                  .low = fitting->low,
                                  .high = fitting->high,
                                  .probe = probe,
                                  .precision = fmax(PRECISION, probe / 2)};
    self->latest[0] = NAN;
    return disr_least_squares(&problem, x, sum, jacobian, error);
}

/* A graph's degrees give the starts, at a thousandth of the cost. */
static disr_model rough_model(disr_model model)
{
    const disr_theory rough = disr_theory_type_of(model.theory)->rough_theory;
    if (rough != model.theory) {
        model.theory = rough;
        model.blocked = model.sources = NULL;
        model.blocked_count = model.source_count = 0;
        model.block_at = 0;
        model.tolerance = disr_theory_describe(model.theory)->default_tolerance;
    }
    return model;
}

static bool are_alike(const disr_fitting *self, const double *one, const double *other)
{
    bool alike = true;
    for (size_t j = 0; j < self->shared; j++) {
        alike &= fabs(one[j] - other[j]) < SAME_MINIMUM;
    }
    return alike;
}

static disr_status search(disr_fitting *self, stage *rough, stage *fine, double *jacobian,
                          disr_error *error)
{
    double x[START_COUNT][DISR_MAX_UNKNOWNS] = {{0}}, sum[START_COUNT], least = INFINITY;
    for (size_t i = 0; i < START_COUNT; i++) {
        DISR_TRY(start(rough, STARTS[i], x[i], error));
        DISR_TRY(descend(rough, x[i], &sum[i], NULL, error));
    }
    const size_t better = sum[1] < sum[0], count = are_alike(self, x[0], x[1]) ? 1 : START_COUNT;
    for (size_t i = 0; i < count; i++) {
        double *point = x[(better + i) % START_COUNT], found = INFINITY;
        DISR_TRY(descend(fine, point, &found, jacobian, error));
        if (found < least) {
            least = found;
            memcpy(self->best, point, sizeof self->best);
            memcpy(self->jacobian, jacobian, self->data.rows * self->unknowns * sizeof *jacobian);
        }
    }
    if (isinf(least)) {
        return disr_error_copy(error, &fine->failure);
    }
    return evaluate(fine, self->best, self->residuals, error);
}

disr_status disr_fitting_solve(disr_fitting *self, const disr_progress *progress, disr_error *error)
{
    lay_out(self);
    const size_t rows = self->data.rows, entries = rows * self->unknowns;
    self->residuals = disr_allocate(2 * (rows + entries), sizeof(double));
    DISR_CHECK_MEMORY(self->residuals, error);
    self->jacobian = self->residuals + rows;
    double *scratch = self->jacobian + entries;
    const double split = disr_theory_type_of(self->model.theory)->is_costly ? 0.05 : 0.9;
    stage rough = {.fitting = self,
                   .model = rough_model(self->model),
                   .progress = disr_progress_part(progress, 0, split),
                   .failure = {DISR_ERROR_SOLVER, "the theory gives no finite course"},
                   .latest_residuals = scratch};
    stage fine = rough;
    fine.model = self->model;
    fine.progress = disr_progress_part(progress, split, 1);
    return search(self, &rough, &fine, scratch + rows, error);
}
