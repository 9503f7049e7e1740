/* Finds a command or an option by its name, and suggests one for a name that is nearly right. */
#ifndef CLI_NAMES_H
#define CLI_NAMES_H

#include "base/report.h"
#include "options/catalog.h"

/* `place` is NULL on the command line. */
outcome find_command(const char *name, const char *place, command_id *command);
outcome find_option(const char *name, const char *place, option_id *option);

#endif
