#include "help/help.h"

#include <string.h>

enum {
    LINE_WIDTH = 80,
    SUMMARY_COLUMN = 17,
    HELP_COLUMN = 26,
    TEXT_SIZE = 512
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

static void write_options(FILE *stream, command_id command)
{
    const char *heading = NULL;
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        heading = OPTIONS[option].heading ? OPTIONS[option].heading : heading;
        const bool applies = command == COMMAND_NONE || command_takes(command, option);
        if (applies && (command == COMMAND_RUN || !option_has(option, TRAIT_KEY_ONLY))) {
            if (heading != NULL) {
                fprintf(stream, "\n%s:\n", heading);
                heading = NULL;
            }
            write_option(stream, option);
        }
    }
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
    fputs("\n'disr COMMAND --help' explains a command, and lists only its options.\n", stream);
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
    write_options(stream, command);
    for (const topic_entry *topic = TOPICS; topic->title != NULL; topic++) {
        fprintf(stream, "\n%s:\n", topic->title);
        write_wrapped(stream, 0, 2, topic->text);
    }
}
