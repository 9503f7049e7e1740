/* R(∞) in the exact theory, in bounded time. The recursion slows down without bound as γ, λ or the
 * distance to the threshold goes to 0, but its result is smooth in each, and so is extrapolated. */
#ifndef DISR_THEORY_EXACT_LIMITS_H
#define DISR_THEORY_EXACT_LIMITS_H

#include "theory/exact/run.h"

/* `lambda_c` is the threshold at the setting's γ, or infinity. *estimate is the error of an
 * extrapolation in γ or λ, or 0 if there was none. */
disr_status disr_exact_final_size(disr_exact_run *run, const disr_setting *setting, double lambda_c,
                                  double *r_inf, double *estimate, disr_error *error);

#endif
