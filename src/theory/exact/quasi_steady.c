#include "theory/exact/quasi_steady.h"

#include "theory/exact/branching.h"

#include <math.h>

/* Shares of the tolerance: for the cohorts that are too old, and for what a polynomial misses. */
static const double AGE_SHARE = 1e-3;
static const double COURSE_AGE_SHARE = 2e-5;
static const double FIT_SHARE = 0.01;

/* Panels are cheaper than steps if the flux changes by less than this share in a window. */
static const double SLOW_CHANGE = 0.4;

/* A run that ends within this many steps is cheaper than any panels. */
static const double FIRST_STEPS = 400;

static const double LEAST_STRIDE = 5;
static const double MOST_AGES = 30000; /* which take 150 MB */

disr_quasi_steady disr_quasi_steady_watch(const disr_recursion *recursion)
{
    const disr_setting *setting = &recursion->setting;
    const double decay = recursion->for_course ? disr_hazard(setting, setting->gamma) +
                                                     disr_hazard(setting, setting->forget)
                                               : disr_link_decay(setting);
    const double share = (recursion->for_course ? COURSE_AGE_SHARE : AGE_SHARE) *
                         disr_grid_rcond(recursion->evaluator.grid);
    const double ages = 1 + ceil(-log(share * fmin(setting->tolerance, 1e-4)) / decay);
    /* An odd stride shows a flux that alternates between the layers. */
    const double odd = 2 * ceil(ages / (2 * DISR_NODES)) + 1;
    const double stride = ages <= MOST_AGES ? fmax(LEAST_STRIDE, odd) : (double)INFINITY;
    return (disr_quasi_steady){
        .ages = ages, .stride = stride, .due = recursion->t + fmax(stride, FIRST_STEPS)};
}

/* The highest difference, scaled to the size of a part that alternates. */
static double roughness(const double flux[DISR_NODES + 1])
{
    double sum = 0, binomial = 1;
    for (int i = 0; i <= DISR_NODES; i++) {
        sum += binomial * flux[i];
        binomial *= (double)(i - DISR_NODES) / (i + 1);
    }
    return ldexp(fabs(sum), -DISR_NODES);
}

static int is_slow(const disr_quasi_steady *self, const disr_recursion *recursion, int x)
{
    const double *flux = self->flux[x];
    const double negligible = FIT_SHARE * fmin(recursion->setting.tolerance, 1e-6) *
                              recursion->passed[x] / disr_quasi_steady_window(self);
    return fabs(flux[DISR_NODES] - flux[0]) <= SLOW_CHANGE * fabs(flux[0]) + negligible &&
           roughness(flux) <= negligible;
}

int disr_quasi_steady_found(disr_quasi_steady *self, const disr_recursion *recursion)
{
    if (recursion->t < self->due) {
        return 0;
    }
    self->due += self->stride;
    for (int x = 0; x < 2; x++) {
        for (int i = 0; i < DISR_NODES; i++) {
            self->flux[x][i] = self->flux[x][i + 1];
        }
        self->flux[x][DISR_NODES] = recursion->flux[x];
    }
    self->samples += self->samples <= DISR_NODES;
    /* A flux that falls fast and is merely negligible ends the run, unless S is still wanted. */
    const double first = self->flux[0][0] + self->flux[1][0];
    const double last = recursion->flux[0] + recursion->flux[1];
    return self->samples > DISR_NODES &&
           (recursion->for_course || last >= (1 - SLOW_CHANGE) * first) &&
           is_slow(self, recursion, 0) && is_slow(self, recursion, 1);
}

/* By Lagrange's formula. */
double disr_quasi_steady_flux(const disr_quasi_steady *self, int layer, double position)
{
    double sum = 0;
    for (int i = 0; i <= DISR_NODES; i++) {
        double term = self->flux[layer][i];
        for (int other = 0; other <= DISR_NODES; other++) {
            term *= other == i ? 1 : (position * DISR_NODES - other) / (i - other);
        }
        sum += term;
    }
    return sum;
}
