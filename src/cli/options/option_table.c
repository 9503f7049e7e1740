#include "options/catalog.h"

#include <string.h>

enum {
    CURVE = BIT(COMMAND_CURVE),
    THRESHOLD = BIT(COMMAND_THRESHOLD),
    SPECTRUM = BIT(COMMAND_SPECTRUM),
    EVOLVE = BIT(COMMAND_EVOLVE),
    DESCRIBE = BIT(COMMAND_DESCRIBE),
    PLAN = BIT(COMMAND_PLAN),
    RISK = BIT(COMMAND_RISK),
    BLOCK = BIT(COMMAND_BLOCK),
    SIMULATE = BIT(COMMAND_SIMULATE),
    COMPARE = BIT(COMMAND_COMPARE),
    RUN = BIT(COMMAND_RUN),
    THEORIES = CURVE | THRESHOLD | SPECTRUM | EVOLVE | PLAN | RISK | BLOCK | COMPARE,
    RATES = CURVE | SPECTRUM | EVOLVE | PLAN | RISK | BLOCK | SIMULATE,
    JOBS = THEORIES | DESCRIBE | SIMULATE,
    PLOTS = JOBS & ~RISK
};

enum {
    LAYERS = BIT(NETWORK_LAYERS),
    DEGREES = BIT(NETWORK_DEGREES),
    EDGES = BIT(NETWORK_EDGES),
    MULTIPLEX = BIT(NETWORK_MULTIPLEX)
};

/* Choices are listed in the order of the enumeration that they select from. */
/* clang-format off */
const option_entry OPTIONS[OPTION_COUNT] = {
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
    [OPTION_RS] = {
        .name = "rs", .value = "LIST", .fallback = "0", .commands = JOBS, .networks = LAYERS,
        .help = "the rank correlation of those two degrees, from -1 to 1"},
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
    [OPTION_USERS] = {
        .name = "users", .value = "N", .commands = JOBS,
        .help = "add isolated users to a graph, up to N; with a distribution, the size of the "
                "simulated network (default 10000)"},
    [OPTION_INPUT_FORMAT] = {
        .name = "input-format", .value = "NAME", .commands = JOBS,
        .help = "the format of the network's files, if their content does not show it"},
    [OPTION_ENCODING] = {
        .name = "encoding", .value = "NAME", .commands = JOBS,
        .help = "the encoding of input files, such as latin1, if their content does not show it"},
    [OPTION_COLUMNS] = {
        .name = "columns", .value = "ROLE=COLUMN,...", .commands = JOBS,
        .help = "the columns of a table, by name or by number from 1; for compare, those of FILE"},

    [OPTION_THEORY] = {
        .heading = "The model", .name = "theory", .value = "ebcm|exact|graph", .commands = THEORIES,
        .help = "one theory, or several with commas (default: the first that takes the other "
                "options; for compare, ebcm and exact)"},
    [OPTION_BETA] = {
        .name = "beta", .value = "LIST", .commands = RATES,
        .help = "the effective spreading rate, lambda/gamma"},
    [OPTION_LAMBDA] = {
        .name = "lambda", .value = "LIST", .commands = RATES,
        .help = "in place of --beta: the chance to inform a neighbour in one step"},
    [OPTION_GAMMA] = {
        .name = "gamma", .value = "LIST", .fallback = "0.5", .commands = JOBS & ~DESCRIBE,
        .help = "the chance that an informed neighbour stifles a spreader in one step"},
    [OPTION_TIME] = {
        .name = "time", .value = "steps|continuous", .fallback = "steps",
        .commands = JOBS & ~DESCRIBE,
        .help = "in continuous time lambda, gamma and --forget are rates, as in the "
                "Maki-Thompson model; not for ebcm or graph"},
    [OPTION_FORGET] = {
        .name = "forget", .value = "LIST", .fallback = "0", .commands = JOBS & ~DESCRIBE,
        .help = "the chance that a spreader stops by itself in one step; not for ebcm"},
    [OPTION_LAYER_RATIO] = {
        .name = "layer-ratio", .value = "LIST", .fallback = "1", .commands = JOBS & ~DESCRIBE,
        .help = "layer B's lambda over layer A's, to which beta refers; not for ebcm"},
    [OPTION_RHO] = {
        .name = "rho", .value = "LIST", .fallback = "0", .commands = JOBS & ~PLAN,
        .help = "the share of users who are blocked"},
    [OPTION_DELTA] = {
        .name = "delta", .value = "LIST", .fallback = "0", .commands = JOBS & ~BLOCK,
        .help = "block with weight K^delta: above 0 hubs first, 0 at random; inf and -inf go "
                "strictly in order"},
    [OPTION_BLOCK_BY] = {
        .name = "block-by", .value = "product|sum|a|b", .commands = JOBS & ~BLOCK,
        .help = "the score K: k_A k_B, k_A + k_B, k_A or k_B; several with commas (default product; "
                "a if layer B is left out)"},
    [OPTION_BLOCKED] = {
        .name = "blocked", .value = "FILE", .commands = JOBS & ~(PLAN | DESCRIBE),
        .networks = EDGES | MULTIPLEX, .traits = TRAIT_READS,
        .help = "in place of --rho: the blocked users, one to a line or in a column 'user'"},
    [OPTION_SEED_FRACTION] = {
        .name = "seed-fraction", .value = "E",
        .commands = CURVE | EVOLVE | PLAN | RISK | BLOCK | SIMULATE | COMPARE,
        .help = "start from this share of the unblocked users, instead of one seed"},
    [OPTION_STIFLING] = {
        .name = "stifling", .value = "next-step|same-step", .fallback = "next-step",
        .commands = JOBS & ~DESCRIBE,
        .help = "when newly informed users begin to stifle; ebcm has only next-step"},
    [OPTION_TIMES] = {
        .name = "times", .value = "LIST", .commands = EVOLVE,
        .help = "rising times to report; whole steps, except for ebcm and in continuous time"},
    [OPTION_TARGET] = {
        .name = "target", .value = "R", .fallback = "0", .commands = PLAN | BLOCK,
        .help = "the largest final size to accept; for plan, 0 means no outbreak"},
    [OPTION_BUDGET] = {
        .name = "count", .value = "N", .commands = BLOCK,
        .help = "how many users to block, besides any that --blocked names"},
    [OPTION_KEEP] = {
        .name = "keep", .value = "FILE", .commands = BLOCK, .networks = EDGES | MULTIPLEX,
        .traits = TRAIT_READS,
        .help = "users who may not be blocked, listed as for --blocked"},
    [OPTION_CLASSES] = {
        .name = "classes", .commands = DESCRIBE,
        .help = "list every degree class, with its chance of being blocked"},

    [OPTION_SIMULATE] = {
        .heading = "Simulation", .name = "simulate", .commands = CURVE | THRESHOLD,
        .help = "add Monte Carlo points to the plot, and save them beside the output as "
                "NAME-simulated.csv"},
    [OPTION_SIMULATED_POINTS] = {
        .name = "simulated-points", .value = "N", .commands = CURVE | THRESHOLD,
        .traits = TRAIT_SIMULATION,
        .help = "simulate this many values of the longest list (default 21; 5 for threshold)"},
    [OPTION_RUNS] = {
        .name = "runs", .value = "N", .fallback = "1000", .commands = SIMULATE | CURVE | THRESHOLD | COMPARE,
        .traits = TRAIT_SIMULATION,
        .help = "runs for each point"},
    [OPTION_SEED] = {
        .name = "seed", .value = "N", .fallback = "1", .commands = SIMULATE | CURVE | THRESHOLD | COMPARE,
        .traits = TRAIT_SIMULATION,
        .help = "the seed of the random numbers"},
    [OPTION_PER_RUN] = {
        .name = "per-run", .commands = SIMULATE,
        .help = "one row for each run"},
    [OPTION_VARIABILITY_PEAK] = {
        .name = "variability-peak", .commands = SIMULATE,
        .help = "report the beta at which the variability peaks, the paper's simulated threshold"},
    [OPTION_AGAINST] = {
        .name = "against", .value = "theory|simulation", .fallback = "theory", .commands = COMPARE,
        .help = "the reference; disr's own simulation is the right one for a network with loops"},
    [OPTION_AVERAGE] = {
        .name = "average", .value = "all|outbreaks", .fallback = "all", .commands = COMPARE,
        .help = "which runs from one seed the means cover"},
    [OPTION_ALLOW] = {
        .name = "allow", .value = "D", .commands = COMPARE,
        .help = "the difference to accept beyond chance (default: what the size of the network "
                "and the distance from the threshold explain)"},

    [OPTION_TOLERANCE] = {
        .heading = "Numerical methods", .name = "tolerance", .value = "T", .fallback = "1e-6",
        .commands = THEORIES,
        .help = "the absolute error allowed in the final size; for graph the default is 1e-4"},
    [OPTION_METHOD] = {
        .name = "method", .value = "reduced|dense", .fallback = "reduced",
        .commands = THRESHOLD | SPECTRUM,
        .help = "take the eigenvalue of the 2 x 2 form, or of the whole Jacobian (ebcm only)"},
    [OPTION_NO_COMPRESS] = {
        .name = "no-compress", .commands = THEORIES,
        .help = "keep every degree class; slower, and meant for checking"},
    [OPTION_KERNELS] = {
        .name = "kernels", .value = "auto|portable|avx2|avx512", .fallback = "auto",
        .commands = THEORIES,
        .help = "the instruction set of the inner loops"},
    [OPTION_THREADS] = {
        .name = "threads", .value = "N", .commands = JOBS,
        .help = "the number of threads, which never changes a result (default and "
                "most: one per processor)"},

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
    [OPTION_FILE] = {
        .name = "file", .value = "FILE", .commands = COMPARE,
        .traits = TRAIT_KEY_ONLY | TRAIT_READS,
        .help = "the FILE of compare"},
    [OPTION_PANEL] = {
        .name = "panel", .value = "NAME", .commands = PLOTS, .traits = TRAIT_KEY_ONLY | TRAIT_PLOT,
        .help = "jobs with the same plot and panel share their axes"},
};
/* clang-format on */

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
