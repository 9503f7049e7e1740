#include "help/help.h"

#include <ctype.h>

/* roff would turn a plain hyphen or quote into a typographic one, which a shell does not take. */
static void write_text(FILE *stream, const char *text)
{
    for (; *text != '\0'; text++) {
        const char *escaped = *text == '-'    ? "\\-"
                              : *text == '\'' ? "\\(aq"
                              : *text == '^'  ? "\\(ha"
                                              : NULL;
        if (escaped != NULL) {
            fputs(escaped, stream);
        } else {
            fputc(*text, stream);
        }
    }
}

static void write_between(FILE *stream, const char *before, const char *text, const char *after)
{
    if (text != NULL) {
        fputs(before, stream);
        write_text(stream, text);
        fputs(after, stream);
    }
}

static void write_command(FILE *stream, const command_entry *entry)
{
    write_between(stream, ".TP\n\\fB", entry->name, "\\fR");
    write_between(stream, " \\fI", entry->operand, "\\fR");
    write_between(stream, "\n", entry->details, "\n.IP\n.EX\n");
    write_between(stream, "disr ", entry->name, " ");
    write_between(stream, "", entry->example, "\n.EE\n");
}

/* Names the commands that take an option, unless all jobs do. */
static void write_takers(FILE *stream, option_id option)
{
    const unsigned jobs = BIT(COMMAND_RUN) - 1;
    if ((OPTIONS[option].commands & jobs) == jobs) {
        return;
    }
    const char *before = "\n.br\nFor ";
    for (command_id command = 0; command < COMMAND_NONE; command++) {
        if (OPTIONS[option].commands & BIT(command)) {
            write_between(stream, before, COMMANDS[command].name, "");
            before = ", ";
        }
    }
    fputc('.', stream);
}

static void write_option(FILE *stream, option_id option)
{
    const option_entry *entry = &OPTIONS[option];
    write_between(stream, ".SS ", entry->heading, "\n");
    fputs(".TP\n", stream);
    if (entry->letter) {
        fprintf(stream, "\\fB\\-%c\\fR, ", entry->letter);
    }
    write_between(stream, option_has(option, TRAIT_KEY_ONLY) ? "\\fB" : "\\fB\\-\\-", entry->name,
                  "\\fR");
    write_between(stream, " \\fI", entry->value, "\\fR");
    write_between(stream, "\n", entry->help, "");
    write_between(stream, " (default ", entry->fallback, ")");
    write_takers(stream, option);
    fputc('\n', stream);
}

void manual_write(FILE *stream)
{
    fputs(".TH DISR 1 \"\" \"disr " DISR_VERSION "\" \"User Commands\"\n.nr HY 0\n.nh\n.ad l\n",
          stream);
    write_between(stream, ".SH NAME\ndisr \\- ", PROGRAM_SUMMARY, "\n");
    fputs(".SH SYNOPSIS\n\\fBdisr\\fR \\fICOMMAND\\fR [\\fIOPTION\\fR]...\n", stream);
    write_between(stream, ".SH DESCRIPTION\n", PROGRAM_DETAILS, "\n.SH COMMANDS\n");
    for (size_t i = 0; i < COMMAND_NONE; i++) {
        write_command(stream, &COMMANDS[COMMAND_ORDER[i]]);
    }
    fputs(".SH OPTIONS\n", stream);
    for (size_t i = 0; i < option_count; i++) {
        write_option(stream, LISTED[i]);
    }
    for (const topic_entry *topic = TOPICS; topic->title != NULL; topic++) {
        fputs(".SH ", stream);
        for (const char *c = topic->title; *c != '\0'; c++) {
            fputc(toupper((unsigned char)*c), stream);
        }
        write_between(stream, "\n", topic->text, "\n");
    }
    fputs(".SH SEE ALSO\n.BR gnuplot (1)\n.PP\nXian, Yang, Pan, Liu and Wang,\n"
          "\\fIContaining rumors spreading on correlated multiplex networks\\fR,\n"
          "arXiv:1912.11196.\n",
          stream);
}
