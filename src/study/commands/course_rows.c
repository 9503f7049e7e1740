#include "study/commands/course_rows.h"

#include <math.h>

disr_status disr_check_course(const disr_study *study, disr_error *error)
{
    const bool simulates_steps = disr_study_only_simulates(study) &&
                                 disr_tightest_model(study, false).time == DISR_TIME_STEPS;
    const disr_list *times = &study->given[OPTION_TIMES].list;
    for (size_t i = 0; i < times->count; i++) {
        const double time = times->values[i];
        if (time < 0 || isinf(time) || (i > 0 && time <= times->values[i - 1])) {
            return DISR_REFUSE(study, OPTION_TIMES, error,
                               "%g is out of place; give finite times that rise from 0 or later",
                               time);
        }
        if (simulates_steps && time != floor(time)) {
            return DISR_REFUSE(study, OPTION_TIMES, error,
                               "the simulation moves in whole steps, and %.15g is none; give whole "
                               "numbers, or use ⟦--time continuous⟧",
                               time);
        }
    }
    return disr_require_rates(study, error);
}

disr_status disr_emit_state(const disr_case *one, disr_result_row *row, const disr_state *state)
{
    const double before = fmax(0, row->cell[DISR_COLUMN_REACHED]);
    row->cell[DISR_COLUMN_T] = state->t;
    row->cell[DISR_COLUMN_BLOCKED] = state->blocked;
    row->cell[DISR_COLUMN_IGNORANT] = state->ignorant;
    row->cell[DISR_COLUMN_SPREADER] = state->spreader;
    row->cell[DISR_COLUMN_STIFLER] = state->stifler;
    row->cell[DISR_COLUMN_REACHED] = state->reached;
    row->cell[DISR_COLUMN_NEW] = fmax(0, state->reached - before);
    return disr_case_emit(one, row);
}
