/* Options as the user wrote them, on the command line or in a scenario. */
#ifndef CLI_SETTINGS_H
#define CLI_SETTINGS_H

#include "base/report.h"
#include "options/catalog.h"

#include <disr/study.h>

#include <stddef.h>

#define FLAG_ON "yes"
#define FLAG_OFF "no"
#define PLOT_IN_TERMINAL "term"

typedef struct {
    command_id command;
    char *section;            /* its name in a scenario; NULL for the command line */
    char *text[MAX_OPTIONS];  /* NULL if it was not given */
    char *place[MAX_OPTIONS]; /* for messages: "--rho", or "fig2.ini:7: rho" */
    bool is_fed[MAX_OPTIONS]; /* it names the output of an earlier job */
} settings;

/* Both strings are copied, and may be the ones that they replace. */
void settings_put(settings *self, option_id option, const char *text, const char *place);
void settings_drop(settings *self, option_id option);
void settings_free(settings *self);

/* Adds the options of `lower` that `self` neither has nor excludes, as --lambda does --beta. */
void settings_inherit(settings *self, const settings *lower);

/* Whether it was given, and for a flag, switched on. */
bool settings_has(const settings *self, option_id option);

/* The text, or else the default, or else NULL. */
const char *settings_text(const settings *self, option_id option);

/* The file that an option reads, or NULL. It points into `text`, which may be NULL. */
const char *option_input_path(option_id option, const char *text);

network_kind settings_network(const settings *self);

/* A study with the options that the library knows, not yet checked. The caller frees it. */
disr_study *settings_study(const settings *self, disr_study_setup setup);

/* Why the option would have no effect, or NULL if it would have one. */
const char *settings_conflict(const settings *self, option_id option);

/* Refuses an option that has a conflict. */
outcome settings_check_option(const settings *self, option_id option);

#endif
