#include "theory/ages.h"

#include "base/eigen.h"
#include "base/error.h"

#include <math.h>

/* The rule for the whole numbers from `start` to 2 start - 1, from Gram's polynomials. */
static disr_status add_octave(disr_ages *ages, double start, size_t nodes, disr_error *error)
{
    double *age = ages->age + ages->count;
    double *weight = ages->weight + ages->count;
    double coupling[DISR_AGES_PER_OCTAVE];
    for (size_t i = 0; i < nodes; i++) {
        const double k = (double)i + 1;
        age[i] = (3 * start - 1) / 2;
        coupling[i] = k / 2 * sqrt((start * start - k * k) / (4 * k * k - 1));
    }
    DISR_TRY(disr_gauss_rule(nodes, age, coupling, weight, error));
    for (size_t i = 0; i < nodes; i++) {
        weight[i] *= start;
    }
    ages->count += nodes;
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
    double node[DISR_AGES_PER_OCTAVE], weight[DISR_AGES_PER_OCTAVE];
    DISR_TRY(disr_legendre_rule(DISR_AGES_PER_OCTAVE, node, weight, error));
    ages->count = 0;
    for (double start = 0; start < horizon;) {
        const double width = fmax(start, finest);
        if (ages->count + DISR_AGES_PER_OCTAVE > DISR_MAX_AGES) {
            return fail_for_length(error);
        }
        for (int i = 0; i < DISR_AGES_PER_OCTAVE; i++, ages->count++) {
            ages->age[ages->count] = start + width * node[i];
            ages->weight[ages->count] = width * weight[i];
        }
        start += width;
    }
    return DISR_OK;
}

disr_status disr_ages_cover(disr_ages *ages, double horizon, size_t *count, disr_error *error)
{
    const size_t singles = ages->is_rough ? DISR_ROUGH_SINGLE_AGES : DISR_SINGLE_AGES;
    const size_t nodes = ages->is_rough ? DISR_ROUGH_AGES_PER_OCTAVE : DISR_AGES_PER_OCTAVE;
    for (; ages->count < singles; ages->count++) {
        ages->age[ages->count] = (double)ages->count;
        ages->weight[ages->count] = 1;
    }
    *count = (size_t)fmin((double)singles, horizon + 1);
    for (int octave = 0; ldexp((double)singles, octave) <= horizon; octave++) {
        if (*count == DISR_MAX_AGES) {
            return fail_for_length(error);
        }
        if (*count == ages->count) {
            DISR_TRY(add_octave(ages, ldexp((double)singles, octave), nodes, error));
        }
        *count += nodes;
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
        const double l_to_d = exp(d * log_l);
        const double terms = log_ratio < 0 ? expm1(d * log_ratio) / first_ratio : d;
        self->g_to_d[i] = exp(d * log_g);
        self->lambda_l_to_d[i] = lambda * l_to_d;
        self->m[i] = c * lambda * terms * (fmax(l_to_d, self->g_to_d[i]) / larger);
        self->stifled[i] = 1 - l_to_d - self->m[i];
    }
}
