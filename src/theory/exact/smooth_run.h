/* Running the exact theory to its end, panel by panel. */
#ifndef DISR_THEORY_EXACT_SMOOTH_RUN_H
#define DISR_THEORY_EXACT_SMOOTH_RUN_H

#include "theory/course.h"
#include "theory/exact/volterra.h"

/* Both go on from a flow that has been started. `branching` holds the offspring at its setting. */

/* R(∞). `relaxation` is that of disr_relaxation. */
disr_status disr_smooth_final_size(disr_volterra *flow, disr_branching *branching,
                                   double relaxation, double *r_inf, disr_error *error);

/* As a theory's `follow`, for the states from number `done` on. */
disr_status disr_smooth_follow(disr_volterra *flow, disr_branching *branching, disr_course *course,
                               size_t done, double *end, disr_error *error);

#endif
