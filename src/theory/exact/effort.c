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
    disr_sampler sampler = {.grid = recursion->sampler.grid};
    const double *reach = sampler.grid->reach;
    DISR_TRY(disr_sampler_reserve(&sampler, 1, error));
    double left = 1;
    for (*age = 1; left > setting->tolerance; *age *= 1.1) {
        const double stifled = 1 - pow(1 - setting->gamma, *age);
        double drop[DISR_G_COUNT];
        disr_sampler_drop_from_one(&sampler, (double[]){reach[0] * stifled, reach[1] * stifled},
                                   drop);
        left = pow(1 - disr_turnover(setting), *age) *
               (1 - (drop[0] + drop[1]) / (reach[0] + reach[1]));
    }
    disr_sampler_release(&sampler);
    return DISR_OK;
}

static disr_status foresee(disr_effort *self, const disr_recursion *recursion, disr_error *error)
{
    const disr_setting *setting = &recursion->setting;
    double lifetime = 0;
    DISR_TRY(find_lifetime(recursion, &lifetime, error));
    const double lingering = disr_seed_lingering(setting);
    const double steps = fmin(fmin(self->last_step, self->lull_step),
                              fmax(lingering, lifetime / fmax(1e-6, self->relaxation)));
    self->expected =
        self->spent + steps * cost_of_step(recursion->sampler.grid, fmin(lifetime, steps) / 2);
    return DISR_OK;
}

static disr_status refuse(disr_error *error)
{
    return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                     "the rumor lasts too many steps for the exact theory to meet the tolerance in "
                     "bounded time; use --time continuous, raise the tolerance, gamma or the seed "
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
    self->spent += cost_of_step(recursion->sampler.grid, (double)recursion->ages);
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
