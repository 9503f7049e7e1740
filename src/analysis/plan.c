#include <disr/plan.h>

#include "base/error.h"
#include "base/options.h"
#include "theory/model.h"

#include <disr/solver.h>
#include <math.h>

/* R(∞) need not fall with ρ, so the whole range is scanned before one interval is halved. */
enum {
    SCAN_INTERVALS = 200
};

/* The bisection and the error of R(∞) share the 1e-6 promised for ρ. */
static const double RHO_PRECISION = 2e-7;
static const double TOLERANCE_SHARE = 0.1;

typedef struct {
    const disr_distribution *distribution;
    disr_model model;
    double beta;
    double target;
} question;

/* `r_inf` may be NULL, which spares the solve when the threshold settles it. */
static disr_status try_blocking(question *self, double rho, int *meets, double *r_inf,
                                disr_error *error)
{
    disr_solver *solver = NULL;
    self->model.rho = rho;
    DISR_TRY(disr_solver_new(self->distribution, &self->model, &solver, error));
    disr_status status = DISR_OK;
    double value = 0;
    if (r_inf == NULL && self->target == 0 && self->model.seed_fraction == 0) {
        status = disr_solver_threshold(solver, DISR_METHOD_REDUCED, &value, error);
        *meets = self->beta <= value;
    } else {
        status = disr_solver_curve(solver, 1, &self->beta, &value, error);
        *meets = value <= self->target;
    }
    if (r_inf != NULL) {
        *r_inf = value;
    }
    disr_solver_free(solver);
    return status;
}

static disr_status scan(question *self, disr_plan *plan, disr_error *error)
{
    plan->rho = plan->relapse_rho = NAN;
    /* R(∞) ≤ 1 - ρ, so nothing is solved where that meets the target. */
    for (int i = 0; i <= SCAN_INTERVALS && isnan(plan->relapse_rho); i++) {
        const double rho = (double)i / SCAN_INTERVALS;
        int meets = 1;
        if (1 - rho > self->target) {
            DISR_TRY(try_blocking(self, rho, &meets, NULL, error));
        }
        if (isnan(plan->rho) && meets) {
            plan->rho = rho;
        } else if (!isnan(plan->rho) && !meets) {
            plan->relapse_rho = rho;
        }
    }
    return DISR_OK;
}

disr_status disr_plan_blocking(const disr_distribution *distribution, const disr_model *model,
                               double beta, double target, disr_plan *plan, disr_error *error)
{
    question self = {.distribution = distribution, .beta = beta, .target = target};
    disr_plan found = DISR_PLAN_INIT;
    DISR_TRY(disr_options_copy(&found, plan, "disr_plan", error));
    DISR_TRY(disr_model_copy(model, &self.model, error));
    DISR_TRY(disr_beta_check(beta, self.model.gamma, error));
    if (!(target >= 0 && target <= 1)) {
        return DISR_BAD_INPUT(error, "the target is %g; it must be a share from 0 to 1", target);
    }
    const disr_note_function note = self.model.note;
    self.model.note = NULL;
    DISR_TRY(scan(&self, &found, error));

    int meets = 0;
    self.model.tolerance = fmax(DISR_MIN_TOLERANCE, TOLERANCE_SHARE * self.model.tolerance);
    for (double misses = fmax(0, found.rho - 1.0 / SCAN_INTERVALS);
         found.rho - misses > RHO_PRECISION;) {
        const double middle = (misses + found.rho) / 2;
        DISR_TRY(try_blocking(&self, middle, &meets, NULL, error));
        *(meets ? &found.rho : &misses) = middle;
    }
    self.model.note = note;
    DISR_TRY(try_blocking(&self, found.rho, &meets, &found.r_inf, error));
    plan->rho = found.rho;
    plan->r_inf = found.r_inf;
    plan->relapse_rho = found.relapse_rho;
    return DISR_OK;
}
