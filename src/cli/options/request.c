#include "options/request.h"

static outcome check_combination(const settings *given)
{
    const network_kind kind = settings_network(given);
    for (option_id option = 0; option < option_count; option++) {
        if (given->text[option] != NULL && settings_check_option(given, option) != OUTCOME_DONE) {
            return OUTCOME_BAD_INPUT;
        }
    }
    if (kind == NETWORK_NONE) {
        return REFUSE("no network is given; use -a SPEC -b SPEC (as in -a poisson:10 -b "
                      "poisson:10), --degrees FILE, --edges-a FILE --edges-b FILE, or --network "
                      "FILE");
    }
    const option_id layer_a = kind == NETWORK_LAYERS ? OPTION_LAYER_A : OPTION_EDGES_A;
    if ((kind == NETWORK_LAYERS || kind == NETWORK_EDGES) && !settings_has(given, layer_a)) {
        return REFUSE("--%s is missing; a network of one layer has it as layer A",
                      OPTIONS[layer_a].name);
    }
    return OUTCOME_DONE;
}

outcome request_parse(const settings *given, request *self)
{
    *self = (request){.given = given};
    unsigned format = FORMAT_AUTOMATIC;
    uint64_t users = 0;
    if (check_combination(given) || read_choice(given, OPTION_FORMAT, &format) ||
        read_whole(given, OPTION_USERS, 1, DISR_MAX_USERS, &users)) {
        return OUTCOME_BAD_INPUT;
    }
    self->format = (output_format)format;
    self->users = (size_t)users;
    disr_study_setup setup = DISR_STUDY_SETUP_INIT;
    setup.for_plot = settings_has(given, OPTION_PLOT);
    setup.column_limit = DISR_COLUMN_COUNT;
    setup.note = report_library_note;
    setup.progress = progress_report;
    self->study = settings_study(given, setup);
    disr_error error;
    return report_status(disr_study_check(self->study, &error), NULL, &error);
}

outcome request_take_scores(request *self, const disr_scores *scores)
{
    disr_error error;
    const disr_status status = disr_study_set_scores(self->study, scores, &error);
    return report_status(status == DISR_OK ? disr_study_check(self->study, &error) : status, NULL,
                         &error);
}

void request_free(request *self)
{
    disr_study_free(self->study);
}

const disr_list *request_values(const request *self, option_id option)
{
    return disr_study_values(self->study, OPTIONS[option].name);
}

const disr_list *request_rates(const request *self)
{
    return request_values(self,
                          settings_has(self->given, OPTION_LAMBDA) ? OPTION_LAMBDA : OPTION_BETA);
}

disr_theory_summary request_abilities(const request *self)
{
    const disr_list *theories = request_values(self, OPTION_THEORY);
    disr_theory_summary any = {0};
    for (size_t i = 0; i < theories->count; i++) {
        const disr_theory_summary *theory = disr_theory_describe((disr_theory)theories->values[i]);
        any.has_outbreaks |= theory->has_outbreaks;
        any.has_seeded_outbreaks |= theory->has_seeded_outbreaks;
        any.default_tolerance = fmax(any.default_tolerance, theory->default_tolerance);
    }
    return any;
}
