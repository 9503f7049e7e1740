#include "options/names.h"

#include "base/text.h"

#include <ctype.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const size_t FAR = SIZE_MAX;

/* What the literature and other programs call some options. */
static const char *const OTHER_NAMES[][2] = {
    {"overlap", "shared-users"},  {"correlation", "rs"},      {"nodes", "users"},
    {"epsilon", "seed-fraction"}, {"seeds", "seed-fraction"}, {"recovery", "forget"},
    {"trials", "runs"},           {"samples", "runs"},        {"jobs", "threads"},
    {"peak", "variability-peak"},
};

static size_t smaller(size_t first, size_t second)
{
    return first < second ? first : second;
}

/* The fewest edits that turn one word into the other, ignoring case (Damerau and Levenshtein). */
static size_t count_edits(const char *first, const char *second)
{
    enum {
        LONGEST = 32 /* no name is longer, so the rest of a word makes no difference */
    };
    const size_t rows = strnlen(first, LONGEST);
    const size_t columns = strnlen(second, LONGEST);
    size_t edits[LONGEST + 1][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = i + j;
                continue;
            }
            const bool same =
                tolower((unsigned char)first[i - 1]) == tolower((unsigned char)second[j - 1]);
            edits[i][j] =
                smaller(edits[i - 1][j - 1] + !same, smaller(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && first[i - 1] == second[j - 2] && first[i - 2] == second[j - 1]) {
                edits[i][j] = smaller(edits[i][j], edits[i - 2][j - 2] + 1);
            }
        }
    }
    return edits[rows][columns];
}

/* 0 for the name itself. Another name for it, or its start, is closer than any slip of the fingers,
 * and there may be one slip in four letters. */
static size_t miss(const char *typed, const char *name)
{
    const size_t edits = count_edits(typed, name), length = strlen(typed);
    if (edits == 0) {
        return 0;
    }
    for (size_t i = 0; i < sizeof OTHER_NAMES / sizeof *OTHER_NAMES; i++) {
        if (strcasecmp(typed, OTHER_NAMES[i][0]) == 0 && text_equal(name, OTHER_NAMES[i][1])) {
            return 1;
        }
    }
    if (length > 2 && text_starts_with(name, typed)) {
        return 2;
    }
    return 4 * edits <= length + 1 ? 2 + edits : FAR;
}

outcome find_command(const char *name, const char *place, command_id *command)
{
    size_t least = FAR;
    *command = COMMAND_CURVE;
    for (command_id candidate = 0; candidate < COMMAND_NONE; candidate++) {
        const size_t distance = miss(name, COMMANDS[candidate].name);
        if (distance < least) {
            least = distance;
            *command = candidate;
        }
    }
    if (least == 0) {
        return OUTCOME_DONE;
    }
    char suggestion[64] = "";
    if (least != FAR) {
        snprintf(suggestion, sizeof suggestion, "did you mean '%s'? ", COMMANDS[*command].name);
    }
    return REFUSE("%s%sunknown command '%s'; %s'disr --help' lists them all", place ? place : "",
                  place ? ": " : "", name, suggestion);
}

outcome find_option(const char *name, const char *place, option_id *option)
{
    size_t least = FAR;
    *option = OPTION_HELP;
    for (option_id candidate = 0; candidate < option_count; candidate++) {
        const bool is_letter =
            strlen(name) == 1 && tolower((unsigned char)name[0]) == OPTIONS[candidate].letter;
        const size_t distance = is_letter ? 0 : miss(name, OPTIONS[candidate].name);
        if (distance < least && !option_has(candidate, place ? TRAIT_NO_KEY : TRAIT_KEY_ONLY)) {
            least = distance;
            *option = candidate;
        }
    }
    const char *nearest = OPTIONS[*option].name, *dashes = strlen(name) == 1 ? "-" : "--";
    if (least == 0) {
        return OUTCOME_DONE;
    }
    if (place != NULL) {
        return least != FAR
                   ? REFUSE("%s: unknown key '%s'; did you mean '%s'?", place, name, nearest)
                   : REFUSE("%s: unknown key '%s'; 'disr run --help-all' lists them all", place,
                            name);
    }
    return least != FAR
               ? REFUSE("unknown option %s%s; did you mean --%s?", dashes, name, nearest)
               : REFUSE("unknown option %s%s; 'disr --help-all' lists them all", dashes, name);
}
