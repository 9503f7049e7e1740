/* Checks all jobs, then runs them in order, then draws their plots. */
#ifndef CLI_BATCH_H
#define CLI_BATCH_H

#include "options/settings.h"

/* Without a scenario, the command line is itself the only job. */
outcome batch_run(const settings *command_line, const settings *jobs, size_t count);

#endif
