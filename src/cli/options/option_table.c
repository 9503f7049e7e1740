#include "options/catalog.h"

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
    RUN = BIT(COMMAND_RUN),
    JOBS = RUN - 1,
    PLOTS = JOBS & ~RISK
};

enum {
    LAYERS = BIT(NETWORK_LAYERS),
    DEGREES = BIT(NETWORK_DEGREES),
    EDGES = BIT(NETWORK_EDGES),
    MULTIPLEX = BIT(NETWORK_MULTIPLEX)
};

/* An option of the library has only its name here, and what the program adds to it.
 * Choices are listed in the order of the enumeration that they select from. */
/* clang-format off */
option_entry OPTIONS[OPTION_COUNT] = {
    [OPTION_LAYER_A] = {
        .heading = "The network (give one kind)", .name = "layer-a", .letter = 'a', .value = "SPEC",
        .commands = JOBS, .networks = LAYERS, .traits = TRAIT_SOURCE | TRAIT_READS_TABLE,
        .help = "the degrees of layer A: poisson:MEAN, regular:K, "
                "powerlaw:alpha=3,mean=10,kmax=100 (or kmin for mean) or table:FILE; er: and sf: "
                "are aliases"},
    [OPTION_LAYER_B] = {
        .name = "layer-b", .letter = 'b', .value = "SPEC", .commands = JOBS, .networks = LAYERS,
        .traits = TRAIT_SOURCE | TRAIT_READS_TABLE,
        .help = "the degrees of layer B, likewise (default: an empty layer)"},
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
        .help = "its two layers, by id or name, if it has more; X alone leaves layer B empty"},
    [OPTION_ENDPOINTS] = {
        .name = "endpoints", .value = "X,Y", .commands = JOBS, .networks = EDGES | MULTIPLEX,
        .help = "the columns that hold a link's ends, by name or by number from 1"},
    [OPTION_USERS] = {.name = "users"},
    [OPTION_INPUT_FORMAT] = {
        .name = "input-format", .value = "NAME", .commands = JOBS,
        .help = "the format of the network's files, if their content does not show it"},
    [OPTION_ENCODING] = {.name = "encoding", .commands = JOBS},
    [OPTION_COLUMNS] = {.name = "columns", .commands = JOBS},

    [OPTION_THEORY] = {.heading = "The model", .name = "theory"},
    [OPTION_BETA] = {.name = "beta"},
    [OPTION_LAMBDA] = {.name = "lambda"},
    [OPTION_GAMMA] = {.name = "gamma"},
    [OPTION_TIME] = {.name = "time"},
    [OPTION_FORGET] = {.name = "forget"},
    [OPTION_LAYER_RATIO] = {.name = "layer-ratio"},
    [OPTION_RHO] = {.name = "rho"},
    [OPTION_DELTA] = {.name = "delta"},
    [OPTION_BLOCK_BY] = {.name = "block-by"},
    [OPTION_BLOCKED] = {.name = "blocked", .networks = EDGES | MULTIPLEX, .traits = TRAIT_READS},
    [OPTION_SEED_FRACTION] = {.name = "seed-fraction"},
    [OPTION_STIFLING] = {.name = "stifling"},
    [OPTION_TIMES] = {.name = "times"},
    [OPTION_TARGET] = {.name = "target"},
    [OPTION_BUDGET] = {.name = "count"},
    [OPTION_KEEP] = {.name = "keep", .networks = EDGES | MULTIPLEX, .traits = TRAIT_READS},
    [OPTION_CLASSES] = {.name = "classes"},

    [OPTION_SIMULATE] = {
        .heading = "Simulation", .name = "simulate", .commands = CURVE | THRESHOLD,
        .help = "add Monte Carlo points to the plot, and save them beside the output as "
                "NAME-simulated.csv"},
    [OPTION_SIMULATED_POINTS] = {
        .name = "simulated-points", .value = "N", .commands = CURVE | THRESHOLD,
        .traits = TRAIT_SIMULATION,
        .help = "simulate this many values of the longest list (default 21; 5 for threshold)"},
    [OPTION_RUNS] = {.name = "runs", .traits = TRAIT_SIMULATION, .commands = CURVE | THRESHOLD},
    [OPTION_SEED] = {.name = "seed", .traits = TRAIT_SIMULATION, .commands = CURVE | THRESHOLD},
    [OPTION_PER_RUN] = {.name = "per-run"},
    [OPTION_VARIABILITY_PEAK] = {.name = "variability-peak"},
    [OPTION_AGAINST] = {.name = "against"},
    [OPTION_AVERAGE] = {.name = "average"},
    [OPTION_ALLOW] = {.name = "allow"},

    [OPTION_TOLERANCE] = {.heading = "Numerical methods", .name = "tolerance"},
    [OPTION_METHOD] = {.name = "method"},
    [OPTION_NO_COMPRESS] = {.name = "no-compress"},
    [OPTION_NO_INTERPOLATE] = {.name = "no-interpolate"},
    [OPTION_KERNELS] = {.name = "kernels"},
    [OPTION_THREADS] = {.name = "threads"},

    [OPTION_PLOT] = {
        .heading = "Plots", .name = "plot", .value = "FILE", .commands = PLOTS,
        .traits = TRAIT_WRITES,
        .help = "draw FILE.svg, .png or .pdf with gnuplot; FILE.gp saves the script with its "
                "data; term draws on standard error"},
    [OPTION_PLOT_X] = {
        .name = "plot-x", .value = "COLUMN", .commands = PLOTS & ~(DESCRIBE | EVOLVE | BLOCK),
        .traits = TRAIT_PLOT,
        .help = "the parameter on the x axis (default: the one with the most values)"},
    [OPTION_PLOT_Y] = {
        .name = "plot-y", .value = "COLUMN,...", .commands = PLOTS & ~(COMPARE | BLOCK),
        .traits = TRAIT_PLOT,
        .help = "the results to draw"},
    [OPTION_PLOT_BY] = {
        .name = "plot-by", .value = "COLUMN", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "draw a panel for each value of this parameter"},
    [OPTION_TITLE] = {
        .name = "title", .value = "TEXT", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the title (default: the parameters that do not vary)"},
    [OPTION_LABEL] = {
        .name = "label", .value = "TEXT", .commands = PLOTS & ~DESCRIBE, .traits = TRAIT_PLOT,
        .help = "a name for these results in the legend"},
    [OPTION_X_LABEL] = {
        .name = "x-label", .value = "TEXT", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the label of the x axis"},
    [OPTION_Y_LABEL] = {
        .name = "y-label", .value = "TEXT", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the label of the y axis"},
    [OPTION_Y_MAX] = {
        .name = "y-max", .value = "Y,...", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the top of the y axis, for each result that has its own"},
    [OPTION_X_SCALE] = {
        .name = "x-scale", .value = "auto|linear|log", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the scale of the x axis"},
    [OPTION_Y_SCALE] = {
        .name = "y-scale", .value = "auto|linear|log", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the scale of the y axis"},
    [OPTION_COLOR_SCALE] = {
        .name = "color-scale", .value = "auto|linear|log", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the scale of a map's colours (auto: log above a factor of 20)"},
    [OPTION_X_RANGE] = {
        .name = "x-range", .value = "LOW:HIGH", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the range of the x axis; either end may be left out"},
    [OPTION_Y_RANGE] = {
        .name = "y-range", .value = "LOW:HIGH", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the range of the y axis; either end may be left out"},
    [OPTION_COLOR_RANGE] = {
        .name = "color-range", .value = "LOW:HIGH", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the range of a map's colours; either end may be left out"},
    [OPTION_PANEL_COLUMNS] = {
        .name = "panel-columns", .value = "N", .commands = PLOTS, .traits = TRAIT_PLOT,
        .help = "the number of panels side by side"},

    [OPTION_OUTPUT] = {
        .heading = "Output", .name = "output", .letter = 'o', .value = "FILE", .commands = JOBS,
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
        .help = "show help; after a command, for that command"},
    [OPTION_VERSION] = {
        .name = "version", .commands = JOBS | RUN, .traits = TRAIT_NO_KEY,
        .help = "show the version"},

    [OPTION_COMMAND] = {
        .heading = "Keys for scenarios only", .name = "command", .value = "NAME", .commands = JOBS,
        .traits = TRAIT_KEY_ONLY,
        .help = "the job's command (default: the name of its section)"},
    [OPTION_FILE] = {.name = "file", .traits = TRAIT_KEY_ONLY | TRAIT_READS},
    [OPTION_PANEL] = {
        .name = "panel", .value = "NAME", .commands = PLOTS, .traits = TRAIT_KEY_ONLY | TRAIT_PLOT,
        .help = "jobs with the same plot and panel share their axes"},
};
/* clang-format on */

void catalog_complete(void)
{
    const disr_option *known;
    for (size_t i = 0; (known = disr_option_describe(i)) != NULL; i++) {
        for (option_entry *entry = OPTIONS; entry < OPTIONS + OPTION_COUNT; entry++) {
            if (strcmp(entry->name, known->name) == 0) {
                entry->value = known->value;
                entry->fallback = known->fallback;
                entry->help = known->help;
                entry->commands |= known->commands;
                entry->study_commands = known->commands;
            }
        }
    }
}

bool option_has(option_id option, unsigned traits)
{
    return (OPTIONS[option].traits & traits) != 0;
}

bool option_has_choices(option_id option)
{
    return OPTIONS[option].value != NULL && strchr(OPTIONS[option].value, '|') != NULL;
}

bool command_takes(command_id command, option_id option)
{
    return command == COMMAND_RUN || (OPTIONS[option].commands & BIT(command)) != 0;
}
