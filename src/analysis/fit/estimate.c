#include "analysis/fit/estimate.h"

#include "base/dot.h"
#include "base/error.h"
#include "base/least_squares.h"
#include "base/memory.h"
#include "network/classes.h"
#include "network/graph.h"
#include "theory/theory.h"

#include <stdlib.h>
#include <string.h>

/* Of γ, or of f if only that varies, at the usual pace. */
static const double STARTS[] = {0.15, 0.6};

/* Fits that are closer than this in every logarithm have found the same minimum. */
static const double SAME_MINIMUM = 0.3;

/* In the logarithms; far below any interval's width. */
static const double PRECISION = 2e-3;

/* In links times steps squared. From here a graph's course takes a tenth of a second, and the
 * search is brief: it follows only the better start, at the loosest tolerance. */
static const double COSTLY_COURSE = 3e7;

static const double MANY_LINKS = 1e4; /* beyond these, each point of a search must be quick */

enum {
    BRIEF_SLOPES = 5, /* a brief descent may cost as much as finding them so often */
    CORRECTING_SLOPES = 2,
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
    double work;                         /* that one may take */
    size_t slopes;                       /* the budget of a descent; 0 for none */
    disr_error failure;                  /* at the latest point that could not be solved */
    double refused[DISR_FIT_PARAMETERS]; /* that point */
    /* The slope by one cascade's seeds needs only that cascade solved anew. */
    double latest[DISR_MAX_UNKNOWNS];
    double *latest_residuals;
} stage;

/* Of a graph that the theory follows; else 0. */
static double links_of(const disr_fitting *self)
{
    const disr_graph *graph = self->distribution->graph;
    return disr_theory_type_of(self->model.theory)->is_costly && graph != NULL
               ? (double)(graph->summary.links[0] + graph->summary.links[1])
               : 0;
}

static bool is_brief(const disr_fitting *self)
{
    const double steps = (double)self->data.rows / (double)self->data.count;
    return links_of(self) * steps * (double)self->data.rows > COSTLY_COURSE;
}

/* The clusters need the whole rumor, and so are left out of a search. */
static stage stage_of(const disr_fitting *fitting, disr_progress progress, double *scratch)
{
    stage made = {.fitting = fitting,
                  .model = fitting->model,
                  .progress = progress,
                  .work = links_of(fitting) > MANY_LINKS ? DISR_QUICK_WORK : DISR_TRIAL_WORK,
                  .failure = {DISR_ERROR_SOLVER, "the theory gives no finite course"},
                  .refused = {NAN},
                  .latest = {NAN},
                  .latest_residuals = scratch};
    made.model.clusters = 0;
    if (is_brief(fitting)) {
        made.model.tolerance = DISR_MAX_TOLERANCE;
        made.slopes = BRIEF_SLOPES;
    }
    return made;
}

/* A point that the theory refuses, or cannot solve, gives NaN. */
static disr_status try_point(stage *self, const double *x, size_t cascade, size_t count,
                             double *gained, disr_error *error)
{
    const disr_fitting *fitting = self->fitting;
    const disr_progress part = disr_progress_open_step(
        &self->progress, self->solves++, TYPICAL_SOLVES * (double)fitting->data.count);
    const disr_prediction order = {cascade, x, count, NULL, self->work, part};
    const disr_status status =
        disr_fitting_predict(fitting, self->model, &order, gained, &self->failure);
    if (!disr_is_refusal(status)) {
        return status == DISR_OK ? status : disr_error_copy(error, &self->failure);
    }
    memcpy(self->refused, x, fitting->shared * sizeof *x);
    for (size_t i = 0; i < count; i++) {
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
    for (size_t i = 0; i < fitting->data.rows; i++) {
        residuals[i] = self->latest_residuals[i] + fitting->correction[i];
    }
    return DISR_OK;
}

disr_status disr_fitting_sum(const disr_fitting *self, const double *x,
                             const disr_progress *progress, double *sum, disr_error *error)
{
    double *residuals = disr_allocate(self->data.rows, sizeof *residuals);
    DISR_CHECK_MEMORY(residuals, error);
    stage once = stage_of(self, *progress, residuals);
    const disr_status status = evaluate(&once, x, residuals, error);
    *sum = disr_dot(self->data.rows, residuals, residuals);
    free(residuals);
    return status;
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
        [DISR_FIT_LAMBDA] = STARTS[0] * disr_fitting_pace(fitting),
        [DISR_FIT_GAMMA] = stopping,
        [DISR_FIT_FORGET] = gamma_varies ? STARTS[0] * disr_fitting_pace(fitting) : stopping,
        [DISR_FIT_LAYER_RATIO] = 1};
    for (size_t j = 0; j < fitting->unknowns; j++) {
        const double value = j < fitting->shared ? usual[fitting->parameter[j]]
                                                 : disr_fitting_seeds(fitting, j - fitting->shared);
        x[j] = fmin(fitting->high[j], fmax(fitting->low[j], log(value)));
    }
    double *gained = fitting->residuals;
    *gained = 0;
    if (self->slopes > 0) { /* a refusal comes at once, and spares the costly rise */
        DISR_TRY(try_point(self, x, 0, fitting->data.items->count, gained, error));
    }
    return fitting->parameter[0] == DISR_FIT_LAMBDA && !isnan(*gained)
               ? time_the_rise(self, x, error)
               : DISR_OK;
}

static disr_status descend(stage *self, double *x, double *sum, double *jacobian, disr_error *error)
{
    const disr_fitting *fitting = self->fitting;
    const double probe = fmax(1e-3, sqrt(fmin(fitting->model.tolerance, self->model.tolerance)));
    const disr_squares problem = {.residuals = fitting->data.rows,
                                  .unknowns = fitting->unknowns,
                                  .evaluate = evaluate,
                                  .context = self,
                                  .low = fitting->low,
                                  .high = fitting->high,
                                  .probe = probe,
                                  .precision = fmax(PRECISION, probe / 2),
                                  .budget = self->slopes * (fitting->unknowns + 1)};
    self->latest[0] = NAN;
    return disr_least_squares(&problem, x, sum, jacobian, error);
}

/* A graph's degrees give the starts, at a thousandth of the cost. */
static void make_rough(disr_model *model)
{
    const disr_theory rough = disr_theory_type_of(model->theory)->rough_theory;
    if (rough != model->theory) {
        model->theory = rough;
        model->blocked = model->sources = NULL;
        model->blocked_count = model->source_count = 0;
        model->block_at = 0;
        model->tolerance = disr_theory_describe(rough)->default_tolerance;
    }
}

static bool are_alike(const disr_fitting *self, const double *one, const double *other)
{
    bool alike = true;
    for (size_t j = 0; j < self->shared; j++) {
        alike &= fabs(one[j] - other[j]) < SAME_MINIMUM;
    }
    return alike;
}

/* Descends from `x`, and keeps the result if it is below *least. */
static disr_status improve(disr_fitting *self, stage *fine, double *x, double *least,
                           double *jacobian, disr_error *error)
{
    double found = INFINITY;
    DISR_TRY(descend(fine, x, &found, jacobian, error));
    if (found < *least) {
        *least = found;
        memcpy(self->best, x, sizeof self->best);
        memcpy(self->jacobian, jacobian, self->data.rows * self->unknowns * sizeof *jacobian);
    }
    return DISR_OK;
}

/* Descends from each start that is worth it, the one with the least sum first. */
static disr_status try_starts(disr_fitting *self, stage *fine,
                              double x[START_COUNT][DISR_MAX_UNKNOWNS], const double *sum,
                              double *least, double *jacobian, disr_error *error)
{
    const size_t better = sum[1] < sum[0];
    const size_t count = is_brief(self) || are_alike(self, x[0], x[1]) ? 1 : START_COUNT;
    for (size_t i = 0; i < count && isfinite(sum[better]); i++) {
        DISR_TRY(improve(self, fine, x[(better + i) % START_COUNT], least, jacobian, error));
    }
    return DISR_OK;
}

/* The rough theory takes neither directions nor weights, so the starts come from the fine one. */
static disr_status start_without_degrees(disr_fitting *self, stage *fine, double *least,
                                         double *jacobian, disr_error *error)
{
    double x[START_COUNT][DISR_MAX_UNKNOWNS] = {{0}}, sum[START_COUNT];
    for (size_t i = 0; i < START_COUNT; i++) {
        DISR_TRY(start(fine, STARTS[i] * disr_fitting_pace(self), x[i], error));
        DISR_TRY(evaluate(fine, x[i], self->residuals, error));
        sum[i] = fmin(INFINITY, disr_dot(self->data.rows, self->residuals, self->residuals));
    }
    return try_starts(self, fine, x, sum, least, jacobian, error);
}

/* The last resort: spreaders who stop at once cost least. Where that search ends is a bound. */
static disr_status start_at_the_bound(disr_fitting *self, stage *fine, double *least,
                                      double *jacobian, disr_error *error)
{
    double x[DISR_MAX_UNKNOWNS] = {0};
    DISR_TRY(start(fine, INFINITY, x, error));
    DISR_TRY(improve(self, fine, x, least, jacobian, error));
    if (isinf(*least) && links_of(self) > 0 && fine->failure.status == DISR_ERROR_ACCURACY) {
        return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                         "the course has too many steps for the graph theory at so small a gamma; "
                         "count it in wider bins with ⟦--bin⟧");
    }
    self->is_too_long = true;
    for (size_t j = 0; j < self->shared; j++) {
        self->low[j] = self->parameter[j] == disr_fit_unit(self) ? self->best[j] : self->low[j];
    }
    return DISR_OK;
}

static disr_status search(disr_fitting *self, stage *rough, stage *fine, double *jacobian,
                          disr_error *error)
{
    double x[START_COUNT][DISR_MAX_UNKNOWNS] = {{0}}, sum[START_COUNT], least = INFINITY;
    for (size_t i = 0; i < START_COUNT; i++) {
        DISR_TRY(start(rough, STARTS[i] * disr_fitting_pace(self), x[i], error));
        DISR_TRY(descend(rough, x[i], &sum[i], NULL, error));
    }
    DISR_TRY(try_starts(self, fine, x, sum, &least, jacobian, error));
    const bool names_users = self->model.sources != NULL || self->model.blocked != NULL;
    if (isinf(least) && isfinite(fmin(sum[0], sum[1])) && !names_users) {
        self->is_too_long = true; /* so the degrees must do */
        make_rough(&self->model);
        *fine = stage_of(self, fine->progress, fine->latest_residuals);
        DISR_TRY(try_starts(self, fine, x, sum, &least, jacobian, error));
    }
    if (isinf(least)) {
        DISR_TRY(start_without_degrees(self, fine, &least, jacobian, error));
    }
    if (isinf(least)) {
        DISR_TRY(start_at_the_bound(self, fine, &least, jacobian, error));
    }
    return isinf(least) ? disr_error_copy(error, &fine->failure)
                        : evaluate(fine, self->best, self->residuals, error);
}

/* A defect correction: what the clusters change at the best fit is held while that moves on. */
static disr_status correct_for_clusters(disr_fitting *self, stage *fine, double *jacobian,
                                        disr_error *error)
{
    stage whole = *fine;
    whole.model = self->model;
    whole.work = DISR_TRIAL_WORK;
    whole.latest[0] = NAN;
    double *residuals = jacobian, x[DISR_MAX_UNKNOWNS], least = INFINITY;
    DISR_TRY(evaluate(&whole, self->best, residuals, error));
    fine->solves = whole.solves;
    fine->slopes = fine->slopes > 0 ? CORRECTING_SLOPES : 0;
    if (isnan(disr_dot(self->data.rows, residuals, residuals))) {
        self->model.clusters = 0;
        return DISR_OK;
    }
    for (size_t i = 0; i < self->data.rows; i++) {
        self->correction[i] = residuals[i] - self->residuals[i];
    }
    memcpy(x, self->best, sizeof x);
    DISR_TRY(improve(self, fine, x, &least, jacobian, error));
    return evaluate(fine, self->best, self->residuals, error);
}

/* A refusal right beside the best fit has stopped the search, as a bound does. */
static void bound_at_refusal(disr_fitting *self, const double *refused)
{
    if (!are_alike(self, self->best, refused)) {
        return;
    }
    size_t furthest = 0;
    for (size_t j = 1; j < self->shared; j++) {
        if (fabs(refused[j] - self->best[j]) > fabs(refused[furthest] - self->best[furthest])) {
            furthest = j;
        }
    }
    double *bounds = refused[furthest] < self->best[furthest] ? self->low : self->high;
    bounds[furthest] = self->best[furthest];
}

disr_status disr_fitting_solve(disr_fitting *self, const disr_progress *progress, disr_error *error)
{
    disr_fitting_lay_out(self);
    const size_t rows = self->data.rows, entries = rows * self->unknowns;
    self->residuals = disr_allocate(3 * rows + 2 * entries, sizeof(double));
    DISR_CHECK_MEMORY(self->residuals, error);
    self->correction = self->residuals + rows;
    self->jacobian = self->correction + rows;
    double *scratch = self->jacobian + entries;
    const double split = disr_theory_type_of(self->model.theory)->is_costly ? 0.05 : 0.9;
    stage rough = stage_of(self, disr_progress_part(progress, 0, split), scratch);
    stage fine = stage_of(self, disr_progress_part(progress, split, 1), scratch);
    make_rough(&rough.model);
    DISR_TRY(search(self, &rough, &fine, scratch + rows, error));
    if (disr_has_clusters(&self->model)) {
        DISR_TRY(correct_for_clusters(self, &fine, scratch + rows, error));
    }
    bound_at_refusal(self, fine.refused);
    memcpy(self->estimate, self->best, sizeof self->best);
    return DISR_OK;
}
