#include "help/help.h"

#include <string.h>

enum {
    LINE_WIDTH = 80,
    SUMMARY_COLUMN = 17,
    HELP_COLUMN = 26,
    TEXT_SIZE = 512,
    MOST_OWNERS = 4 /* an option that more commands take is a shared one */
};

/* Continues a line that is `column` characters long, and wraps the text at `indent`. */
static void write_wrapped(FILE *stream, int column, int indent, const char *text)
{
    if (column > 0 && column + 2 > indent) {
        fputc('\n', stream);
        column = 0;
    }
    while (*text != '\0') {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            fputc('\n', stream);
            column = 0;
        }
        column +=
            fprintf(stream, "%*s%.*s", column > indent ? 1 : indent - column, "", length, text);
        text += length + (text[length] == ' ');
    }
    fputc('\n', stream);
}

static void write_option(FILE *stream, option_id option)
{
    const option_entry *entry = &OPTIONS[option];
    int column = entry->letter ? fprintf(stream, "  -%c, ", entry->letter) : fprintf(stream, "  ");
    column += fprintf(stream, "%s%s", option_has(option, TRAIT_KEY_ONLY) ? "" : "--", entry->name);
    if (entry->value != NULL) {
        column += fprintf(stream, " %s", entry->value);
    }
    char text[TEXT_SIZE];
    if (entry->fallback != NULL) {
        snprintf(text, sizeof text, "%s (default %s)", entry->help, entry->fallback);
    }
    write_wrapped(stream, column, HELP_COLUMN, entry->fallback ? text : entry->help);
}

/* A command's help has its own options, then the shared ones that pose the question, and then the
 * names of the rest. */
typedef enum {
    RANK_OWN,
    RANK_SHARED,
    RANK_NAMED,
    RANK_ABSENT
} option_rank;

static option_rank rank_of(command_id command, option_id option)
{
    if (command != COMMAND_RUN && option_has(option, TRAIT_KEY_ONLY)) {
        return RANK_ABSENT;
    }
    if (command == COMMAND_NONE) {
        return RANK_SHARED;
    }
    if (!command_takes(command, option)) {
        return RANK_ABSENT;
    }
    const unsigned takers = OPTIONS[option].commands;
    if ((takers & BIT(command)) != 0 && __builtin_popcount(takers) <= MOST_OWNERS) {
        return RANK_OWN;
    }
    const bool is_model = option >= OPTION_THEORY && option < OPTION_SIMULATE;
    return command == COMMAND_RUN || is_model || option_has(option, TRAIT_SOURCE) ? RANK_SHARED
                                                                                  : RANK_NAMED;
}

static void write_options(FILE *stream, command_id command, option_rank rank)
{
    const char *heading = "Its own options";
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        heading = OPTIONS[option].heading && rank != RANK_OWN ? OPTIONS[option].heading : heading;
        if (rank_of(command, option) == rank) {
            if (heading != NULL) {
                fprintf(stream, "\n%s:\n", heading);
                heading = NULL;
            }
            write_option(stream, option);
        }
    }
}

static void write_names(FILE *stream, command_id command)
{
    char names[4 * TEXT_SIZE] = "";
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        if (rank_of(command, option) == RANK_NAMED) {
            const size_t length = strlen(names);
            snprintf(names + length, sizeof names - length, "--%s ", OPTIONS[option].name);
        }
    }
    fputs("\nMore, which 'disr --help' explains along with theories and lists:\n", stream);
    write_wrapped(stream, 0, 2, names);
}

static void write_overview(FILE *stream)
{
    fputs("Usage: disr COMMAND [OPTION]...\n\n", stream);
    write_wrapped(stream, 0, 0, PROGRAM_DETAILS);
    fprintf(stream, "\nExample:\n  disr curve %s\n\nCommands:\n", COMMANDS[COMMAND_CURVE].example);
    for (command_id command = 0; command < COMMAND_NONE; command++) {
        const command_entry *entry = &COMMANDS[command];
        const int column =
            fprintf(stream, "  %s %s", entry->name, entry->operand ? entry->operand : "");
        write_wrapped(stream, column, SUMMARY_COLUMN, entry->summary);
    }
    fputs("\n'disr COMMAND --help' explains a command, with its own options first.\n", stream);
}

static void write_command(FILE *stream, const command_entry *entry)
{
    fprintf(stream, "Usage: disr %s%s%s [OPTION]...\n\n", entry->name, entry->operand ? " " : "",
            entry->operand ? entry->operand : "");
    write_wrapped(stream, 0, 0, entry->details);
    fprintf(stream, "\nExample:\n  disr %s %s\n", entry->name, entry->example);
}

void help_write(FILE *stream, command_id command)
{
    if (command == COMMAND_NONE) {
        write_overview(stream);
    } else {
        write_command(stream, &COMMANDS[command]);
    }
    write_options(stream, command, RANK_OWN);
    write_options(stream, command, RANK_SHARED);
    if (command < COMMAND_RUN) {
        write_names(stream, command);
        return;
    }
    for (const topic_entry *topic = TOPICS; topic->title != NULL; topic++) {
        fprintf(stream, "\n%s:\n", topic->title);
        write_wrapped(stream, 0, 2, topic->text);
    }
}
