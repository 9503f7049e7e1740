#include "jobs/companion.h"

#include "base/memory.h"
#include "base/text.h"
#include "output/file.h"

#include <stdlib.h>

/* The defaults of --simulated-points. A threshold takes some twenty simulations. */
enum {
    CURVE_POINTS = 21,
    THRESHOLD_POINTS = 5
};

static void derive_settings(const settings *theory, settings *given)
{
    *given = (settings){.command = COMMAND_SIMULATE};
    for (option_id option = 0; option < OPTION_PLOT; option++) {
        if (theory->text[option] != NULL && command_takes(COMMAND_SIMULATE, option)) {
            settings_put(given, option, theory->text[option], theory->place[option]);
        }
    }
    if (theory->command == COMMAND_THRESHOLD) {
        settings_put(given, OPTION_VARIABILITY_PEAK, FLAG_ON, theory->place[OPTION_SIMULATE]);
    }
}

outcome companion_new(const settings *theory, companion **self)
{
    companion *made = *self = allocate(1, sizeof **self);
    const char *output = theory->text[OPTION_OUTPUT];
    if (output != NULL && output_replaces(output)) {
        made->path =
            text_format("%.*s-simulated.csv", (int)(path_extension(output) - output), output);
    } else if (!settings_has(theory, OPTION_PLOT)) {
        return REFUSE("%s: the simulated points would go nowhere; add --plot FILE or -o FILE, or "
                      "use 'disr simulate'",
                      theory->place[OPTION_SIMULATE]);
    }
    uint64_t points = theory->command == COMMAND_CURVE ? CURVE_POINTS : THRESHOLD_POINTS;
    if (read_whole(theory, OPTION_SIMULATED_POINTS, 2, DISR_MAX_POINTS, &points) != OUTCOME_DONE) {
        return OUTCOME_BAD_INPUT;
    }
    made->points = (size_t)points;
    derive_settings(theory, &made->given);
    return request_parse(&made->given, &made->asked);
}

void companion_free(companion *self)
{
    if (self != NULL) {
        request_free(&self->asked);
        settings_free(&self->given);
        free(self->path);
        free(self);
    }
}

/* Keeps both ends of the theory's list, and evenly spaced entries between them. */
static void take_over(companion *self, const request *theory, option_id option, size_t most)
{
    const disr_list *list = request_values(theory, option);
    const size_t kept = list->count < most ? list->count : most;
    double *values = allocate(kept, sizeof *values);
    for (size_t i = 0; i < kept; i++) {
        values[i] =
            list->values[kept > 1 ? (i * (list->count - 1) + (kept - 1) / 2) / (kept - 1) : 0];
    }
    if (kept > 0 && disr_study_set_numbers(self->asked.study, OPTIONS[option].name, kept, values,
                                           NULL, NULL) != DISR_OK) {
        require_memory(NULL);
    }
    free(values);
}

void companion_choose_points(companion *self, const request *theory)
{
    static const option_id swept[] = {OPTION_DELTA,  OPTION_RHO,   OPTION_LAYER_RATIO,
                                      OPTION_FORGET, OPTION_GAMMA, OPTION_RS};
    const option_id rate = settings_has(theory->given, OPTION_LAMBDA) ? OPTION_LAMBDA : OPTION_BETA;
    option_id longest = rate;
    for (size_t i = 0; i < COUNT_OF(swept); i++) {
        longest = request_values(theory, swept[i])->count > request_values(theory, longest)->count
                      ? swept[i]
                      : longest;
    }
    take_over(self, theory, rate, DISR_MAX_POINTS);
    if (request_values(theory, longest)->count > self->points) {
        take_over(self, theory, longest, self->points);
    }
}
