/* The bound on the recursion's work, which is counted and not timed, so that results repeat. */
#ifndef DISR_THEORY_EXACT_WORK_H
#define DISR_THEORY_EXACT_WORK_H

#include "theory/exact/recursion.h"

typedef struct {
    double spent;
    double expected;  /* 0 until it has been foreseen */
    double last_step; /* that is needed, or infinity */
    double relaxation;
} disr_work;

/* Counts the recursion's next step and reports progress. DISR_ERROR_ACCURACY: the run would take
 * minutes, which is foreseen within its first tenths of a second. */
disr_status disr_work_charge(disr_work *self, const disr_recursion *recursion, disr_error *error);

#endif
