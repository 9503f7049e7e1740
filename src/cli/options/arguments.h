/* Reads the command line. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "options/settings.h"

/* `words` ends with NULL. A command's operand becomes OPTION_FILE. The caller frees `given`. */
outcome arguments_parse(char *const *words, settings *given);

#endif
