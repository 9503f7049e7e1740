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

disr_status disr_ages_cover(disr_ages *ages, double horizon, size_t *count, disr_error *error)
{
    for (; ages->count < DISR_SINGLE_AGES; ages->count++) {
        ages->age[ages->count] = (double)ages->count;
        ages->weight[ages->count] = 1;
    }
    *count = (size_t)fmin(DISR_SINGLE_AGES, horizon + 1);
    for (int panel = 0; ldexp(DISR_SINGLE_AGES, panel) <= horizon; panel++) {
        if (*count == DISR_MAX_AGES) {
            return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                             "spreaders last too long to sum over their ages; raise beta or gamma");
        }
        if (*count == ages->count) {
            DISR_TRY(add_panel(ages, ldexp(DISR_SINGLE_AGES, panel), error));
        }
        *count += DISR_AGES_PER_PANEL;
    }
    return DISR_OK;
}
