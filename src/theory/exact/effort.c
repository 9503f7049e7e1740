#include "theory/exact/effort.h"

#include "base/error.h"
#include "theory/exact/branching.h"

#include <math.h>

/* Work is counted in classes visited, and a degree costs about twelve. The bound is some tens of
 * seconds on one core. The forecast is rough, so a run that it has let through may overrun. */
static const double WORK_PER_DEGREE = 12;
static const double WORK_PER_REPORT = 1e7;
static const double FORESEE_AFTER = 5e8;
static const double MAX_EXPECTED = 1e11;
static const double MAX_SPENT = 1e12;

static double cost_of_step(const disr_grid *grid, double ages)
{
    const double degrees = (double)(grid->terms.degrees[0] + grid->terms.degrees[1]) + 10;
    return (ages + DISR_MAX_LANES / 2.0) * ((double)grid->count + WORK_PER_DEGREE * degrees);
}

/* The age at which a cohort is spent, if all its neighbours are informed. */
static disr_status find_lifetime(const disr_recursion *recursion, double *age, disr_error *error)
{
    const disr_setting *setting = &recursion->setting;
    disr_evaluator evaluator = {.grid = recursion->evaluator.grid};
    const double *u = evaluator.grid->u;
    DISR_TRY(disr_evaluator_reserve(&evaluator, 1, error));
    double left = 1;
    for (*age = 1; left > setting->tolerance; *age *= 1.1) {
        const double stifled = 1 - pow(1 - setting->gamma, *age);
        double dG[DISR_G_COUNT];
        disr_evaluate_from_one(&evaluator, (double[]){u[0] * stifled, u[1] * stifled}, dG);
        left = pow(1 - disr_mu(setting), *age) * (1 - (dG[0] + dG[1]) / (u[0] + u[1]));
    }
    disr_evaluator_release(&evaluator);
    return DISR_OK;
}

static disr_status foresee(disr_effort *self, const disr_recursion *recursion, disr_error *error)
{
    const disr_setting *setting = &recursion->setting;
    double lifetime = 0;
    DISR_TRY(find_lifetime(recursion, &lifetime, error));
    const double seed_lifetime = disr_seed_lifetime(setting);
    const double steps = fmin(fmin(self->last_step, self->handover_step),
                              fmax(seed_lifetime, lifetime / fmax(1e-6, self->relaxation)));
    self->expected =
        self->spent + steps * cost_of_step(recursion->evaluator.grid, fmin(lifetime, steps) / 2);
    return DISR_OK;
}

static disr_status refuse(disr_error *error)
{
    return DISR_FAIL(
        error, DISR_ERROR_ACCURACY,
        "the rumor lasts too many steps for the exact theory to meet the tolerance in "
        "bounded time; use ⟦--time continuous⟧, raise the tolerance, gamma or the seed "
        "fraction, or ask a time course for earlier times");
}

disr_status disr_effort_check_points(const disr_grid *grid, double points, disr_error *error)
{
    return cost_of_step(grid, points) > MAX_EXPECTED ? refuse(error) : DISR_OK;
}

disr_status disr_effort_charge(disr_effort *self, const disr_recursion *recursion,
                               disr_error *error)
{
    const double reports = floor(self->spent / WORK_PER_REPORT);
    self->spent += cost_of_step(recursion->evaluator.grid, (double)recursion->ages);
    if (self->spent < (reports + 1) * WORK_PER_REPORT) {
        return DISR_OK;
    }
    if (self->expected == 0 && self->spent > FORESEE_AFTER) {
        DISR_TRY(foresee(self, recursion, error));
    }
    if (self->expected > MAX_EXPECTED || self->spent > MAX_SPENT) {
        return refuse(error);
    }
    return disr_progress_guess(&recursion->setting.progress, self->spent, MAX_EXPECTED / 10, error);
}
