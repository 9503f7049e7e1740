#include "theory/degree_curve.h"

#include "base/error.h"
#include "base/tasks.h"
#include "theory/by_degree.h"

#include <float.h>
#include <math.h>

/* Seeds change R(∞) by about sqrt(ε) at most, so below this times the tolerance squared they only
 * count for themselves. */
static const double NEGLIGIBLE_SEEDS = 1e-4;

/* Nearer to λ_c than this multiple, rounding may hide the growth on a network of chains. */
static const double CLEARLY_ABOVE = 1.001;

/* From one seed, θ is a mean over the phases of the ripple. Its powers are then off by about the
 * square of that ripple, which has stayed below this. */
static const double RIPPLE_SQUARED = 1e-6;

typedef struct {
    const disr_model *model;
    const disr_blocking *blocking;
    const disr_point_method *method;
    const disr_curve *curve;
    disr_degree_problem problem;
} job;

static int wants_theta(const disr_curve *curve)
{
    return curve->passed != NULL || curve->in_layer[0] != NULL;
}

static int seeds_are_negligible(const job *self, const disr_setting *setting)
{
    /* At λ = 1 on a ring the fewest seeds reach everyone. */
    if (isinf(self->problem.lambda_c) &&
        setting->lambda >= (1 - DBL_EPSILON) * disr_largest_lambda(setting)) {
        return 0;
    }
    if (!setting->continuous &&
        setting->lambda > self->method->rippling_from * self->problem.lambda_c) {
        return setting->seed_fraction < DISR_MIN_SEED_FRACTION;
    }
    return setting->seed_fraction < NEGLIGIBLE_SEEDS * setting->tolerance * setting->tolerance;
}

/* For a point at which the rumor spreads. */
static disr_status check_result(const job *self, const disr_setting *setting,
                                const disr_point_result *result, disr_error *error)
{
    const double seeds = setting->seed_fraction * setting->unblocked;
    const double r_inf = result->end[DISR_END_R_INF];
    if (!(r_inf >= seeds - setting->tolerance &&
          r_inf <= setting->unblocked + setting->tolerance)) {
        return disr_contradiction("the final size is not between the seeds and all unblocked users",
                                  error);
    }
    if (setting->seed_fraction > 0 || setting->lambda < CLEARLY_ABOVE * self->problem.lambda_c) {
        return DISR_OK;
    }
    if (r_inf <= 0) {
        return disr_contradiction("an outbreak above the threshold reaches nobody", error);
    }
    if (self->curve->p_outbreak != NULL && !(result->p_outbreak > 0)) {
        return disr_contradiction("an outbreak has a size and no chance", error);
    }
    return DISR_OK;
}

static disr_status solve_point(void *context, void **workspace, size_t index,
                               const disr_progress *progress, disr_error *error)
{
    job *self = context;
    const disr_model *model = self->model;
    const double beta = self->curve->beta[index];
    disr_setting setting = disr_setting_at(model, beta);
    setting.progress = *progress;
    setting.wants_theta = wants_theta(self->curve);
    const double seeds = setting.seed_fraction * setting.unblocked;
    if (seeds_are_negligible(self, &setting)) {
        setting.seed_fraction = 0;
    }
    const int spreads =
        setting.seed_fraction > 0
            ? setting.lambda > 0 && setting.seed_fraction < 1 && self->problem.grid->links > 0
            : beta > self->problem.lambda_c / disr_beta_unit(model);
    disr_point_result result = {{0}, 0};
    disr_status status =
        spreads ? self->method->solve(workspace, &self->problem, &setting, &result, error)
                : DISR_OK;
    if (status == DISR_OK && spreads) {
        status = check_result(self, &setting, &result, error);
    }
    if (status != DISR_OK) {
        disr_blame_point(error, model, beta);
        return status;
    }
    self->curve->r_inf[index] = fmin(setting.unblocked, fmax(seeds, result.end[DISR_END_R_INF]));
    if (self->curve->p_outbreak != NULL) {
        self->curve->p_outbreak[index] = result.p_outbreak;
    }
    const double *passed = result.end + DISR_END_PASSED;
    if (self->curve->passed != NULL) {
        self->curve->passed[index][0] = passed[0];
        self->curve->passed[index][1] = passed[1];
    }
    if (self->curve->in_layer[0] != NULL) {
        double in_layer[2];
        disr_reached_in_layers(self->blocking, self->problem.grid, model->seed_fraction, passed,
                               in_layer);
        self->curve->in_layer[0][index] = in_layer[0];
        self->curve->in_layer[1][index] = in_layer[1];
    }
    return DISR_OK;
}

/* Vanishing seeds fall into every part of a network, where a real single seed lies in one. */
static void warn_of_separate_layers(const disr_model *model, const disr_grid *grid)
{
    const double(*branching)[2] = grid->branching;
    if (model->seed_fraction == 0 && branching[0][1] <= 0 && branching[0][0] > 1 &&
        branching[1][1] > 1 && model->layer_ratio > 0) {
        DISR_WARN_TO(model, "no unblocked user has links in both layers, so the final size adds up "
                            "an outbreak in each; for a single seed, solve each layer alone");
    }
}

disr_status disr_degree_curve(disr_solver *solver, const disr_point_method *method,
                              const disr_curve *curve, disr_error *error)
{
    job self = {
        .model = curve->model, .blocking = &solver->blocking, .method = method, .curve = curve};
    disr_degree_problem *problem = &self.problem;
    double largest = 0;
    for (size_t i = 0; i < curve->count; i++) {
        largest = fmax(largest, curve->beta[i]);
    }
    DISR_TRY(disr_solver_lambda_c(solver, &problem->lambda_c, error));
    if (self.model->seed_fraction > 0 || largest > problem->lambda_c / disr_beta_unit(self.model)) {
        DISR_TRY(disr_solver_grid(
            solver, wants_theta(curve) ? DISR_GRID_FOR_THRESHOLD : DISR_GRID_FOR_SIZES,
            &problem->grid, error));
        warn_of_separate_layers(self.model, problem->grid);
        if (curve->p_outbreak != NULL) {
            DISR_TRY(
                disr_solver_grid(solver, DISR_GRID_FOR_THRESHOLD, &problem->threshold_grid, error));
        }
    }
    const disr_model *model = &solver->model;
    if (wants_theta(curve) && model->tolerance < RIPPLE_SQUARED && model->seed_fraction == 0 &&
        model->time == DISR_TIME_STEPS && model->gamma > 0 &&
        largest * model->gamma > method->rippling_from * problem->lambda_c) {
        DISR_WARN_TO(
            model,
            "from one seed and far above the threshold, the result for a class or a layer "
            "can be off by %g whatever the tolerance; give a ⟦--seed-fraction⟧ for more digits",
            RIPPLE_SQUARED);
    }
    const disr_tasks tasks = {solve_point, method->free, &self};
    return disr_tasks_run(&tasks, curve->count, disr_model_threads(self.model, curve->count),
                          &curve->progress, error);
}

disr_status disr_degree_advice(disr_solver *solver, disr_error *error)
{
    (void)error;
    if (solver->blocking.distribution->graph != NULL) {
        DISR_WARN_TO(&solver->model,
                     "ebcm and exact see only the degrees, and can be far off unless the links "
                     "are random; %s",
                     solver->model.time == DISR_TIME_STEPS && !disr_bans(&solver->model)
                         ? "⟦--theory graph⟧ follows the links themselves"
                         : "check them with a simulation");
    }
    return DISR_OK;
}
