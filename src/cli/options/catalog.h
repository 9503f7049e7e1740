/* Every command and option. The parser, --help, the scenario keys, the manual page and the
 * completion script all read these two tables. */
#ifndef CLI_CATALOG_H
#define CLI_CATALOG_H

#include <disr/options.h>

#include <stdbool.h>

#define BIT(position) (1U << (position))

typedef enum {
    COMMAND_CURVE = DISR_COMMAND_CURVE,
    COMMAND_THRESHOLD = DISR_COMMAND_THRESHOLD,
    COMMAND_SPECTRUM = DISR_COMMAND_SPECTRUM,
    COMMAND_EVOLVE = DISR_COMMAND_EVOLVE,
    COMMAND_DESCRIBE = DISR_COMMAND_DESCRIBE,
    COMMAND_PLAN = DISR_COMMAND_PLAN,
    COMMAND_RISK = DISR_COMMAND_RISK,
    COMMAND_BLOCK = DISR_COMMAND_BLOCK,
    COMMAND_SIMULATE = DISR_COMMAND_SIMULATE,
    COMMAND_COMPARE = DISR_COMMAND_COMPARE,
    COMMAND_FIT = DISR_COMMAND_FIT,
    COMMAND_RUN,
    COMMAND_NONE
} command_id;

typedef struct {
    const char *name;
    const char *operand; /* NULL if it takes none */
    const char *summary;
    const char *details;
    const char *example;
} command_entry;

/* The ways to give a network. */
typedef enum {
    NETWORK_LAYERS,
    NETWORK_DEGREES,
    NETWORK_EDGES,
    NETWORK_MULTIPLEX,
    NETWORK_NONE
} network_kind;

/* The program's own options, and those of the library's that it refers to. The library's others
 * follow them in OPTIONS. */
typedef enum {
    OPTION_LAYER_A,
    OPTION_LAYER_B,
    OPTION_RS,
    OPTION_DEGREES,
    OPTION_EDGES_A,
    OPTION_EDGES_B,
    OPTION_NETWORK,
    OPTION_LAYERS,
    OPTION_ENDPOINTS,
    OPTION_DIRECTION,
    OPTION_WEIGHTS,
    OPTION_USERS,
    OPTION_INPUT_FORMAT,
    OPTION_ENCODING,
    OPTION_COLUMNS,

    OPTION_THEORY,
    OPTION_BETA,
    OPTION_LAMBDA,
    OPTION_SCORES,
    OPTION_BLOCKED,
    OPTION_SOURCES,
    OPTION_TIMES,
    OPTION_TARGET,
    OPTION_KEEP,
    OPTION_CLASSES,

    OPTION_SIMULATE,
    OPTION_SIMULATED_POINTS,
    OPTION_RUNS,
    OPTION_NETWORKS,
    OPTION_SEED,
    OPTION_PER_USER,
    OPTION_VARIABILITY_PEAK,

    OPTION_TOLERANCE,
    OPTION_THREADS,

    OPTION_PLOT,
    OPTION_PLOT_X,
    OPTION_PLOT_Y,
    OPTION_PLOT_BY,
    OPTION_PLOT_KIND,
    OPTION_TITLE,
    OPTION_LABEL,
    OPTION_X_LABEL,
    OPTION_Y_LABEL,
    OPTION_Y_MAX,
    OPTION_X_SCALE,
    OPTION_Y_SCALE,
    OPTION_COLOR_SCALE,
    OPTION_X_RANGE,
    OPTION_Y_RANGE,
    OPTION_COLOR_RANGE,
    OPTION_PANEL_COLUMNS,

    OPTION_OUTPUT,
    OPTION_FORMAT,
    OPTION_JACOBIAN,
    OPTION_OUTPUT_DIR,
    OPTION_QUIET,
    OPTION_HELP,
    OPTION_HELP_ALL,
    OPTION_VERSION,

    OPTION_COMMAND,
    OPTION_FILE,
    OPTION_PANEL,
    NAMED_OPTIONS,
    MAX_OPTIONS = 127
} option_id;

typedef enum {
    TRAIT_SOURCE = BIT(0),      /* decides the kind of network */
    TRAIT_READS = BIT(1),       /* names a file to read */
    TRAIT_READS_TABLE = BIT(2), /* may do so after "table:" */
    TRAIT_WRITES = BIT(3),      /* names a file to write */
    TRAIT_SIMULATION = BIT(4),  /* where --simulate exists, it needs that */
    TRAIT_PLOT = BIT(5),        /* needs --plot */
    TRAIT_KEY_ONLY = BIT(6),    /* not on the command line */
    TRAIT_NO_KEY = BIT(7)       /* not in a scenario */
} option_trait;

typedef enum {
    GROUP_NETWORK = DISR_GROUP_NETWORK,
    GROUP_MODEL = DISR_GROUP_MODEL,
    GROUP_SIMULATION = DISR_GROUP_SIMULATION,
    GROUP_METHOD = DISR_GROUP_METHOD,
    GROUP_PLOT,
    GROUP_OUTPUT,
    GROUP_SCENARIO,
    GROUP_COUNT
} option_group;

typedef struct {
    const char *heading; /* of the group that is listed from this option on */
    const char *name;
    const char *value;    /* a placeholder, or choices as "a|b"; NULL for a flag */
    const char *fallback; /* the default, as it would be typed */
    const char *help;
    unsigned commands;       /* a bit for each command_id that takes it */
    unsigned study_commands; /* those for which the library does */
    unsigned networks;       /* a bit for each network_kind that takes it; 0 for all */
    unsigned traits;
    option_group group;
    disr_column column; /* that shows its values, or DISR_COLUMN_NONE */
    char letter;
} option_entry;

/* Paragraphs that --help-all and the manual page share. The last entry has no title. */
typedef struct {
    const char *title;
    const char *text;
} topic_entry;

enum {
    MAIN_COMMANDS = 3 /* they come first in COMMAND_ORDER */
};

extern const command_entry COMMANDS[COMMAND_NONE];
extern const command_id COMMAND_ORDER[COMMAND_NONE]; /* in which they are shown */
extern option_entry OPTIONS[MAX_OPTIONS];
extern option_id option_count;
extern option_id LISTED[MAX_OPTIONS]; /* the options in the order in which they are shown */
extern const topic_entry TOPICS[];
extern const char PROGRAM_SUMMARY[];
extern const char PROGRAM_DETAILS[];

/* Adds the library's options to OPTIONS. Call it first. */
void catalog_complete(void);

bool option_has(option_id option, unsigned traits);
bool option_has_choices(option_id option);

/* Its place among the numbers of the formulas of A and then B, or -1. */
int option_layer_number(option_id option);

/* `run` takes its jobs' options too. */
bool command_takes(command_id command, option_id option);

#endif
