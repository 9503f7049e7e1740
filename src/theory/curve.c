/* R(∞) for many values of β, a point to a thread. */
#include "base/error.h"
#include "base/memory.h"
#include "theory/ebcm.h"
#include "theory/exact.h"
#include "theory/solver.h"

#include <math.h>
#include <stdlib.h>

/* Seeds change R(∞) by about sqrt(ε) at most, so below this times the tolerance squared they only
 * count for themselves. */
static const double NEGLIGIBLE_SEEDS = 1e-4;

/* Within this relative distance of β_c, the chance of an outbreak needs the threshold's grid. */
static const double NEAR_THRESHOLD = 1e-3;

typedef struct {
    const disr_model *model;
    const disr_grid *grid;
    const disr_grid *threshold_grid; /* NULL unless the chance of an outbreak is wanted */
    double lambda_c;
    const double *beta;
    double *r_inf;
    double *p_outbreak;
} job;

typedef struct {
    disr_exact_run run;
    disr_branching near_threshold;
} exact_workspace;

/* One thread's; each part is made on first use. */
typedef struct {
    disr_ebcm *ebcm;
    exact_workspace *exact;
    double estimate; /* the largest error of an extrapolation */
} workspace;

static disr_status solve_ebcm(const job *self, workspace *space, const disr_setting *setting,
                              size_t index, disr_error *error)
{
    if (space->ebcm == NULL) {
        DISR_TRY(disr_ebcm_new(self->grid, 0, &space->ebcm, error));
    }
    return disr_ebcm_final_size(space->ebcm, setting, &self->r_inf[index], error);
}

static disr_status solve_exact(const job *self, workspace *space, const disr_setting *setting,
                               size_t index, disr_error *error)
{
    if (space->exact == NULL) {
        space->exact = disr_allocate(1, sizeof *space->exact);
        if (space->exact == NULL) {
            return DISR_NO_MEMORY(error);
        }
        disr_exact_run_init(&space->exact->run, self->grid);
        space->exact->near_threshold.sampler.grid = self->threshold_grid;
    }
    exact_workspace *exact = space->exact;
    double estimate = 0;
    DISR_TRY(disr_exact_final_size(&exact->run, setting, self->lambda_c, &self->r_inf[index],
                                   &estimate, error));
    space->estimate = fmax(space->estimate, estimate);
    if (self->p_outbreak == NULL) {
        return DISR_OK;
    }
    const int near = setting->lambda < (1 + NEAR_THRESHOLD) * self->lambda_c;
    return disr_branching_outbreak(near ? &exact->near_threshold : &exact->run.branching, setting,
                                   &self->p_outbreak[index], error);
}

static int seeds_are_negligible(const job *self, const disr_setting *setting)
{
    /* At λ = 1 on a ring the fewest seeds reach everyone. And far above the threshold, the exact
     * theory is quick to follow them, and depends on the step in which they take off. */
    if (setting->lambda == 1 && isinf(self->lambda_c)) {
        return 0;
    }
    if (self->model->theory == DISR_THEORY_EXACT && setting->lambda > 2 * self->lambda_c) {
        return setting->seed_fraction < DISR_MIN_SEED_FRACTION;
    }
    return setting->seed_fraction < NEGLIGIBLE_SEEDS * setting->tolerance * setting->tolerance;
}

static disr_status solve_point(const job *self, workspace *space, size_t index, disr_error *error)
{
    const disr_model *model = self->model;
    const double beta = self->beta[index];
    disr_setting setting = disr_setting_at(model, beta);
    const double seeds = setting.seed_fraction * setting.unblocked;
    if (seeds_are_negligible(self, &setting)) {
        setting.seed_fraction = 0;
    }
    const int spreads =
        setting.seed_fraction > 0
            ? setting.lambda > 0 && setting.seed_fraction < 1 && self->grid->links > 0
            : beta > self->lambda_c / model->gamma;
    self->r_inf[index] = 0;
    if (self->p_outbreak != NULL) {
        self->p_outbreak[index] = 0;
    }
    if (spreads) {
        DISR_TRY(model->theory == DISR_THEORY_EBCM
                     ? solve_ebcm(self, space, &setting, index, error)
                     : solve_exact(self, space, &setting, index, error));
    }
    if (!isfinite(self->r_inf[index])) {
        return DISR_FAIL(error, DISR_ERROR_SOLVER, "the result is not finite");
    }
    self->r_inf[index] = fmin(setting.unblocked, fmax(seeds, self->r_inf[index]));
    return DISR_OK;
}

static void release(workspace *space)
{
    disr_ebcm_free(space->ebcm);
    if (space->exact != NULL) {
        disr_exact_run_release(&space->exact->run);
        disr_sampler_release(&space->exact->near_threshold.sampler);
        free(space->exact);
    }
}

/* Reports the first point that fails, whichever thread meets it. */
static disr_status solve_points(const job *self, size_t count, disr_error *error)
{
    size_t first_failure = count;
    disr_error failure = {DISR_OK, ""};
    double estimate = 0;
#pragma omp parallel num_threads(disr_model_threads(self->model, count)) reduction(max : estimate)
    {
        workspace space = {NULL, NULL, 0};
        disr_error own;
#pragma omp for schedule(dynamic) nowait
        for (size_t i = 0; i < count; i++) {
            size_t limit;
#pragma omp atomic read
            limit = first_failure;
            if (i < limit && solve_point(self, &space, i, &own) != DISR_OK) {
#pragma omp critical
                if (i < first_failure) {
#pragma omp atomic write
                    first_failure = i;
                    failure = own;
                }
            }
        }
        estimate = space.estimate;
        release(&space);
    }
    if (first_failure < count) {
        return DISR_FAIL(error, failure.status, "at beta = %.10g, gamma = %g: %s",
                         self->beta[first_failure], self->model->gamma, failure.message);
    }
    if (estimate > 0) {
        disr_note(self->model->note, self->model->note_context,
                  "at gamma = %g the exact theory is extrapolated from larger rates, with an "
                  "estimated error below %.0e",
                  self->model->gamma, pow(10, ceil(log10(estimate))));
    }
    return DISR_OK;
}

/* Vanishing seeds fall into every part of a network, where a real single seed lies in one. */
static void warn_of_separate_layers(const disr_model *model, const disr_grid *grid)
{
    const double(*branching)[2] = grid->branching;
    if (model->seed_fraction == 0 && branching[0][1] <= 0 && branching[0][0] > 1 &&
        branching[1][1] > 1) {
        disr_note(model->note, model->note_context,
                  "warning: no unblocked user has links in both layers, so the final size adds up "
                  "an outbreak in each; for a single seed, solve each layer alone");
    }
}

static disr_status solve_curve(disr_solver *solver, size_t count, const double *beta, double *r_inf,
                               double *p_outbreak, disr_error *error)
{
    job self = {.model = &solver->model, .beta = beta, .r_inf = r_inf, .p_outbreak = p_outbreak};
    double largest = 0;
    for (size_t i = 0; i < count; i++) {
        DISR_TRY(disr_beta_check(beta[i], solver->model.gamma, error));
        largest = fmax(largest, beta[i]);
    }
    DISR_TRY(disr_solver_lambda_c(solver, &self.lambda_c, error));
    if (solver->model.seed_fraction > 0 || largest > self.lambda_c / solver->model.gamma) {
        DISR_TRY(disr_solver_grid(solver, DISR_GRID_FOR_SIZES, &self.grid, error));
        warn_of_separate_layers(&solver->model, self.grid);
        if (p_outbreak != NULL) {
            DISR_TRY(
                disr_solver_grid(solver, DISR_GRID_FOR_THRESHOLD, &self.threshold_grid, error));
        }
    }
    return solve_points(&self, count, error);
}

disr_status disr_solver_curve(disr_solver *solver, size_t count, const double *beta, double *r_inf,
                              disr_error *error)
{
    return solve_curve(solver, count, beta, r_inf, NULL, error);
}

disr_status disr_solver_outbreaks(disr_solver *solver, size_t count, const double *beta,
                                  double *r_inf, double *p_outbreak, double *r_mean,
                                  double *variability, disr_error *error)
{
    if (solver->model.theory != DISR_THEORY_EXACT || solver->model.seed_fraction > 0) {
        return DISR_BAD_INPUT(error,
                              "the chance of an outbreak needs the exact theory and a single "
                              "seed; choose those, or ask for the curve alone");
    }
    DISR_TRY(solve_curve(solver, count, beta, r_inf, p_outbreak, error));
    for (size_t i = 0; i < count; i++) {
        const double p = p_outbreak[i];
        r_mean[i] = p * r_inf[i];
        variability[i] = p > 0 ? sqrt((1 - p) / p) : (double)NAN;
    }
    return DISR_OK;
}
