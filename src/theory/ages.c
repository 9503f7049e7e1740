#include "theory/ages.h"

#include "base/eigen.h"
#include "base/error.h"

#include <math.h>

/* The rule for the whole numbers from `start` to 2 start - 1, from Gram's polynomials. */
static disr_status add_panel(disr_ages *ages, double start, disr_error *error)
{
    double *age = ages->age + ages->count;
    double *weight = ages->weight + ages->count;
    double coupling[DISR_AGES_PER_PANEL];
    for (int i = 0; i < DISR_AGES_PER_PANEL; i++) {
        const double k = i + 1;
        age[i] = (3 * start - 1) / 2;
        coupling[i] = k / 2 * sqrt((start * start - k * k) / (4 * k * k - 1));
    }
    DISR_TRY(disr_gauss_rule(DISR_AGES_PER_PANEL, age, coupling, weight, error));
    for (int i = 0; i < DISR_AGES_PER_PANEL; i++) {
        weight[i] *= start;
    }
    ages->count += DISR_AGES_PER_PANEL;
    return DISR_OK;
}

static disr_status fail_for_length(disr_error *error)
{
    return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                     "spreaders last too long to sum over their ages; bring beta, gamma and the "
                     "other rates closer together");
}

disr_status disr_ages_grade(disr_ages *ages, double finest, double horizon, disr_error *error)
{
    double node[DISR_AGES_PER_PANEL], weight[DISR_AGES_PER_PANEL];
    DISR_TRY(disr_legendre_rule(DISR_AGES_PER_PANEL, node, weight, error));
    ages->count = 0;
    for (double start = 0; start < horizon;) {
        const double width = fmax(start, finest);
        if (ages->count + DISR_AGES_PER_PANEL > DISR_MAX_AGES) {
            return fail_for_length(error);
        }
        for (int i = 0; i < DISR_AGES_PER_PANEL; i++, ages->count++) {
            ages->age[ages->count] = start + width * node[i];
            ages->weight[ages->count] = width * weight[i];
        }
        start += width;
    }
    return DISR_OK;
}

disr_status disr_ages_cover(disr_ages *ages, double horizon, size_t *count, disr_error *error)
{
    for (; ages->count < DISR_SINGLE_AGES; ages->count++) {
        ages->age[ages->count] = (double)ages->count;
        ages->weight[ages->count] = 1;
    }
    *count = (size_t)fmin(DISR_SINGLE_AGES, horizon + 1);
    for (int panel = 0; ldexp(DISR_SINGLE_AGES, panel) <= horizon; panel++) {
        if (*count == DISR_MAX_AGES) {
            return fail_for_length(error);
        }
        if (*count == ages->count) {
            DISR_TRY(add_panel(ages, ldexp(DISR_SINGLE_AGES, panel), error));
        }
        *count += DISR_AGES_PER_PANEL;
    }
    return DISR_OK;
}

double disr_log_complement(double chance)
{
    return chance < 1 ? log1p(-chance) : -700;
}

void disr_link_history_fill(disr_link_history *self, const disr_ages *ages, size_t count,
                            double lambda, double gamma, const disr_setting *clock)
{
    const double log_l = -disr_hazard(clock, lambda);
    const double log_g = -disr_hazard(clock, gamma);
    const double c = clock->stifling == DISR_STIFLING_SAME_STEP ? 1 - gamma : 1;
    /* m_d = c λ (l^d - g^d)/(l - g), written so that it keeps its digits where l is close to g. */
    const double log_ratio = -fabs(log_l - log_g);
    const double first_ratio = clock->continuous ? log_ratio : expm1(log_ratio);
    const double larger = clock->continuous ? 1 : exp(fmax(log_l, log_g));
    for (size_t i = 0; i < count; i++) {
        const double d = ages->age[i];
        const double silent = exp(d * log_l);
        const double terms = log_ratio < 0 ? expm1(d * log_ratio) / first_ratio : d;
        self->unstifled[i] = exp(d * log_g);
        self->trying[i] = lambda * silent;
        self->waiting[i] = c * lambda * terms * (fmax(silent, self->unstifled[i]) / larger);
        self->stifled[i] = 1 - silent - self->waiting[i];
    }
}
