/* How far the rumor gets, in any theory: for many values of β, or user by user. */
#include "base/error.h"
#include "theory/interpolate.h"

#include <math.h>

static disr_status solve_curve(disr_solver *solver, disr_curve curve, disr_error *error)
{
    for (size_t i = 0; i < curve.count; i++) {
        DISR_TRY(disr_model_check_beta(&solver->model, curve.beta[i], error));
    }
    DISR_TRY(disr_solver_advise(solver, error));
    curve.tolerance = solver->model.tolerance;
    curve.progress = disr_model_progress(&solver->model);
    return solver->model.interpolate ? disr_interpolate_curve(solver, &curve, error)
                                     : solver->type->curve(solver, &curve, error);
}

disr_status disr_solver_curve(disr_solver *solver, size_t count, const double *beta, double *r_inf,
                              disr_error *error)
{
    return solve_curve(solver, (disr_curve){.count = count, .beta = beta, .r_inf = r_inf}, error);
}

disr_status disr_solver_outbreaks(disr_solver *solver, size_t count, const double *beta,
                                  double *r_inf, double *p_outbreak, double *r_mean,
                                  double *variability, disr_error *error)
{
    if (!solver->type->summary.has_outbreaks || solver->model.seed_fraction > 0) {
        return DISR_BAD_INPUT(
            error, "the chance of an outbreak needs the exact or the graph theory, and a single "
                   "seed; choose those, or ask for the curve alone");
    }
    DISR_TRY(solve_curve(
        solver,
        (disr_curve){.count = count, .beta = beta, .r_inf = r_inf, .p_outbreak = p_outbreak},
        error));
    for (size_t i = 0; i < count; i++) {
        const double p = p_outbreak[i];
        r_mean[i] = p * r_inf[i];
        variability[i] = p > 0 ? sqrt((1 - p) / p) : (double)NAN;
    }
    return DISR_OK;
}

disr_status disr_solver_risk(disr_solver *solver, double beta, double *p_blocked, double *p_reached,
                             double *p_outbreak, disr_error *error)
{
    if (solver->type->risk == NULL) {
        return DISR_BAD_INPUT(error,
                              "the %s theory does not tell users apart; use the graph theory",
                              solver->type->summary.name);
    }
    DISR_TRY(disr_model_check_beta(&solver->model, beta, error));
    DISR_TRY(disr_solver_advise(solver, error));
    return solver->type->risk(solver, beta, &(disr_risk){p_blocked, p_reached, p_outbreak}, error);
}
