/* The commands and options of a study, and how their values are written. */
#ifndef DISR_OPTIONS_H
#define DISR_OPTIONS_H

#include <disr/columns.h>
#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

/* The most combinations of parameters, and so the longest list, that one study may have. */
#define DISR_MAX_POINTS 10000000

typedef enum {
    DISR_COMMAND_CURVE = 0,
    DISR_COMMAND_THRESHOLD = 1,
    DISR_COMMAND_SPECTRUM = 2,
    DISR_COMMAND_EVOLVE = 3,
    DISR_COMMAND_DESCRIBE = 4,
    DISR_COMMAND_PLAN = 5,
    DISR_COMMAND_RISK = 6,
    DISR_COMMAND_BLOCK = 7,
    DISR_COMMAND_SIMULATE = 8,
    DISR_COMMAND_COMPARE = 9,
    DISR_COMMAND_FIT = 10
} disr_command;

/* "curve" and so on, or NULL beyond the last command. The string is static. */
DISR_API const char *disr_command_name(disr_command command);

/* What an option is about, for listing them. */
typedef enum {
    DISR_GROUP_NETWORK = 0,
    DISR_GROUP_MODEL = 1,
    DISR_GROUP_SIMULATION = 2,
    DISR_GROUP_METHOD = 3
} disr_option_group;

/* Later releases may append members. */
typedef struct {
    const char *name;     /* that of the program's long option, such as "seed-fraction" */
    const char *value;    /* a placeholder, or choices as "a|b"; NULL for a flag */
    const char *fallback; /* the default as it would be typed, or NULL */
    const char *help;
    unsigned commands; /* bit c is set if disr_command c takes it */
    disr_option_group group;
    disr_column column; /* that shows its values, or DISR_COLUMN_NONE */
} disr_option;

/* NULL beyond the last option. The entry is static. Parameters come in the order of their columns,
 * and an index may change between releases. */
DISR_API const disr_option *disr_option_describe(size_t index);

typedef struct {
    size_t count;
    double *values;
} disr_list;

/* These read a value as a study does, in any locale. DISR_ERROR_INPUT: it is not of that kind. */
DISR_API disr_status disr_parse_number(const char *text, double *value, disr_error *error);
DISR_API disr_status disr_parse_whole(const char *text, uint64_t least, uint64_t most,
                                      uint64_t *value, disr_error *error);
DISR_API disr_status disr_parse_choice(const char *text, const char *choices, unsigned *position,
                                       disr_error *error);

/* Numbers and ranges START:STOP:STEP, separated by commas. The caller frees the list. */
DISR_API disr_status disr_parse_list(const char *text, disr_list *list, disr_error *error);

DISR_API void disr_list_free(disr_list *list);

/* The least of 1, 2, 2.5, 5 and 10 times a power of ten that is not below `least`. */
DISR_API double disr_round_step(double least);

#endif
