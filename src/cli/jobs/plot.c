#include "jobs/plot.h"

#include "base/memory.h"
#include "base/text.h"
#include "plot/device.h"

#include <stdlib.h>

/* Only from one seed does a theory of degrees say anything about single runs, and ebcm never. */
static outcome check_results(const request *asked, const disr_column *results)
{
    const disr_list *seeds = disr_study_values(asked->study, "seed-fraction");
    bool from_one_seed = false;
    for (size_t i = 0; i < seeds->count; i++) {
        from_one_seed |= seeds->values[i] == 0 && !settings_has(asked->given, OPTION_SOURCES);
    }
    const disr_theory_summary theories = request_abilities(asked);
    for (const disr_column *result = results; *result != DISR_COLUMN_NONE; result++) {
        const bool needs_one_seed = *result == DISR_COLUMN_VARIABILITY;
        const bool is_given = *result == DISR_COLUMN_R_INF || *result == DISR_COLUMN_R_INF_A ||
                              *result == DISR_COLUMN_R_INF_B ||
                              disr_column_describe(*result)->role != DISR_ROLE_RESULT ||
                              (from_one_seed && theories.has_outbreaks) ||
                              (!needs_one_seed && theories.has_seeded_outbreaks);
        if (asked->given->command == COMMAND_CURVE && !is_given) {
            return REFUSE("%s: only exact and graph from one seed%s give %s; %s without "
                          "--seed-fraction or --sources",
                          asked->given->place[OPTION_PLOT_Y],
                          needs_one_seed ? "" : ", and graph from several,",
                          disr_column_describe(*result)->name,
                          theories.has_outbreaks ? "ask for it" : "use the exact theory,");
        }
    }
    return OUTCOME_DONE;
}

static outcome check_panels(const request *asked, disr_column by)
{
    size_t values = 0;
    for (option_id option = 0; option < option_count && by != DISR_COLUMN_NONE; option++) {
        if (OPTIONS[option].column == by) {
            const bool is_rate = disr_column_describe(by)->role == DISR_ROLE_RATE;
            values = (is_rate ? request_rates(asked) : request_values(asked, option))->count;
        }
    }
    return values <= DISR_MAX_PANELS ? OUTCOME_DONE
                                     : REFUSE("%s: a plot holds up to %d panels; give fewer values",
                                              asked->given->place[OPTION_PLOT_BY], DISR_MAX_PANELS);
}

/* All that sets a job's results apart, and that no column need show. The caller frees it. */
static char *describe_model(const request *asked)
{
    const disr_model *model = disr_study_model(asked->study);
    char *text = text_format("%d %.17g %d %zu %.17g", (int)model->stifling, model->seed_fraction,
                             model->clusters, (size_t)model->block_at,
                             request_values(asked, OPTION_TARGET)->values[0]);
    for (option_id option = 0; option < option_count; option++) {
        if (option_has(option, TRAIT_SOURCE) || option == OPTION_LAYERS ||
            option == OPTION_DIRECTION || option == OPTION_WEIGHTS || option == OPTION_BLOCKED ||
            option == OPTION_SOURCES || option == OPTION_SCORES) {
            const char *value = asked->given->text[option];
            char *longer = text_format("%s\n%s", text, value != NULL ? value : "");
            free(text);
            text = longer;
        }
    }
    return text;
}

static outcome set(disr_plot *plot, const char *name, const char *text, const char *place)
{
    if (text == NULL) {
        return OUTCOME_DONE;
    }
    disr_error error;
    char *valid = text_copy(text);
    text_mend_utf8(valid);
    const disr_status status = disr_plot_set(plot, name, valid, &error);
    free(valid);
    return report_status(status, place, &error);
}

static outcome set_options(const request *asked, disr_plot *plot)
{
    const settings *given = asked->given;
    char *model = describe_model(asked);
    outcome result =
        outcome_worse(set(plot, "model", model, NULL), set(plot, "job", given->section, NULL));
    free(model);
    if (result == OUTCOME_DONE && settings_has(given, OPTION_LAMBDA)) {
        result = set(plot, "rate", "lambda", NULL);
    }
    for (const char *const *name =
             disr_study_words(asked->study, DISR_COLUMN_BLOCK_BY) + DISR_BLOCK_BY_GIVEN;
         *name != NULL && result == OUTCOME_DONE; name++) {
        result = set(plot, "score", *name, NULL);
    }
    for (option_id option = 0; option < option_count && result == OUTCOME_DONE; option++) {
        if (option_has(option, TRAIT_PLOT)) {
            result = set(plot, OPTIONS[option].name, given->text[option], given->place[option]);
        }
    }
    return result;
}

outcome job_plot_new(const request *asked, disr_plot **plot)
{
    const settings *given = asked->given;
    const disr_study_summary *study = disr_study_describe(asked->study);
    if (device_for(given->text[OPTION_PLOT]) == NULL) {
        return REFUSE("%s: '%s' does not say what kind of picture to draw; end it in .svg, .png, "
                      ".pdf or .gp, or give '" PLOT_IN_TERMINAL "'",
                      given->place[OPTION_PLOT], given->text[OPTION_PLOT]);
    }
    if (study->cases * request_rates(asked)->count > DISR_MAX_PLOTTED_ROWS) {
        return REFUSE("%s: a plot holds up to %d points; take larger steps, or leave the plot out",
                      given->place[OPTION_PLOT], DISR_MAX_PLOTTED_ROWS);
    }
    const char *names[DISR_COLUMN_COUNT] = {NULL};
    size_t count = 0;
    for (; study->columns[count] != DISR_COLUMN_NONE; count++) {
        names[count] = disr_column_describe(study->columns[count])->name;
    }
    if (disr_plot_new(count, names, plot, NULL) != DISR_OK) {
        require_memory(NULL);
    }
    const disr_plot_summary *chosen = disr_plot_describe(*plot);
    outcome result = set_options(asked, *plot);
    result = result == OUTCOME_DONE ? check_panels(asked, chosen->by) : result;
    return result == OUTCOME_DONE ? check_results(asked, chosen->results) : result;
}
