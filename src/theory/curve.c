/* R(∞) for many values of β, in any theory. */
#include "base/error.h"
#include "theory/solver.h"

#include <math.h>

static disr_status solve_curve(disr_solver *solver, const disr_curve *curve, disr_error *error)
{
    for (size_t i = 0; i < curve->count; i++) {
        DISR_TRY(disr_beta_check(curve->beta[i], solver->model.gamma, error));
    }
    return solver->type->curve(solver, curve, error);
}

disr_status disr_solver_curve(disr_solver *solver, size_t count, const double *beta, double *r_inf,
                              disr_error *error)
{
    return solve_curve(solver, &(disr_curve){count, beta, r_inf, NULL}, error);
}

disr_status disr_solver_outbreaks(disr_solver *solver, size_t count, const double *beta,
                                  double *r_inf, double *p_outbreak, double *r_mean,
                                  double *variability, disr_error *error)
{
    if (!solver->type->summary.has_outbreaks || solver->model.seed_fraction > 0) {
        return DISR_BAD_INPUT(error,
                              "the chance of an outbreak needs the exact theory and a single "
                              "seed; choose those, or ask for the curve alone");
    }
    DISR_TRY(solve_curve(solver, &(disr_curve){count, beta, r_inf, p_outbreak}, error));
    for (size_t i = 0; i < count; i++) {
        const double p = p_outbreak[i];
        r_mean[i] = p * r_inf[i];
        variability[i] = p > 0 ? sqrt((1 - p) / p) : (double)NAN;
    }
    return DISR_OK;
}
