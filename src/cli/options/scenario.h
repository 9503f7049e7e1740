/* The jobs of `disr run`: the command line over each section over the shared keys. */
#ifndef CLI_SCENARIO_H
#define CLI_SCENARIO_H

#include "options/settings.h"

typedef struct {
    size_t count;
    settings *sections; /* complete, with paths as seen from the current folder */
} scenario;

/* The caller frees the result whatever the outcome. */
outcome scenario_read(const settings *command_line, scenario *self);
void scenario_free(scenario *self);

#endif
