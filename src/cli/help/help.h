/* The catalog of commands and options, written out for people and for the shell. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include "options/catalog.h"

#include <stdio.h>

/* --help for one command, or with COMMAND_NONE for the whole program. Unless it is to be `whole`,
 * it fills one screen. */
void help_write(FILE *stream, command_id command, bool whole);

/* The manual page, in roff. */
void manual_write(FILE *stream);

/* The completion script for bash. */
void completion_write(FILE *stream);

#endif
