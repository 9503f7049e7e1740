#include "jobs/companion.h"

#include "base/memory.h"
#include "base/text.h"
#include "commands/task.h"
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
    if (read_whole(theory, OPTION_SIMULATED_POINTS, 2, MAX_POINTS, &points) != OUTCOME_DONE) {
        return OUTCOME_BAD_INPUT;
    }
    made->points = (size_t)points;
    derive_settings(theory, &made->given);
    const task *work = task_for(&made->given);
    const outcome result = request_parse(&made->given, &made->asked);
    return result == OUTCOME_DONE && work->check ? work->check(&made->asked) : result;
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

/* Keeps both ends, and evenly spaced entries between them. */
static void thin(number_list *list, size_t kept)
{
    if (list->count <= kept) {
        return;
    }
    for (size_t i = 0; i < kept; i++) {
        list->values[i] = list->values[(i * (list->count - 1) + (kept - 1) / 2) / (kept - 1)];
    }
    list->count = kept;
}

void companion_choose_points(companion *self, const request *theory)
{
    request *asked = &self->asked;
    for (size_t i = asked->rates.count; i < theory->rates.count; i++) {
        list_append(&asked->rates, theory->rates.values[i]);
    }
    number_list *longest = &asked->rates;
    for (parameter_id i = PARAMETER_DELTA; i >= PARAMETER_RS; i--) {
        longest = asked->lists[i].count > longest->count ? &asked->lists[i] : longest;
    }
    thin(longest, self->points);
}
