#include "jobs/network.h"

#include "base/text.h"

#include <stdlib.h>

/* The study makes the layers that have a formula. */
static outcome load_layers(const request *asked, const disr_read_options *options, network *self)
{
    static const option_id sources[] = {OPTION_LAYER_A, OPTION_LAYER_B};
    for (size_t i = 0; i < 2; i++) {
        disr_error error;
        const char *text = asked->given->text[sources[i]];
        if (text != NULL && option_input_path(sources[i], text) == NULL) {
            continue;
        }
        const disr_status status =
            disr_layer_parse(text != NULL ? text : "regular:0", options, &self->layers[i], &error);
        if (status != DISR_OK) {
            return report_status(status, asked->given->place[sources[i]], &error);
        }
    }
    return OUTCOME_DONE;
}

static disr_status load_graph(const request *asked, disr_read_options *options, network *self,
                              disr_error *error)
{
    char *const *text = asked->given->text;
    options->endpoints = text[OPTION_ENDPOINTS];
    options->layers = text[OPTION_LAYERS];
    options->direction = text[OPTION_DIRECTION];
    options->weights = text[OPTION_WEIGHTS];
    options->users = asked->users;
    const disr_status status =
        text[OPTION_NETWORK] != NULL
            ? disr_graph_read_multiplex(text[OPTION_NETWORK], options, &self->graph, error)
            : disr_graph_read_pair(text[OPTION_EDGES_A], text[OPTION_EDGES_B], options,
                                   &self->graph, error);
    return status == DISR_OK ? disr_distribution_from_graph(self->graph, &self->joint, error)
                             : status;
}

static void check_columns(const settings *given)
{
    const network_kind kind = settings_network(given);
    const unsigned inputs[] = {
        kind == NETWORK_LAYERS    ? DISR_INPUT_LAYER
        : kind == NETWORK_DEGREES ? DISR_INPUT_DEGREES
                                  : DISR_INPUT_GRAPH,
        settings_has(given, OPTION_BLOCKED) || settings_has(given, OPTION_SOURCES) ||
                settings_has(given, OPTION_KEEP)
            ? DISR_INPUT_USERS
            : 0,
        settings_has(given, OPTION_FILE) ? DISR_INPUT_OBSERVATIONS : 0,
        settings_has(given, OPTION_SCORES) ? DISR_INPUT_USERS | DISR_INPUT_DEGREES : 0,
    };
    disr_read_check_columns(given->text[OPTION_COLUMNS],
                            inputs[0] | inputs[1] | inputs[2] | inputs[3], report_library_note,
                            NULL);
}

/* In compare and fit, rs, rho and delta are columns of the observations and not of the degrees. */
static const char *network_columns(const settings *given, char kept[DISR_MESSAGE_SIZE])
{
    if (!settings_has(given, OPTION_FILE) || !settings_has(given, OPTION_COLUMNS) ||
        settings_network(given) != NETWORK_DEGREES) {
        return given->text[OPTION_COLUMNS];
    }
    char *copy = text_copy(given->text[OPTION_COLUMNS]);
    for (char *rest = copy; rest != NULL;) {
        const char *item = text_next_field(&rest, ',');
        if (text_starts_with(item, "k_") || text_starts_with(item, "weight")) {
            text_add_item(kept, DISR_MESSAGE_SIZE, "%s", item);
        }
    }
    free(copy);
    return *kept != '\0' ? kept : NULL;
}

outcome network_load(const request *asked, network *self)
{
    const settings *given = asked->given;
    disr_read_options options = DISR_READ_OPTIONS_INIT;
    options.encoding = given->text[OPTION_ENCODING];
    options.input_format = given->text[OPTION_INPUT_FORMAT];
    char columns[DISR_MESSAGE_SIZE] = "";
    options.columns = network_columns(given, columns);
    check_columns(given);
    options.note = report_library_note;
    *self = (network){.is_loaded = true};
    const network_kind kind = settings_network(given);
    if (kind == NETWORK_LAYERS) {
        return load_layers(asked, &options, self);
    }
    disr_error error;
    const disr_status status =
        kind == NETWORK_DEGREES
            ? disr_distribution_read(given->text[OPTION_DEGREES], &options, &self->joint, &error)
            : load_graph(asked, &options, self, &error);
    return report_status(status, NULL, &error);
}

outcome network_label(network *self)
{
    disr_error error;
    return self->labels != NULL
               ? OUTCOME_DONE
               : report_status(disr_graph_labels(self->graph, &self->labels, &error), NULL, &error);
}

outcome network_read_users(network *self, const request *asked, option_id option, uint32_t **users,
                           size_t *count)
{
    const char *path = asked->given->text[option];
    const outcome labelled = path != NULL ? network_label(self) : OUTCOME_DONE;
    if (path == NULL || labelled != OUTCOME_DONE) {
        return labelled;
    }
    /* --encoding is for the network's files; a list may well be our own output, in UTF-8. */
    disr_read_options options = DISR_READ_OPTIONS_INIT;
    options.columns = asked->given->text[OPTION_COLUMNS];
    options.note = report_library_note;
    disr_error error;
    const char *encoding = asked->given->text[OPTION_ENCODING];
    disr_status status = DISR_ERROR_INPUT;
    /* Nobody is skipped as unknown before both encodings were tried. */
    for (int skips = option == OPTION_SOURCES && encoding == NULL;
         skips <= (option == OPTION_SOURCES); skips++) {
        for (int is_encoded = 0; is_encoded <= (encoding != NULL) && status == DISR_ERROR_INPUT;
             is_encoded++) {
            options.skips_unknown = skips;
            options.encoding = is_encoded ? encoding : NULL;
            status = disr_user_list_read(path, &options, self->labels, users, count, &error);
        }
    }
    if (status == DISR_OK && *count == 0 && option == OPTION_SOURCES) {
        return REFUSE("%s: %s lists no user; name at least one", asked->given->place[option], path);
    }
    if (status == DISR_OK && *count == 0) {
        report_warning("%s: %s lists no user", asked->given->place[option], path);
    }
    return report_status(status, asked->given->place[option], &error);
}

outcome network_read_scores(network *self, const request *asked, disr_scores **scores)
{
    const settings *given = asked->given;
    const outcome labelled = self->graph != NULL ? network_label(self) : OUTCOME_DONE;
    if (labelled != OUTCOME_DONE) {
        return labelled;
    }
    /* With --degrees, the roles k_a and k_b of --columns are meant for that table. */
    disr_read_options options = DISR_READ_OPTIONS_INIT;
    options.columns = settings_has(given, OPTION_DEGREES) ? NULL : given->text[OPTION_COLUMNS];
    options.note = report_library_note;
    options.encoding = given->text[OPTION_ENCODING];
    disr_error error;
    const disr_status status =
        disr_scores_read(given->text[OPTION_SCORES], &options, self->labels, scores, &error);
    return report_status(status, given->place[OPTION_SCORES], &error);
}

void network_free(network *self)
{
    disr_layer_free(self->layers[0]);
    disr_layer_free(self->layers[1]);
    disr_graph_free(self->graph);
    disr_labels_free(self->labels);
    disr_distribution_free(self->joint);
    *self = (network){0};
}

bool network_same_source(const settings *first, const settings *second)
{
    for (option_id option = 0; option < option_count; option++) {
        if (OPTIONS[option].group == GROUP_NETWORK && OPTIONS[option].column == DISR_COLUMN_NONE &&
            !text_equal(first->text[option], second->text[option])) {
            return false;
        }
    }
    return first->text[OPTION_COLUMNS] == NULL ||
           settings_has(first, OPTION_FILE) == settings_has(second, OPTION_FILE);
}
