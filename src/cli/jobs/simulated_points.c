#include "jobs/simulated_points.h"

#include "base/memory.h"
#include "base/text.h"
#include "output/file.h"

#include <stdlib.h>

static void derive_settings(const settings *theory, settings *given)
{
    *given = (settings){.command = COMMAND_SIMULATE};
    for (option_id option = 0; option < option_count; option++) {
        if (theory->text[option] != NULL && OPTIONS[option].group <= GROUP_METHOD &&
            command_takes(COMMAND_SIMULATE, option)) {
            settings_put(given, option, theory->text[option], theory->place[option]);
        }
    }
    if (theory->command == COMMAND_THRESHOLD) {
        settings_put(given, OPTION_VARIABILITY_PEAK, FLAG_ON, theory->place[OPTION_SIMULATE]);
    }
}

outcome simulated_points_new(const settings *theory, simulated_points **self)
{
    simulated_points *made = *self = allocate(1, sizeof **self);
    const char *output = theory->text[OPTION_OUTPUT];
    if (output != NULL && output_replaces(output)) {
        made->path =
            text_format("%.*s-simulated.csv", (int)(path_extension(output) - output), output);
    } else if (!settings_has(theory, OPTION_PLOT)) {
        return REFUSE("%s: the simulated points would go nowhere; add --plot FILE or -o FILE, or "
                      "use 'disr simulate'",
                      theory->place[OPTION_SIMULATE]);
    }
    uint64_t points = 0;
    if (read_whole(theory, OPTION_SIMULATED_POINTS, 2, DISR_MAX_POINTS, &points) != OUTCOME_DONE) {
        return OUTCOME_BAD_INPUT;
    }
    made->points = (size_t)points;
    derive_settings(theory, &made->given);
    return request_parse(&made->given, &made->asked);
}

void simulated_points_free(simulated_points *self)
{
    if (self != NULL) {
        request_free(&self->asked);
        settings_free(&self->given);
        free(self->path);
        free(self);
    }
}
