#include "analysis/fit/fitting.h"

#include "base/error.h"
#include "theory/solver.h"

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
