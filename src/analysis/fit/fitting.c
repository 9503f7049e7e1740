#include "analysis/fit/fitting.h"

#include "base/error.h"
#include "network/classes.h"
#include "network/graph.h"
#include "theory/solver.h"

/* Rates are for a rumor that comes to its landmark in this many steps, and scale with its pace. */
static const double USUAL_STEPS = 7;
static const double LEAST_LAMBDA = 1e-5;
static const double LEAST_STOPPING = 1e-3; /* γ and f */
static const double MOST_RATE = 30;        /* in continuous time */
static const double MOST_LAYER_RATIO = 100;
static const double MOST_LUCK = 1000; /* the fitted seeds over the true ones, or the reverse */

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

double disr_fitting_pace(const disr_fitting *self)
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

/* In steps, no link's chance may exceed 1. */
static double largest_lambda(const disr_fitting *self)
{
    const disr_graph *graph = self->distribution->graph;
    const bool ratio_varies = disr_fit_varies(&self->options, DISR_FIT_LAYER_RATIO);
    double most = 1;
    for (int x = 0; x < (ratio_varies ? 1 : 2); x++) {
        const double weight = graph != NULL ? fmax(1, graph->arcs[x].heaviest) : 1;
        most = fmax(most, weight * (x == 0 ? 1 : self->model.layer_ratio));
    }
    return (most > 1 ? 1 - 1e-12 : 1) / most; /* rounding must not carry it over */
}

void disr_fitting_lay_out(disr_fitting *self)
{
    const disr_fit_options *options = &self->options;
    const bool in_steps = self->model.time == DISR_TIME_STEPS;
    const double unit = disr_fitting_pace(self), most = in_steps ? 1 : MOST_RATE * unit;
    const double most_lambda = in_steps ? largest_lambda(self) : most;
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

disr_status disr_fitting_predict(const disr_fitting *self, disr_model model,
                                 const disr_prediction *order, double *gained, disr_error *error)
{
    disr_progress progress = order->progress;
    DISR_TRY(disr_progress_report(&progress, 0, error));
    disr_model_report_to(&model, &progress);
    const double beta = disr_fitting_apply(self, order->x, &model);
    if (model.sources == NULL) {
        model.seed_fraction = self->unknowns > self->shared
                                  ? exp(order->x[self->shared + order->cascade])
                                  : disr_fitting_seeds(self, order->cascade);
    }
    const disr_cascade *cascade = &self->data.items[order->cascade];
    double *times = gained;
    for (size_t i = 0; i < order->count; i++) {
        times[i] = order->times != NULL ? order->times[i] : disr_cascade_time(cascade, i);
    }
    disr_solver *solver = NULL;
    disr_course *course = NULL;
    disr_status status = disr_solver_new(self->distribution, &model, &solver, error);
    if (status == DISR_OK) {
        solver->work_per_slot = order->work;
        status = disr_solver_evolve(solver, beta, order->count, times, &course, error);
    }
    for (size_t i = 0; i < order->count && status == DISR_OK; i++) {
        const double before = i > 0 ? disr_course_get(course, i - 1)->reached : 0;
        gained[i] = self->data.users * fmax(0, disr_course_get(course, i)->reached - before);
    }
    disr_course_free(course);
    disr_solver_free(solver);
    return status;
}
