#include "options/arguments.h"

#include "base/text.h"
#include "options/names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static outcome take_operand(const char *word, settings *given)
{
    if (given->command == COMMAND_NONE) {
        if (text_equal(word, "help")) {
            settings_put(given, OPTION_HELP, FLAG_ON, word);
            return OUTCOME_DONE;
        }
        return find_command(word, NULL, &given->command);
    }
    const command_entry *command = &COMMANDS[given->command];
    if (command->operand == NULL || settings_has(given, OPTION_FILE)) {
        return REFUSE("unexpected argument '%s'; write lists without spaces, as in 0,0.5, and see "
                      "'disr %s --help'",
                      word, command->name);
    }
    settings_put(given, OPTION_FILE, word, command->operand);
    return OUTCOME_DONE;
}

static outcome store(settings *given, option_id option, const char *value)
{
    const option_entry *entry = &OPTIONS[option];
    char place[64];
    snprintf(place, sizeof place, "--%s", entry->name);
    if (entry->value == NULL) {
        if (value != NULL) {
            return REFUSE("%s takes no value; leave out '%s'", place, value);
        }
        value = FLAG_ON;
    } else if (value == NULL || value[0] == '\0') {
        return REFUSE("%s needs a value, as in %s %s", place, place, entry->value);
    }
    if (given->text[option] != NULL && !text_equal(given->text[option], value)) {
        return REFUSE("%s is given twice, as '%s' and '%s'; give it once", place,
                      given->text[option], value);
    }
    settings_put(given, option, value, place);
    return OUTCOME_DONE;
}

/* Takes "--name VALUE", "--name=VALUE", "-n VALUE" or "-nVALUE", and moves to its last word. */
static outcome take_option(char *const **position, settings *given)
{
    const char *word = **position;
    const bool is_long = word[1] == '-';
    const char *start = word + (is_long ? 2 : 1);
    const size_t length = is_long ? strcspn(start, "=") : 1;
    for (option_id option = 0; option < option_count && !is_long; option++) {
        /* "-beta" is a slip, not -b with the value "eta". */
        if (text_equal(start, OPTIONS[option].name)) {
            return REFUSE("unknown option %s; did you mean -%s?", word, word);
        }
    }
    char *name = text_format("%.*s", (int)length, start);
    option_id option;
    const outcome found = find_option(name, NULL, &option);
    free(name);
    if (found != OUTCOME_DONE) {
        return found;
    }
    const char *value = start[length] == '\0' ? NULL : start + length + (start[length] == '=');
    const char *next = (*position)[1];
    if (value == NULL && OPTIONS[option].value != NULL && next != NULL &&
        !text_starts_with(next, "--")) {
        value = next;
        ++*position;
    }
    return store(given, option, value);
}

outcome arguments_parse(char *const *words, settings *given)
{
    *given = (settings){.command = COMMAND_NONE};
    bool options_ended = false;
    outcome result = OUTCOME_DONE;
    for (; *words != NULL && result == OUTCOME_DONE; words++) {
        const char *word = *words;
        if (options_ended || word[0] != '-' || word[1] == '\0') {
            result = take_operand(word, given);
        } else if (text_equal(word, "--")) {
            options_ended = true;
        } else {
            result = take_option(&words, given);
        }
    }
    return result;
}
