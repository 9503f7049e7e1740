/* Running the exact theory to its end, panel by panel. */
#ifndef DISR_THEORY_EXACT_SMOOTH_RUN_H
#define DISR_THEORY_EXACT_SMOOTH_RUN_H

#include "theory/course.h"
#include "theory/exact/volterra.h"

/* R(∞), from the rise if there is one. `relaxation` is that of disr_relaxation. */
disr_status disr_smooth_final_size(disr_volterra *flow, const disr_setting *setting,
                                   const disr_rise *rise, double relaxation, double *r_inf,
                                   disr_error *error);

/* As a theory's `follow`. */
disr_status disr_smooth_follow(disr_volterra *flow, const disr_setting *setting,
                               disr_course *course, double *end, disr_error *error);

#endif
