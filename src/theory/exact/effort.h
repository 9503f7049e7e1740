/* The bound on the recursion's work, which is counted and not timed, so that results repeat. */
#ifndef DISR_THEORY_EXACT_EFFORT_H
#define DISR_THEORY_EXACT_EFFORT_H

#include "theory/exact/recursion.h"

typedef struct {
    double spent;
    double expected;      /* 0 until it has been foreseen */
    double last_step;     /* that is needed, or infinity */
    double handover_step; /* by which panels should have taken over, or infinity */
    double relaxation;
} disr_effort;

/* Counts the recursion's next step and reports progress. DISR_ERROR_ACCURACY: the run would take
 * minutes, which is foreseen within its first tenths of a second. */
disr_status disr_effort_charge(disr_effort *self, const disr_recursion *recursion,
                               disr_error *error);

/* DISR_ERROR_ACCURACY: panels have found G at too many points. */
disr_status disr_effort_check_points(const disr_grid *grid, double points, disr_error *error);

#endif
