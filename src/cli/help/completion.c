#include "help/help.h"

static void write_pattern(FILE *stream, const option_entry *entry)
{
    fprintf(stream, "    --%s", entry->name);
    if (entry->letter) {
        fprintf(stream, " | -%c", entry->letter);
    }
    fputs(") ", stream);
}

/* Offering nothing leaves file names to bash, so other values switch that off. */
static void write_values(FILE *stream, option_id option)
{
    const option_entry *entry = &OPTIONS[option];
    write_pattern(stream, entry);
    if (option == OPTION_OUTPUT_DIR || option_has(option, TRAIT_READS | TRAIT_WRITES)) {
        fputs("return ;;\n", stream);
        return;
    }
    fputs("words='", stream);
    if (option_has(option, TRAIT_READS_TABLE)) {
        fputs("poisson: regular: powerlaw: table:'; compopt -o nospace 2>/dev/null ;;\n", stream);
        return;
    }
    for (const char *c = option_has_choices(option) ? entry->value : ""; *c != '\0'; c++) {
        fputc(*c == '|' ? ' ' : *c, stream);
    }
    fputs("' ;;\n", stream);
}

static void write_options(FILE *stream, command_id command)
{
    fprintf(stream, "        %s) words='", COMMANDS[command].name);
    for (size_t i = 0; i < option_count; i++) {
        const option_id option = LISTED[i];
        if (command_takes(command, option) && !option_has(option, TRAIT_KEY_ONLY)) {
            fprintf(stream, " --%s", OPTIONS[option].name);
        }
    }
    fputs(COMMANDS[command].operand ? "'; [[ $current == -* ]] || return ;;\n" : "' ;;\n", stream);
}

void completion_write(FILE *stream)
{
    fputs("# shellcheck shell=bash\n"
          "# Completion for disr, generated from its table of options.\n"
          "_disr() {\n"
          "    local current=$2 previous=$3 words\n"
          "    COMPREPLY=()\n"
          "    case $previous in\n",
          stream);
    for (option_id option = 0; option < option_count; option++) {
        if (OPTIONS[option].value != NULL && !option_has(option, TRAIT_KEY_ONLY)) {
            write_values(stream, option);
        }
    }
    fputs("    : | =) return ;;\n"
          "    *)\n"
          "        case ${COMP_WORDS[COMP_CWORD > 1]} in\n",
          stream);
    for (command_id command = 0; command < COMMAND_NONE; command++) {
        write_options(stream, command);
    }
    fputs("        *) words='", stream);
    for (command_id command = 0; command < COMMAND_NONE; command++) {
        fprintf(stream, "%s ", COMMANDS[command].name);
    }
    fputs("--help --version' ;;\n"
          "        esac\n"
          "        ;;\n"
          "    esac\n"
          "    compopt +o default 2>/dev/null\n"
          "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n"
          "}\n"
          "complete -o default -F _disr disr\n",
          stream);
}
