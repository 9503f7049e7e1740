#include "theory/exact/limits.h"

#include "base/error.h"
#include "base/extrapolate.h"
#include "theory/threshold.h"

#include <math.h>

/* For each parameter: the value below which it is extrapolated, and the furthest rung. */

static const double SLOW_LAMBDA = 1e-3, FAR_LAMBDA = 0.016;
static const double SLOW_DISTANCE = 0.02, FAR_DISTANCE = 0.32;

/* A rung's error shrinks with its scale, but it should not lose all its digits. */
static const double LOOSEST_RUNG = 1e-6;

typedef struct {
    disr_exact_run *run;
    disr_setting setting;
    double lambda_c;
    double *estimate;
} problem;

static disr_status climb(disr_rung rung, problem *self, double max_scale, double *value,
                         disr_error *error)
{
    double estimate = 0;
    DISR_TRY(
        disr_extrapolate(rung, self, max_scale, self->setting.tolerance, value, &estimate, error));
    *self->estimate = fmax(*self->estimate, estimate);
    return DISR_OK;
}

/* Near the threshold R(∞) ≈ η + sqrt(η² + c ε), so it is proportional to the scale if η grows with
 * the scale and ε with its square. */
static disr_status distance_rung(void *context, double scale, double tolerance, double *value,
                                 disr_error *error)
{
    const problem *self = context;
    disr_setting setting = self->setting;
    if (scale > 1) {
        setting.lambda = fmin(disr_largest_lambda(&setting),
                              self->lambda_c + scale * (setting.lambda - self->lambda_c));
        setting.seed_fraction *= scale * scale;
    }
    setting.tolerance = fmin(scale * tolerance, fmax(tolerance, LOOSEST_RUNG));
    DISR_TRY(disr_exact_run_to_end(self->run, &setting, value, error));
    *value /= scale;
    return DISR_OK;
}

static disr_status solve_at_any_distance(problem *self, double *value, disr_error *error)
{
    const disr_setting *setting = &self->setting;
    const double offset = setting->lambda / self->lambda_c - 1;
    const double hub_degree = self->run->recursion.sampler.grid->hub_degree;
    const double distance = sqrt(offset * offset + 4 * hub_degree * setting->seed_fraction);
    if (setting->seed_fraction == 0 && offset <= 0) {
        *value = 0;
        return DISR_OK;
    }
    const double room = offset > 0 ? (disr_largest_lambda(setting) / self->lambda_c - 1) / offset
                                   : (double)INFINITY;
    const double max_scale = distance < SLOW_DISTANCE ? fmin(room, FAR_DISTANCE / distance) : 1;
    double estimate = 0; /* routine, so not reported */
    return disr_extrapolate(distance_rung, self, max_scale, setting->tolerance, value, &estimate,
                            error);
}

static disr_status lambda_rung(void *context, double scale, double tolerance, double *value,
                               disr_error *error)
{
    problem rung = *(const problem *)context;
    rung.setting.lambda *= scale;
    rung.setting.tolerance = tolerance;
    return solve_at_any_distance(&rung, value, error);
}

/* Only seeds care about λ itself: they wait about 1/λ steps to inform their first stifler. */
static disr_status solve_at_any_lambda(problem *self, double *value, disr_error *error)
{
    const double lambda = self->setting.lambda * fmax(1, self->setting.layer_ratio);
    const int slow = !disr_exact_may_be_smooth(&self->setting) && self->setting.seed_fraction > 0 &&
                     lambda < SLOW_LAMBDA;
    const double max_scale = slow ? fmin(FAR_LAMBDA, self->lambda_c / 4) / lambda : 1;
    return climb(lambda_rung, self, max_scale, value, error);
}

disr_status disr_exact_final_size(disr_exact_run *run, const disr_setting *setting, double lambda_c,
                                  double *r_inf, double *estimate, disr_error *error)
{
    problem self = {run, *setting, lambda_c, estimate};

    *estimate = 0;
    return solve_at_any_lambda(&self, r_inf, error);
}
