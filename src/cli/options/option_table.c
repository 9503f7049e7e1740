#include "options/catalog.h"

#include <assert.h>
#include <string.h>

enum {
    CURVE = BIT(COMMAND_CURVE),
    THRESHOLD = BIT(COMMAND_THRESHOLD),
    SPECTRUM = BIT(COMMAND_SPECTRUM),
    EVOLVE = BIT(COMMAND_EVOLVE),
    DESCRIBE = BIT(COMMAND_DESCRIBE),
    RISK = BIT(COMMAND_RISK),
    BLOCK = BIT(COMMAND_BLOCK),
    COMPARE = BIT(COMMAND_COMPARE),
    FIT = BIT(COMMAND_FIT),
    RUN = BIT(COMMAND_RUN),
    SIMULATING = CURVE | THRESHOLD | EVOLVE,
    JOBS = RUN - 1,
    PLOTS = JOBS & ~FIT /* whose pictures can be rearranged */
};

enum {
    LAYERS = BIT(NETWORK_LAYERS),
    DEGREES = BIT(NETWORK_DEGREES),
    EDGES = BIT(NETWORK_EDGES),
    MULTIPLEX = BIT(NETWORK_MULTIPLEX)
};

static const struct {
    const char *heading;
    option_id first; /* of its named options */
} GROUPS[GROUP_COUNT] = {
    [GROUP_NETWORK] = {"The network (give one kind)", OPTION_LAYER_A},
    [GROUP_MODEL] = {"The model", OPTION_THEORY},
    [GROUP_SIMULATION] = {"Simulation", OPTION_SIMULATE},
    [GROUP_METHOD] = {"Numerical methods", OPTION_TOLERANCE},
    [GROUP_PLOT] = {"Plots", OPTION_PLOT},
    [GROUP_OUTPUT] = {"Output", OPTION_OUTPUT},
    [GROUP_SCENARIO] = {"Keys for scenarios only", OPTION_COMMAND},
};

/* An option of the library is here only if the program refers to it or adds to it.
 * Choices are listed in the order of the enumeration that they select from. */
/* clang-format off */
option_entry OPTIONS[MAX_OPTIONS] = {
    [OPTION_LAYER_A] = {
        .name = "layer-a", .letter = 'a', .networks = LAYERS,
        .traits = TRAIT_SOURCE | TRAIT_READS_TABLE},
    [OPTION_LAYER_B] = {
        .name = "layer-b", .letter = 'b', .networks = LAYERS,
        .traits = TRAIT_SOURCE | TRAIT_READS_TABLE},
    [OPTION_RS] = {.name = "rs", .networks = LAYERS},
    [OPTION_DEGREES] = {
        .name = "degrees", .value = "FILE", .commands = JOBS, .networks = DEGREES,
        .traits = TRAIT_SOURCE | TRAIT_READS,
        .help = "rows of k_A, k_B and a count or probability; without that, one row per user"},
    [OPTION_EDGES_A] = {
        .name = "edges-a", .value = "FILE", .commands = JOBS, .networks = EDGES,
        .traits = TRAIT_SOURCE | TRAIT_READS,
        .help = "the graph of layer A"},
    [OPTION_EDGES_B] = {
        .name = "edges-b", .value = "FILE", .commands = JOBS, .networks = EDGES,
        .traits = TRAIT_SOURCE | TRAIT_READS,
        .help = "the graph of layer B (default: an empty layer)"},
    [OPTION_NETWORK] = {
        .name = "network", .value = "FILE", .commands = JOBS, .networks = MULTIPLEX,
        .traits = TRAIT_SOURCE | TRAIT_READS,
        .help = "a multiplex file"},
    [OPTION_LAYERS] = {
        .name = "layers", .value = "X,Y", .commands = JOBS, .networks = MULTIPLEX,
        .help = "its two layers, by id or name, if it has more; X alone leaves layer B empty, "
                "and X,Y+Z merges two into B"},
    [OPTION_ENDPOINTS] = {
        .name = "endpoints", .value = "X,Y", .commands = JOBS, .networks = EDGES | MULTIPLEX,
        .help = "the columns that hold a link's ends, by name or by number from 1"},
    [OPTION_DIRECTION] = {
        .name = "direction", .value = "both|forward|backward", .commands = JOBS,
        .networks = EDGES | MULTIPLEX,
        .help = "who informs whom along a link 'u v': forward lets u inform v, and backward suits "
                "a list of who follows whom; X,Y gives each layer its own (default both)"},
    [OPTION_WEIGHTS] = {
        .name = "weights", .value = "none|count|chance|in-degree", .commands = JOBS,
        .networks = EDGES | MULTIPLEX,
        .help = "a link of weight w makes w attempts (count) or one with chance lambda w (chance); "
                "in-degree divides lambda by the number who can inform the listener; X,Y gives "
                "each layer its own (default none)"},
    [OPTION_USERS] = {.name = "users"},
    [OPTION_INPUT_FORMAT] = {
        .name = "input-format", .value = "NAME", .commands = JOBS,
        .help = "the format of the network's files, if their content does not show it"},
    [OPTION_ENCODING] = {.name = "encoding", .commands = JOBS},
    [OPTION_COLUMNS] = {.name = "columns", .commands = JOBS},

    [OPTION_THEORY] = {.name = "theory"},
    [OPTION_BETA] = {.name = "beta"},
    [OPTION_LAMBDA] = {.name = "lambda"},
    [OPTION_SCORES] = {.name = "scores", .traits = TRAIT_READS},
    [OPTION_BLOCKED] = {.name = "blocked", .networks = EDGES | MULTIPLEX, .traits = TRAIT_READS},
    [OPTION_SOURCES] = {.name = "sources", .networks = EDGES | MULTIPLEX, .traits = TRAIT_READS},
    [OPTION_TIMES] = {.name = "times"},
    [OPTION_TARGET] = {.name = "target"},
    [OPTION_KEEP] = {.name = "keep", .networks = EDGES | MULTIPLEX, .traits = TRAIT_READS},
    [OPTION_CLASSES] = {.name = "classes"},

    [OPTION_SIMULATE] = {
        .name = "simulate", .commands = SIMULATING,
        .help = "add Monte Carlo points to the plot, and save them beside the output as "
                "NAME-simulated.csv"},
    [OPTION_SIMULATED_POINTS] = {
        .name = "simulated-points", .value = "N", .commands = SIMULATING,
        .traits = TRAIT_SIMULATION,
        .help = "simulate this many values of the longest list (default 21; 5 for threshold), "
                "or for evolve this many times (41)"},
    [OPTION_RUNS] = {.name = "runs", .traits = TRAIT_SIMULATION, .commands = SIMULATING},
    [OPTION_NETWORKS] = {.name = "networks", .traits = TRAIT_SIMULATION, .commands = SIMULATING},
    [OPTION_SEED] = {.name = "seed", .traits = TRAIT_SIMULATION, .commands = SIMULATING},
    [OPTION_PER_USER] = {.name = "per-user"},
    [OPTION_VARIABILITY_PEAK] = {.name = "variability-peak"},

    [OPTION_TOLERANCE] = {.name = "tolerance"},
    [OPTION_THREADS] = {.name = "threads"},

    [OPTION_PLOT] = {
        .name = "plot", .value = "FILE", .commands = JOBS,
        .traits = TRAIT_WRITES,
        .help = "draw FILE.svg, .png or .pdf with gnuplot; FILE.gp saves the script with its "
                "data; term draws on standard error"},
    [OPTION_PLOT_X] = {
        .name = "plot-x", .value = "COLUMN", .commands = PLOTS & ~(DESCRIBE | EVOLVE | RISK | BLOCK),
        .traits = TRAIT_PLOT,
        .help = "the parameter on the x axis (default: the one with the most values)"},
    [OPTION_PLOT_Y] = {
        .name = "plot-y", .value = "COLUMN,...", .commands = PLOTS & ~(COMPARE | BLOCK),
        .traits = TRAIT_PLOT,
        .help = "the results to draw"},
    [OPTION_PLOT_BY] = {
        .name = "plot-by", .value = "COLUMN", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "draw a panel for each value of this parameter"},
    [OPTION_PLOT_KIND] = {
        .name = "plot-kind", .value = "auto|lines|map", .traits = TRAIT_PLOT,
        .commands = PLOTS & ~(DESCRIBE | BLOCK | COMPARE),
        .help = "lines or a heat map (auto: a map if two parameters have 12 values or more)"},
    [OPTION_TITLE] = {
        .name = "title", .value = "TEXT", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the title (default: the parameters that do not vary)"},
    [OPTION_LABEL] = {
        .name = "label", .value = "TEXT", .commands = JOBS & ~DESCRIBE, .traits = TRAIT_PLOT,
        .help = "a name for these results in the legend"},
    [OPTION_X_LABEL] = {
        .name = "x-label", .value = "TEXT", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the label of the x axis"},
    [OPTION_Y_LABEL] = {
        .name = "y-label", .value = "TEXT", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the label of the y axis"},
    [OPTION_Y_MAX] = {
        .name = "y-max", .value = "Y,...", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the top of the y axis, for each result that has its own"},
    [OPTION_X_SCALE] = {
        .name = "x-scale", .value = "auto|linear|log", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the scale of the x axis"},
    [OPTION_Y_SCALE] = {
        .name = "y-scale", .value = "auto|linear|log", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the scale of the y axis"},
    [OPTION_COLOR_SCALE] = {
        .name = "color-scale", .value = "auto|linear|log", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the scale of a map's colours (auto: log above a factor of 20)"},
    [OPTION_X_RANGE] = {
        .name = "x-range", .value = "LOW:HIGH", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the range of the x axis; either end may be left out"},
    [OPTION_Y_RANGE] = {
        .name = "y-range", .value = "LOW:HIGH", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the range of the y axis; either end may be left out"},
    [OPTION_COLOR_RANGE] = {
        .name = "color-range", .value = "LOW:HIGH", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the range of a map's colours; either end may be left out"},
    [OPTION_PANEL_COLUMNS] = {
        .name = "panel-columns", .value = "N", .commands = JOBS, .traits = TRAIT_PLOT,
        .help = "the number of panels side by side"},

    [OPTION_OUTPUT] = {
        .name = "output", .letter = 'o', .value = "FILE", .commands = JOBS,
        .traits = TRAIT_WRITES,
        .help = "write the rows to FILE, whole or not at all; - is standard output"},
    [OPTION_FORMAT] = {
        .name = "format", .value = "table|csv|json", .commands = JOBS,
        .help = "default: table on a terminal, json for FILE.json, else csv"},
    [OPTION_JACOBIAN] = {
        .name = "jacobian", .value = "FILE", .commands = THRESHOLD | SPECTRUM,
        .traits = TRAIT_WRITES,
        .help = "save the Jacobian of a single point in Matrix Market form; for threshold, at "
                "beta_c"},
    [OPTION_OUTPUT_DIR] = {
        .name = "output-dir", .value = "FOLDER", .commands = RUN, .traits = TRAIT_NO_KEY,
        .help = "put the results in this folder, which is made if need be"},
    [OPTION_QUIET] = {
        .name = "quiet", .letter = 'q', .commands = JOBS | RUN,
        .help = "no notes and no progress bar; warnings remain"},
    [OPTION_HELP] = {
        .name = "help", .letter = 'h', .commands = JOBS | RUN, .traits = TRAIT_NO_KEY,
        .help = "show one screen on the program, or after a command on that command"},
    [OPTION_HELP_ALL] = {
        .name = "help-all", .commands = JOBS | RUN, .traits = TRAIT_NO_KEY,
        .help = "explain every option; after a command, every one that it takes"},
    [OPTION_VERSION] = {
        .name = "version", .commands = JOBS | RUN, .traits = TRAIT_NO_KEY,
        .help = "show the version"},

    [OPTION_COMMAND] = {
        .name = "command", .value = "NAME", .commands = JOBS,
        .traits = TRAIT_KEY_ONLY,
        .help = "the job's command (default: the name of its section)"},
    [OPTION_FILE] = {.name = "file", .traits = TRAIT_KEY_ONLY | TRAIT_READS},
    [OPTION_PANEL] = {
        .name = "panel", .value = "NAME", .commands = JOBS, .traits = TRAIT_KEY_ONLY | TRAIT_PLOT,
        .help = "jobs with the same plot and panel share their axes"},
};
/* clang-format on */

option_id option_count = NAMED_OPTIONS;
option_id LISTED[MAX_OPTIONS];

static option_id find_or_add(const char *name)
{
    option_id option = 0;
    while (option < option_count && strcmp(OPTIONS[option].name, name) != 0) {
        option++;
    }
    if (option == option_count) {
        assert(option_count < MAX_OPTIONS);
        OPTIONS[option_count++].name = name;
    }
    return option;
}

static option_group group_of_named(option_id option)
{
    option_group group = GROUP_COUNT - 1;
    while (GROUPS[group].first > option) {
        group--;
    }
    return group;
}

static bool comes_first(option_id option)
{
    return OPTIONS[option].study_commands == 0 || option_has(option, TRAIT_SOURCE);
}

/* In each group the program's own options, and those that give the network, come first. */
static void list_options(void)
{
    size_t count = 0;
    for (option_group group = 0; group < GROUP_COUNT; group++) {
        const size_t start = count;
        for (option_id option = 0; option < option_count; option++) {
            if (OPTIONS[option].group == group && comes_first(option)) {
                LISTED[count++] = option;
            }
        }
        const disr_option *known;
        for (size_t i = 0; (known = disr_option_describe(i)) != NULL; i++) {
            const option_id option = find_or_add(known->name);
            if (OPTIONS[option].group == group && !comes_first(option)) {
                LISTED[count++] = option;
            }
        }
        OPTIONS[LISTED[start]].heading = GROUPS[group].heading;
    }
}

void catalog_complete(void)
{
    const disr_option *known;
    for (size_t i = 0; (known = disr_option_describe(i)) != NULL; i++) {
        option_entry *entry = &OPTIONS[find_or_add(known->name)];
        entry->value = known->value;
        entry->fallback = known->fallback;
        entry->help = known->help;
        entry->commands |= known->commands;
        entry->study_commands = known->commands;
        entry->group = (option_group)known->group;
        entry->column = known->column;
    }
    for (option_id option = 0; option < NAMED_OPTIONS; option++) {
        OPTIONS[option].group = group_of_named(option);
    }
    list_options();
}

bool option_has(option_id option, unsigned traits)
{
    return (OPTIONS[option].traits & traits) != 0;
}

bool option_has_choices(option_id option)
{
    return OPTIONS[option].value != NULL && strchr(OPTIONS[option].value, '|') != NULL;
}

int option_layer_number(option_id option)
{
    const int number = (int)OPTIONS[option].column - DISR_COLUMN_MEAN_DEGREE_A;
    return number >= 0 && OPTIONS[option].column <= DISR_COLUMN_KMAX_B ? number : -1;
}

bool command_takes(command_id command, option_id option)
{
    return command == COMMAND_RUN || (OPTIONS[option].commands & BIT(command)) != 0;
}
