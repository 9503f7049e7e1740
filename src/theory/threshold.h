#ifndef DISR_THEORY_THRESHOLD_H
#define DISR_THEORY_THRESHOLD_H

#include <math.h>

/* λ_c = γ/(Λ - 1 + γ). A Λ that is 1 but for rounding, as on a ring, has no threshold. */
static inline double disr_paper_lambda_c(double branching, double gamma)
{
    return branching > 1 + 1e-13 ? gamma / (branching - 1 + gamma) : (double)INFINITY;
}

#endif
