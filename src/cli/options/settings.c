#include "options/settings.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

void settings_put(settings *self, option_id option, const char *text, const char *place)
{
    char *new_text = text_copy(text);
    char *new_place = text_copy(place);
    settings_drop(self, option);
    self->text[option] = new_text;
    self->place[option] = new_place;
}

void settings_drop(settings *self, option_id option)
{
    free(self->text[option]);
    free(self->place[option]);
    self->text[option] = self->place[option] = NULL;
}

void settings_free(settings *self)
{
    for (option_id option = 0; option < option_count; option++) {
        settings_drop(self, option);
    }
    free(self->section);
    self->section = NULL;
}

static bool suits_network(option_id option, network_kind kind)
{
    const unsigned networks = OPTIONS[option].networks;
    return networks == 0 || kind == NETWORK_NONE || (networks & BIT(kind)) != 0;
}

/* Whether one of the formulas of A and B gives this option's number. Only kmax may be left out. */
static bool is_in_formula(const char *const formulas[2], option_id option)
{
    const int number = option_layer_number(option);
    const char *formula = number >= 0 ? formulas[number / DISR_LAYER_NUMBERS] : NULL;
    return formula != NULL &&
           (number % DISR_LAYER_NUMBERS != DISR_LAYER_KMAX || strstr(formula, "kmax") != NULL);
}

void settings_inherit(settings *self, const settings *lower)
{
    const network_kind kind = settings_network(self);
    const bool has_rates = self->text[OPTION_BETA] != NULL || self->text[OPTION_LAMBDA] != NULL;
    const char *const formulas[2] = {self->text[OPTION_LAYER_A], self->text[OPTION_LAYER_B]};
    for (option_id option = 0; option < option_count; option++) {
        const bool is_rate = option == OPTION_BETA || option == OPTION_LAMBDA;
        if (lower->text[option] != NULL && self->text[option] == NULL &&
            suits_network(option, kind) && !(is_rate && has_rates) &&
            !is_in_formula(formulas, option)) {
            settings_put(self, option, lower->text[option], lower->place[option]);
        }
    }
}

bool settings_has(const settings *self, option_id option)
{
    const char *text = self->text[option];
    return OPTIONS[option].value == NULL ? text_equal(text, FLAG_ON) : text != NULL;
}

const char *settings_text(const settings *self, option_id option)
{
    return self->text[option] ? self->text[option] : OPTIONS[option].fallback;
}

static const char *settings_place(const settings *self, option_id option)
{
    return self->place[option] ? self->place[option] : OPTIONS[option].name;
}

const char *option_input_path(option_id option, const char *text)
{
    static const char table[] = "table:";
    if (text != NULL && option_has(option, TRAIT_READS_TABLE) &&
        strncasecmp(text, table, strlen(table)) == 0) {
        return text + strlen(table);
    }
    return option_has(option, TRAIT_READS) ? text : NULL;
}

network_kind settings_network(const settings *self)
{
    for (network_kind kind = 0; kind < NETWORK_NONE; kind++) {
        for (option_id option = 0; option < option_count; option++) {
            if (self->text[option] != NULL && option_has(option, TRAIT_SOURCE) &&
                suits_network(option, kind)) {
                return kind;
            }
        }
    }
    return NETWORK_NONE;
}

static bool lacks_layer_b(const settings *self)
{
    const char *layers = self->text[OPTION_LAYERS];
    return (self->text[OPTION_LAYER_A] != NULL && self->text[OPTION_LAYER_B] == NULL) ||
           (self->text[OPTION_EDGES_A] != NULL && self->text[OPTION_EDGES_B] == NULL) ||
           (layers != NULL && strchr(layers, ',') == NULL);
}

/* Whether a word for either layer is a choice other than the first. The reader refuses the rest. */
static bool departs_from_plain(const settings *self, option_id option)
{
    char *words = self->text[option] != NULL ? text_copy(self->text[option]) : NULL;
    bool departs = false;
    for (char *rest = words; rest != NULL;) {
        unsigned position = 0;
        departs |= disr_parse_choice(text_next_field(&rest, ','), OPTIONS[option].value, &position,
                                     NULL) == DISR_OK &&
                   position > 0;
    }
    free(words);
    return departs;
}

/* With --simulate, the size and the runs are those of a study of their own. */
static bool is_for_study(const settings *self, option_id option)
{
    return (OPTIONS[option].study_commands & BIT(self->command)) != 0 &&
           !(option == OPTION_USERS && settings_has(self, OPTION_SIMULATE));
}

disr_study *settings_study(const settings *self, disr_study_setup setup)
{
    const network_kind kind = settings_network(self);
    setup.command = (disr_command)self->command;
    setup.network = kind == NETWORK_LAYERS    ? DISR_NETWORK_LAYERS
                    : kind == NETWORK_DEGREES ? DISR_NETWORK_DEGREES
                                              : DISR_NETWORK_GRAPH;
    setup.lacks_layer_b = lacks_layer_b(self);
    setup.is_directed = departs_from_plain(self, OPTION_DIRECTION);
    setup.is_weighted = departs_from_plain(self, OPTION_WEIGHTS);
    disr_study *study;
    disr_status status = disr_study_new(&setup, &study, NULL);
    for (option_id option = 0; option < option_count && status == DISR_OK; option++) {
        if (self->text[option] != NULL && is_for_study(self, option)) {
            status = disr_study_set(study, OPTIONS[option].name, self->text[option],
                                    self->place[option], NULL);
        }
    }
    return require_memory(status == DISR_OK ? study : NULL); /* nothing else can fail */
}

static bool reads_a_file(const settings *self)
{
    for (option_id option = 0; option < option_count; option++) {
        if (option_input_path(option, self->text[option]) != NULL) {
            return true;
        }
    }
    return false;
}

static const char *objection_of_study(const settings *self, option_id option)
{
    disr_study *study = settings_study(self, (disr_study_setup)DISR_STUDY_SETUP_INIT);
    const char *objection = disr_study_objection(study, OPTIONS[option].name);
    disr_study_free(study);
    return objection;
}

const char *settings_conflict(const settings *self, option_id option)
{
    static const char *const other_network[NETWORK_NONE + 1] = {
        [NETWORK_LAYERS] = "does not go with a network from -a and -b",
        [NETWORK_DEGREES] = "does not go with a network from --degrees",
        [NETWORK_EDGES] = "does not go with a network from --edges-a and --edges-b",
        [NETWORK_MULTIPLEX] = "does not go with a network from --network",
    };
    const network_kind kind = settings_network(self);
    if (!command_takes(self->command, option)) {
        return objection_of_study(self, option);
    }
    if (!suits_network(option, kind)) {
        return other_network[kind];
    }
    if (is_for_study(self, option) &&
        (kind != NETWORK_NONE || OPTIONS[option].group != GROUP_NETWORK)) {
        return objection_of_study(self, option);
    }
    if (option_has(option, TRAIT_SIMULATION) && !settings_has(self, OPTION_SIMULATE)) {
        return "has no effect without --simulate";
    }
    if (option_has(option, TRAIT_PLOT) && !settings_has(self, OPTION_PLOT)) {
        return "has no effect without --plot";
    }
    if ((option == OPTION_INPUT_FORMAT || option == OPTION_ENCODING || option == OPTION_COLUMNS) &&
        kind == NETWORK_LAYERS && !reads_a_file(self)) {
        return "has no effect, because no file is read";
    }
    if (option == OPTION_PLOT && self->command == COMMAND_DESCRIBE &&
        !settings_has(self, OPTION_CLASSES)) {
        return "has no effect without --classes";
    }
    return NULL;
}

outcome settings_check_option(const settings *self, option_id option)
{
    const char *conflict = settings_conflict(self, option);
    if (conflict == NULL) {
        return OUTCOME_DONE;
    }
    return REFUSE("%s %s; leave it out, or see 'disr %s --help'", settings_place(self, option),
                  conflict, COMMANDS[self->command].name);
}
