#include "study/commands/along_rho.h"

#include "base/interpolate.h"
#include "base/tasks.h"
#include "study/transition.h"
#include "theory/theory.h"

#include <math.h>

/* Beyond this |δ| one score is used up after the other, and each leaves a corner in the curve.
 * Given scores may lie so far apart that any δ does. */
static const double STEEPEST_DELTA = 5;

/* The first hubs go at a tiny ρ, so the variable is logarithmic down to this. */
static const double BEND = 0.1;

enum {
    LEAST_RHO = 2 * DISR_LEAST_INTERPOLATED,
    MOST_RATES = 3 /* each sets up solvers of its own */
};

typedef struct {
    const disr_study *study;
    const double *rho;
    disr_model model;
    double beta;
    double contained; /* the corner of the curve: from this ρ on, β is below the threshold */
    double *r_inf, *p_outbreak;
    const size_t *indices;
} job;

bool disr_suits_rho(const disr_study *study)
{
    const disr_list *delta = &study->given[OPTION_DELTA].list;
    const disr_list *theories = &study->given[OPTION_THEORY].list;
    for (size_t i = 0; i < theories->count; i++) {
        if (disr_theory_type_of((disr_theory)theories->values[i])->jump_with_rho > 0) {
            return false;
        }
    }
    return study->model.interpolate && study->given[OPTION_RHO].list.count >= LEAST_RHO &&
           disr_rates(study)->count <= MOST_RATES && !disr_study_has(study, OPTION_SCORES) &&
           fmax(disr_list_greatest(delta), -disr_list_least(delta)) <= STEEPEST_DELTA;
}

static disr_abscissa abscissa_of(void *context, size_t index)
{
    const job *self = context;
    return (disr_abscissa){
        self->rho[index] < self->contained ? asinh(self->rho[index] / BEND) : (double)NAN, 1};
}

static disr_status solve_point(void *context, void **workspace, size_t task,
                               const disr_progress *progress, disr_error *error)
{
    (void)workspace;
    const job *self = context;
    const size_t index = self->indices[task];
    disr_model model = self->model;
    disr_progress own = *progress;
    disr_model_report_to(&model, &own);
    model.rho = self->rho[index];
    disr_solver *solver;
    double mean, variability;
    disr_status status = disr_solver_new(self->study->joint, &model, &solver, error);
    if (status == DISR_OK) {
        status = self->p_outbreak != NULL
                     ? disr_solver_outbreaks(solver, 1, &self->beta, &self->r_inf[index],
                                             &self->p_outbreak[index], &mean, &variability, error)
                     : disr_solver_curve(solver, 1, &self->beta, &self->r_inf[index], error);
    }
    disr_solver_free(solver);
    if (status != DISR_OK) {
        disr_error_prefix(error, "rho %.10g, delta %.10g", model.rho, model.delta);
    }
    return status;
}

static disr_status solve_some(void *context, size_t count, const size_t *indices, double tolerance,
                              const disr_progress *progress, disr_error *error)
{
    job batch = *(const job *)context;
    const int threads = disr_model_threads(&batch.model, count);
    batch.indices = indices;
    batch.model.tolerance = tolerance;
    batch.model.threads = threads > 1 ? 1 : batch.model.threads;
    return disr_tasks_run(&(disr_tasks){solve_point, NULL, &batch}, count, threads, progress,
                          error);
}

/* Bisects the list. A wrong answer would only cost time, since every ρ beyond it is solved. */
static disr_status find_containment(job *self, size_t count, disr_error *error)
{
    disr_model model = self->model;
    for (double low = -1;;) {
        double least = INFINITY, most = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            if (self->rho[i] > low && self->rho[i] < self->contained) {
                least = fmin(least, self->rho[i]);
                most = fmax(most, self->rho[i]);
            }
        }
        if (least > most) {
            return DISR_OK;
        }
        double beta_c = 0;
        model.rho = low < 0 && self->contained == 1 ? most : (least + most) / 2;
        DISR_TRY(disr_find_transition(self->study->joint, &model, &beta_c, error));
        *(self->beta > beta_c ? &low : &self->contained) = model.rho;
    }
}

disr_status disr_solve_along_rho(const disr_study *study, size_t index, double beta, double *r_inf,
                                 double *p_outbreak, const disr_progress *progress,
                                 disr_error *error)
{
    const disr_list *rho = &study->given[OPTION_RHO].list;
    disr_result_row parameters;
    job self = {study,      rho->values, disr_select_case(study, index, &parameters),
                beta,       1,           r_inf,
                p_outbreak, NULL};
    disr_progress start = disr_progress_part(progress, 0, 0);
    disr_model_report_to(&self.model, &start);
    DISR_TRY(find_containment(&self, rho->count, error));
    const disr_interpolation problem = {
        rho->count, {r_inf, p_outbreak}, false,      self.model.tolerance,
        *progress,  abscissa_of,         solve_some, &self,
        false};
    DISR_TRY(disr_interpolate(&problem, error));
    for (size_t i = 0; i < rho->count; i++) {
        self.model.rho = rho->values[i];
        r_inf[i] = disr_possible_size(&self.model, r_inf[i]);
    }
    return DISR_OK;
}
