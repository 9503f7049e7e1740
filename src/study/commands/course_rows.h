/* The rows of a time course, for evolve and simulate. */
#ifndef DISR_STUDY_COMMANDS_COURSE_ROWS_H
#define DISR_STUDY_COMMANDS_COURSE_ROWS_H

#include "study/sweep.h"

/* From which evolve starts on a distribution, unless it is told. */
#define DISR_COURSE_SEED_FRACTION 1e-4

#define DISR_COURSE_COLUMNS                                                                        \
    DISR_COLUMN_T, DISR_COLUMN_BLOCKED, DISR_COLUMN_IGNORANT, DISR_COLUMN_SPREADER,                \
        DISR_COLUMN_STIFLER, DISR_COLUMN_REACHED, DISR_COLUMN_NEW

/* Checks the times, and that there is a spreading rate. */
disr_status disr_check_course(const disr_study *study, disr_error *error);

/* Moves a row on to the next state. Before the first, its cell `reached` is NaN or 0. */
disr_status disr_emit_state(const disr_case *one, disr_result_row *row, const disr_state *state);

#endif
