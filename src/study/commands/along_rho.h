/* R(∞) at one β for a long list of ρ, interpolated. */
#ifndef DISR_STUDY_ALONG_RHO_H
#define DISR_STUDY_ALONG_RHO_H

#include "study/sweep.h"

/* Whether the study has few enough β and enough ρ, and blocks smoothly in ρ. */
bool disr_suits_rho(const disr_study *study);

/* Case `index` with each ρ of the list in place of its own. `p_outbreak` may be NULL. */
disr_status disr_solve_along_rho(const disr_study *study, size_t index, double beta, double *r_inf,
                                 double *p_outbreak, const disr_progress *progress,
                                 disr_error *error);

#endif
