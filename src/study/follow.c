/* Picks the points of a theory at which a simulation is run beside it. */
#include "base/memory.h"
#include "study/commands/course_rows.h"

#include <math.h>
#include <stdlib.h>

/* A threshold takes some twenty simulations. */
enum {
    COURSE_POINTS = 41,
    CURVE_POINTS = 21,
    THRESHOLD_POINTS = 5
};

/* Keeps both ends of the theory's list, and evenly spaced entries between them. */
static disr_status take_over(disr_study *self, const disr_study *theory, disr_option_id option,
                             size_t most, disr_error *error)
{
    const disr_list *list = &theory->given[option].list;
    const size_t kept = list->count < most ? list->count : most;
    if (kept == 0) {
        return DISR_OK;
    }
    double *values = disr_allocate(kept, sizeof *values);
    DISR_CHECK_MEMORY(values, error);
    for (size_t i = 0; i < kept; i++) {
        values[i] =
            list->values[kept > 1 ? (i * (list->count - 1) + (kept - 1) / 2) / (kept - 1) : 0];
    }
    const disr_status status =
        disr_study_set_numbers(self, disr_options[option].shown.name, kept, values, NULL, error);
    free(values);
    return status;
}

/* The same seeds, and unless times were given, even ones up to the end of the theory's course. */
static disr_status follow_course(disr_study *self, const disr_study *theory, size_t points,
                                 disr_error *error)
{
    if (theory->setup.network != DISR_NETWORK_GRAPH &&
        !disr_study_has(theory, OPTION_SEED_FRACTION)) {
        DISR_TRY(disr_study_set_numbers(self, "seed-fraction", 1,
                                        (const double[]){DISR_COURSE_SEED_FRACTION}, NULL, error));
    }
    if (disr_study_has(theory, OPTION_TIMES)) {
        return take_over(self, theory, OPTION_TIMES, points, error);
    }
    const double least = fmax(theory->last_time, 1e-300) / (double)(points - 1);
    const double step = disr_tightest_model(theory, false).time == DISR_TIME_STEPS
                            ? ceil(least)
                            : disr_round_step(least);
    char range[DISR_MESSAGE_SIZE];
    disr_format(range, sizeof range, "0:%.15g:%.15g", step * floor(theory->last_time / step), step);
    return disr_study_set(self, "times", range, NULL, error);
}

disr_status disr_study_follow(disr_study *simulation, const disr_study *theory, size_t points,
                              disr_error *error)
{
    if (theory->setup.command == DISR_COMMAND_EVOLVE) {
        DISR_TRY(follow_course(simulation, theory, points > 1 ? points : COURSE_POINTS, error));
        return disr_study_check(simulation, error);
    }
    if (points == 0) {
        points = theory->setup.command == DISR_COMMAND_THRESHOLD ? THRESHOLD_POINTS : CURVE_POINTS;
    }
    const disr_option_id rate = disr_study_has(theory, OPTION_LAMBDA) ? OPTION_LAMBDA : OPTION_BETA;
    disr_option_id longest = rate;
    for (disr_option_id option = OPTION_COUNT; option-- > 0;) {
        if (disr_option_is_swept(option) && disr_options[option].column.words == NULL &&
            theory->given[option].list.count > theory->given[longest].list.count) {
            longest = option;
        }
    }
    DISR_TRY(take_over(simulation, theory, rate, DISR_MAX_POINTS, error));
    return theory->given[longest].list.count > points
               ? take_over(simulation, theory, longest, points, error)
               : DISR_OK;
}
