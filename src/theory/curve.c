/* How far the rumor gets, in any theory: for many values of β, and by layer, user or class. */
#include "base/error.h"
#include "base/interpolate.h"
#include "base/memory.h"
#include "theory/solver.h"

#include <math.h>
#include <stdlib.h>

/* The variable is linear within this multiple of β_c from it, or less with few seeds. */
static const double BEND = 1.2;

/* From one seed a point costs about 1/(β/β_c - 1), so those within this distance are put off. */
static const double COSTLY_DISTANCE = 0.1;
static const double LEAST_PREFERENCE = 0.01;

typedef struct {
    disr_solver *solver;
    const disr_curve *curve;
    double beta_c;
    disr_kinks kinks;
} job;

/* From one seed the curve starts at β_c. Seeds round that corner off, over about sqrt(ε) β_c.
 * Either way it is smooth in asinh of the distance. */
static disr_abscissa abscissa_of(void *context, size_t index)
{
    const job *self = context;
    const double beta = self->curve->beta[index], seeds = self->curve->model->seed_fraction;
    const double distance = isfinite(self->beta_c) ? (beta - self->beta_c) / self->beta_c : beta;
    if (!(beta > (seeds > 0 ? 0 : self->beta_c)) || beta > self->kinks.largest_beta) {
        return (disr_abscissa){.x = NAN};
    }
    const double ease = fmin(1, distance / COSTLY_DISTANCE);
    return seeds > 0 ? (disr_abscissa){asinh(distance / fmin(BEND, 3 * sqrt(seeds))), 1, 0}
                     : (disr_abscissa){asinh(distance / BEND),
                                       fmax(LEAST_PREFERENCE, ease * ease * ease), 0};
}

static disr_status solve_some(void *context, size_t count, const size_t *indices, double tolerance,
                              const disr_progress *progress, disr_error *error)
{
    const job *self = context;
    const disr_curve *whole = self->curve;
    double *beta = disr_allocate(count, 4 * sizeof *beta);
    DISR_CHECK_MEMORY(beta, error);
    for (size_t i = 0; i < count; i++) {
        beta[i] = whole->beta[indices[i]];
    }
    disr_model model = *whole->model;
    model.tolerance = tolerance;
    const disr_curve part = {count,
                             beta,
                             beta + count,
                             whole->p_outbreak != NULL ? beta + 2 * count : NULL,
                             whole->r_mean != NULL ? beta + 3 * count : NULL,
                             &model,
                             .progress = *progress};
    const disr_status status = self->solver->type->curve(self->solver, &part, error);
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        whole->r_inf[indices[i]] = part.r_inf[i];
        if (whole->p_outbreak != NULL) {
            whole->p_outbreak[indices[i]] = part.p_outbreak[i];
        }
        if (whole->r_mean != NULL) {
            whole->r_mean[indices[i]] = part.r_mean[i];
        }
    }
    free(beta);
    return status;
}

static disr_status solve_rest(job *self, const disr_progress *progress, disr_error *error)
{
    const disr_curve *curve = self->curve;
    size_t *rest = disr_allocate(curve->count, sizeof *rest), count = 0;
    DISR_CHECK_MEMORY(rest, error);
    for (size_t i = 0; i < curve->count; i++) {
        rest[count] = i;
        count += isnan(curve->r_inf[i]) ? 1U : 0U;
    }
    const disr_status status =
        solve_some(self, count, rest, curve->model->tolerance, progress, error);
    free(rest);
    return status;
}

static disr_status interpolate(disr_solver *solver, const disr_curve *curve, disr_kinks kinks,
                               disr_error *error)
{
    const disr_model *model = curve->model;
    job self = {solver, curve, 0, kinks};
    DISR_TRY(disr_solver_lambda_c(solver, &self.beta_c, error));
    self.beta_c /= disr_beta_unit(model);
    for (size_t i = 0; i < curve->count; i++) {
        curve->r_inf[i] = NAN;
    }
    const disr_interpolation problem = {.count = curve->count,
                                        .values = {curve->r_inf, curve->p_outbreak, curve->r_mean},
                                        .are_chances = true,
                                        .starts_at_zero = model->seed_fraction == 0,
                                        .has_kinks = solver->type->kinks != NULL,
                                        .tolerance = model->tolerance,
                                        .progress = disr_progress_part(&curve->progress, 0, 0.5),
                                        .abscissa = abscissa_of,
                                        .solve = solve_some,
                                        .context = &self};
    /* What misses the nodes' tolerance may yet meet the one that was asked for. */
    const disr_status status = disr_interpolate(&problem, error);
    DISR_TRY(status == DISR_ERROR_ACCURACY || status == DISR_ERROR_SOLVER ? DISR_OK : status);
    const disr_progress second_half = disr_progress_part(&curve->progress, 0.5, 1);
    DISR_TRY(solve_rest(&self, &second_half, error));
    for (size_t i = 0; i < curve->count; i++) {
        curve->r_inf[i] = disr_possible_size(model, curve->r_inf[i]);
        if (curve->r_mean != NULL) {
            curve->r_mean[i] = fmin(curve->r_inf[i], disr_possible_size(model, curve->r_mean[i]));
        }
    }
    return DISR_OK;
}

disr_status disr_solver_solve(disr_solver *solver, disr_curve curve, disr_error *error)
{
    for (size_t i = 0; i < curve.count; i++) {
        DISR_TRY(disr_model_check_beta(&solver->model, curve.beta[i], error));
    }
    DISR_TRY(disr_solver_advise(solver, error));
    curve.progress = disr_model_progress(&solver->model);
    const disr_kinks kinks = solver->type->kinks != NULL ? solver->type->kinks(solver, curve.model)
                                                         : (disr_kinks){false, INFINITY};
    return curve.model->interpolate && curve.count >= DISR_LEAST_INTERPOLATED &&
                   !kinks.has_hidden_dips
               ? interpolate(solver, &curve, kinks, error)
               : solver->type->curve(solver, &curve, error);
}

disr_status disr_solver_curve(disr_solver *solver, size_t count, const double *beta, double *r_inf,
                              disr_error *error)
{
    return disr_solver_solve(solver, (disr_curve){count, beta, r_inf, .model = &solver->model},
                             error);
}

disr_status disr_solver_outbreaks(disr_solver *solver, size_t count, const double *beta,
                                  double *r_inf, double *p_outbreak, double *r_mean,
                                  double *variability, disr_error *error)
{
    const int has_seeds = solver->model.seed_fraction > 0;
    if (!disr_gives_chance(&solver->model)) {
        return DISR_BAD_INPUT(
            error, "the chance of an outbreak needs the graph theory, or the exact theory and a "
                   "single seed; choose those, or ask for the curve alone");
    }
    const disr_curve curve = {
        count, beta, r_inf, p_outbreak, has_seeds ? r_mean : NULL, .model = &solver->model};
    DISR_TRY(disr_solver_solve(solver, curve, error));
    for (size_t i = 0; i < count; i++) {
        r_mean[i] = has_seeds ? r_mean[i] : p_outbreak[i] * r_inf[i];
        variability[i] = has_seeds ? (double)NAN : disr_variability(p_outbreak[i]);
    }
    return DISR_OK;
}

disr_status disr_solver_layers(disr_solver *solver, size_t count, const double *beta,
                               double *r_inf_a, double *r_inf_b, disr_error *error)
{
    double share[2]; /* of the users who have links in each layer */
    disr_model model = solver->model;
    model.interpolate = 0;
    for (int x = 0; x < 2; x++) {
        share[x] = disr_layer_linked(solver->blocking.distribution->layer[x]);
        const double needed = solver->model.tolerance * (share[x] > 0 ? share[x] : 1);
        model.tolerance = fmax(DISR_MIN_TOLERANCE, fmin(model.tolerance, needed));
    }
    const disr_curve curve = {count, beta, disr_allocate(count, sizeof(double)), .model = &model,
                              .in_layer = {r_inf_a, r_inf_b}};
    DISR_CHECK_MEMORY(curve.r_inf, error);
    const disr_status status = disr_solver_solve(solver, curve, error);
    free(curve.r_inf);
    for (int x = 0; x < 2 && status == DISR_OK; x++) {
        for (double *r_inf = curve.in_layer[x]; r_inf < curve.in_layer[x] + count; r_inf++) {
            *r_inf = share[x] > 0 ? fmin(1, fmax(0, *r_inf / share[x])) : (double)NAN;
        }
    }
    return status;
}

static disr_status find_risk(disr_solver *solver, bool by_user, double beta, disr_risk risk,
                             disr_error *error)
{
    if (by_user != (solver->type->summary.tells_users_apart != 0)) {
        return DISR_BAD_INPUT(error,
                              by_user
                                  ? "the %s theory does not tell users apart; use the graph theory"
                                  : "the %s theory has no degree classes; use the exact theory",
                              solver->type->summary.name);
    }
    DISR_TRY(disr_model_check_beta(&solver->model, beta, error));
    DISR_TRY(disr_solver_advise(solver, error));
    return solver->type->risk(solver, beta, &risk, error);
}

disr_status disr_solver_risk(disr_solver *solver, double beta, double *p_blocked, double *p_reached,
                             double *p_outbreak, disr_error *error)
{
    return find_risk(solver, true, beta, (disr_risk){p_blocked, p_reached, p_outbreak}, error);
}

disr_status disr_solver_class_risk(disr_solver *solver, double beta, double *p_blocked,
                                   double *p_reached, double *p_outbreak, disr_error *error)
{
    return find_risk(solver, false, beta, (disr_risk){p_blocked, p_reached, p_outbreak}, error);
}
