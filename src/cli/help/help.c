#include "help/help.h"

#include <string.h>

enum {
    LINE_WIDTH = 96,
    SUMMARY_COLUMN = 17,
    HELP_COLUMN = 24,
    TEXT_SIZE = 512
};

/* What each command's users need first, in the order in which it is shown. */
static const char *const FIRST_OPTIONS[COMMAND_NONE] = {
    [COMMAND_CURVE] = "beta gamma rho delta theory seed-fraction blocked simulate plot output",
    [COMMAND_THRESHOLD] = "rho delta gamma rs theory blocked simulate plot output",
    [COMMAND_SPECTRUM] = "beta gamma rho delta theory method jacobian plot output",
    [COMMAND_EVOLVE] = "beta gamma rho theory seed-fraction sources times plot output",
    [COMMAND_DESCRIBE] = "classes rho delta layers endpoints direction weights output",
    [COMMAND_PLAN] = "beta target delta block-by gamma theory plot output",
    [COMMAND_RISK] = "beta gamma seed-fraction sources blocked direction plot output",
    [COMMAND_BLOCK] = "beta count target sources block-at keep direction plot output",
    [COMMAND_SIMULATE] = "beta gamma rho delta blocked sources users runs per-run times output",
    [COMMAND_COMPARE] = "users gamma rho delta columns average against allow plot",
    [COMMAND_FIT] = "vary users forecast times bin columns gamma sources plot output",
    [COMMAND_RUN] = "output-dir simulate plot threads quiet",
};

static const char DISTRIBUTIONS[] =
    "  -a SPEC -b SPEC       degrees: poisson:10, regular:4, powerlaw:alpha=2:3:0.5,mean=10, or -b "
    "same\n"
    "  --degrees FILE        a table of k_A, k_B and, optionally, a count or probability\n";
static const char GRAPHS[] =
    "  --edges-a FILE        a graph file for layer A, and --edges-b FILE for layer B\n"
    "  --network FILE        a multiplex file; --layers X,Y picks two of its layers\n";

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

static bool is_offered(command_id command, option_id option)
{
    return command == COMMAND_RUN || (!option_has(option, TRAIT_KEY_ONLY) &&
                                      (command == COMMAND_NONE || command_takes(command, option)));
}

static void write_all_options(FILE *stream, command_id command)
{
    const char *heading = NULL;
    for (size_t i = 0; i < option_count; i++) {
        const option_id option = LISTED[i];
        heading = OPTIONS[option].heading ? OPTIONS[option].heading : heading;
        if (is_offered(command, option)) {
            if (heading != NULL) {
                fprintf(stream, "\n%s:\n", heading);
                heading = NULL;
            }
            write_option(stream, option);
        }
    }
    for (const topic_entry *topic = TOPICS; topic->title != NULL; topic++) {
        fprintf(stream, "\n%s:\n", topic->title);
        write_wrapped(stream, 0, 2, topic->text);
    }
}

/* The options of a plot wait behind --plot, and a layer's numbers behind its SPEC. */
static void write_other_names(FILE *stream, command_id command, const bool *is_shown)
{
    char names[4 * TEXT_SIZE] = "";
    for (size_t i = 0; i < option_count; i++) {
        const option_id option = LISTED[i];
        if (is_offered(command, option) && !is_shown[option] && option_layer_number(option) < 0 &&
            !option_has(option, TRAIT_SOURCE | TRAIT_PLOT | TRAIT_NO_KEY)) {
            const size_t length = strlen(names);
            snprintf(names + length, sizeof names - length, "--%s ", OPTIONS[option].name);
        }
    }
    write_wrapped(stream, 0, 2, names);
}

static void write_first_options(FILE *stream, command_id command)
{
    if (command != COMMAND_RUN) {
        const bool needs_graph = command == COMMAND_BLOCK;
        fprintf(stream, "\nThe network is one of these, and layer B may be left out:\n%s%s",
                needs_graph ? "" : DISTRIBUTIONS, GRAPHS);
    }
    fputs("\nThe main options (a LIST is 0.2, or 0,0.2,0.5, or START:STOP:STEP):\n", stream);
    bool is_shown[MAX_OPTIONS] = {false};
    for (const char *name = FIRST_OPTIONS[command]; *name != '\0'; name += strspn(name, " ")) {
        const size_t length = strcspn(name, " ");
        for (option_id option = 0; option < option_count; option++) {
            if (strncmp(OPTIONS[option].name, name, length) == 0 &&
                OPTIONS[option].name[length] == '\0') {
                write_option(stream, option);
                is_shown[option] = true;
            }
        }
        name += length;
    }
    fprintf(stream, "\n'disr %s --help-all' explains every option%s\n", COMMANDS[command].name,
            command == COMMAND_RUN ? " and key." : ", such as:");
    if (command != COMMAND_RUN) {
        write_other_names(stream, command, is_shown);
    }
}

static void write_commands(FILE *stream, const char *heading, size_t first, size_t end)
{
    fprintf(stream, "\n%s:\n", heading);
    for (size_t i = first; i < end; i++) {
        const command_entry *entry = &COMMANDS[COMMAND_ORDER[i]];
        const int column =
            fprintf(stream, "  %s %s", entry->name, entry->operand ? entry->operand : "");
        write_wrapped(stream, column, SUMMARY_COLUMN, entry->summary);
    }
}

static void write_overview(FILE *stream)
{
    fputs("Usage: disr COMMAND [OPTION]...\n\n", stream);
    write_wrapped(stream, 0, 0, PROGRAM_DETAILS);
    fputs("\nExamples:\n", stream);
    for (size_t i = 0; i < MAIN_COMMANDS; i++) {
        const command_entry *entry = &COMMANDS[COMMAND_ORDER[i]];
        fprintf(stream, "  disr %s %s\n", entry->name, entry->example);
    }
    write_commands(stream, "The main commands", 0, MAIN_COMMANDS);
    write_commands(stream, "The others", MAIN_COMMANDS, COMMAND_NONE);
    fputs("\n'disr COMMAND --help' explains a command and its main options on one screen.\n"
          "'disr --help-all' explains every option, as the manual page does.\n",
          stream);
}

static void write_command(FILE *stream, const command_entry *entry)
{
    fprintf(stream, "Usage: disr %s%s%s [OPTION]...\n\n", entry->name, entry->operand ? " " : "",
            entry->operand ? entry->operand : "");
    write_wrapped(stream, 0, 0, entry->details);
    fprintf(stream, "\nExample:\n  disr %s %s\n", entry->name, entry->example);
}

void help_write(FILE *stream, command_id command, bool whole)
{
    if (command == COMMAND_NONE) {
        write_overview(stream);
    } else {
        write_command(stream, &COMMANDS[command]);
    }
    if (whole) {
        write_all_options(stream, command);
    } else if (command != COMMAND_NONE) {
        write_first_options(stream, command);
    }
}
