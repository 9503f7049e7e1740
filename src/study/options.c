#include "study/options.h"

#include <disr/simulate.h>

#include <string.h>

enum {
    CURVE = 1 << DISR_COMMAND_CURVE,
    THRESHOLD = 1 << DISR_COMMAND_THRESHOLD,
    SPECTRUM = 1 << DISR_COMMAND_SPECTRUM,
    EVOLVE = 1 << DISR_COMMAND_EVOLVE,
    DESCRIBE = 1 << DISR_COMMAND_DESCRIBE,
    PLAN = 1 << DISR_COMMAND_PLAN,
    RISK = 1 << DISR_COMMAND_RISK,
    BLOCK = 1 << DISR_COMMAND_BLOCK,
    SIMULATE = 1 << DISR_COMMAND_SIMULATE,
    COMPARE = 1 << DISR_COMMAND_COMPARE,
    THEORIES = CURVE | THRESHOLD | SPECTRUM | EVOLVE | PLAN | RISK | BLOCK | COMPARE,
    RATES = CURVE | SPECTRUM | EVOLVE | PLAN | RISK | BLOCK | SIMULATE,
    JOBS = THEORIES | DESCRIBE | SIMULATE
};

/* Choices are listed in the order of the enumeration that they select from. */
/* clang-format off */
const disr_option_entry disr_options[OPTION_COUNT] = {
    [OPTION_THEORY] = {
        {"theory", "ebcm|exact|graph", NULL,
         "one theory, or several with commas (default: the first that takes the other "
         "options; for compare, ebcm and exact)",
         THEORIES}, KIND_CHOICES, 0, 0},
    [OPTION_RS] = {
        {"rs", "LIST", "0",
         "the rank correlation of those two degrees, from -1 to 1",
         JOBS}, KIND_NUMBERS, -1, 1},
    [OPTION_TIME] = {
        {"time", "steps|continuous", "steps",
         "in continuous time lambda, gamma and --forget are rates, as in the "
         "Maki-Thompson model; not for ebcm or graph",
         JOBS & ~DESCRIBE}, KIND_CHOICES, 0, 0},
    [OPTION_GAMMA] = {
        {"gamma", "LIST", "0.5",
         "the chance that an informed neighbour stifles a spreader in one step",
         JOBS & ~DESCRIBE}, KIND_NUMBERS, 0, 0},
    [OPTION_FORGET] = {
        {"forget", "LIST", "0",
         "the chance that a spreader stops by itself in one step; not for ebcm",
         JOBS & ~DESCRIBE}, KIND_NUMBERS, 0, 0},
    [OPTION_LAYER_RATIO] = {
        {"layer-ratio", "LIST", "1",
         "layer B's lambda over layer A's, to which beta refers; not for ebcm",
         JOBS & ~DESCRIBE}, KIND_NUMBERS, 0, 0},
    [OPTION_RHO] = {
        {"rho", "LIST", "0",
         "the share of users who are blocked",
         JOBS & ~PLAN}, KIND_NUMBERS, 0, 0},
    [OPTION_DELTA] = {
        {"delta", "LIST", "0",
         "block with weight K^delta: above 0 hubs first, 0 at random; inf and -inf go "
         "strictly in order",
         JOBS & ~BLOCK}, KIND_NUMBERS, 0, 0},
    [OPTION_BLOCK_BY] = {
        {"block-by", "product|sum|a|b", NULL,
         "the score K: k_A k_B, k_A + k_B, k_A or k_B; several with commas (default product; "
         "a if layer B is left out)",
         JOBS & ~BLOCK}, KIND_CHOICES, 0, 0},
    [OPTION_BETA] = {
        {"beta", "LIST", NULL,
         "the effective spreading rate, lambda/gamma",
         RATES}, KIND_NUMBERS, 0, 0},
    [OPTION_LAMBDA] = {
        {"lambda", "LIST", NULL,
         "in place of --beta: the chance to inform a neighbour in one step",
         RATES}, KIND_NUMBERS, 0, 0},
    [OPTION_TIMES] = {
        {"times", "LIST", NULL,
         "rising times to report; whole steps, except for ebcm and in continuous time",
         EVOLVE}, KIND_NUMBERS, 0, 0},
    [OPTION_BLOCKED] = {
        {"blocked", "FILE", NULL,
         "in place of --rho: the blocked users, one to a line or in a column 'user'",
         JOBS & ~(PLAN | DESCRIBE)}, KIND_TEXT, 0, 0},
    [OPTION_SEED_FRACTION] = {
        {"seed-fraction", "E", NULL,
         "start from this share of the unblocked users, instead of one seed",
         CURVE | EVOLVE | PLAN | RISK | BLOCK | SIMULATE | COMPARE}, KIND_NUMBER, 0, 0},
    [OPTION_STIFLING] = {
        {"stifling", "next-step|same-step", "next-step",
         "when newly informed users begin to stifle; ebcm has only next-step",
         JOBS & ~DESCRIBE}, KIND_CHOICE, 0, 0},
    [OPTION_TARGET] = {
        {"target", "R", "0",
         "the largest final size to accept; for plan, 0 means no outbreak",
         PLAN | BLOCK}, KIND_NUMBER, 0, 1},
    [OPTION_BUDGET] = {
        {"count", "N", NULL,
         "how many users to block, besides any that --blocked names",
         BLOCK}, KIND_WHOLE, 0, 0},
    [OPTION_KEEP] = {
        {"keep", "FILE", NULL,
         "users who may not be blocked, listed as for --blocked",
         BLOCK}, KIND_TEXT, 0, 0},
    [OPTION_CLASSES] = {
        {"classes", NULL, NULL,
         "list every degree class, with its chance of being blocked",
         DESCRIBE}, KIND_FLAG, 0, 0},
    [OPTION_USERS] = {
        {"users", "N", NULL,
         "add isolated users to a graph, up to N; with a distribution, the size of the "
         "simulated network (default 10000)",
         JOBS}, KIND_WHOLE, 1, DISR_MAX_USERS},
    [OPTION_RUNS] = {
        {"runs", "N", "1000",
         "runs for each point",
         SIMULATE | COMPARE}, KIND_WHOLE, 1, DISR_MAX_RUNS},
    [OPTION_SEED] = {
        {"seed", "N", "1",
         "the seed of the random numbers",
         SIMULATE | COMPARE}, KIND_WHOLE, 0, 0},
    [OPTION_PER_RUN] = {
        {"per-run", NULL, NULL,
         "one row for each run",
         SIMULATE}, KIND_FLAG, 0, 0},
    [OPTION_VARIABILITY_PEAK] = {
        {"variability-peak", NULL, NULL,
         "report the beta at which the variability peaks, the paper's simulated threshold",
         SIMULATE}, KIND_FLAG, 0, 0},
    [OPTION_FILE] = {
        {"file", "FILE", NULL,
         "the FILE of compare",
         COMPARE}, KIND_TEXT, 0, 0},
    [OPTION_ENCODING] = {
        {"encoding", "NAME", NULL,
         "the encoding of input files, such as latin1, if their content does not show it",
         COMPARE}, KIND_TEXT, 0, 0},
    [OPTION_COLUMNS] = {
        {"columns", "ROLE=COLUMN,...", NULL,
         "the columns of a table, by name or by number from 1; for compare, those of FILE",
         COMPARE}, KIND_TEXT, 0, 0},
    [OPTION_AGAINST] = {
        {"against", "theory|simulation", "theory",
         "the reference; disr's own simulation is the right one for a network with loops",
         COMPARE}, KIND_CHOICE, 0, 0},
    [OPTION_AVERAGE] = {
        {"average", "all|outbreaks", "all",
         "which runs from one seed the means cover",
         COMPARE}, KIND_CHOICE, 0, 0},
    [OPTION_ALLOW] = {
        {"allow", "D", NULL,
         "the difference to accept beyond chance (default: what the size of the network "
         "and the distance from the threshold explain)",
         COMPARE}, KIND_NUMBER, 0, 1},
    [OPTION_TOLERANCE] = {
        {"tolerance", "T", "1e-6",
         "the absolute error allowed in the final size; for graph the default is 1e-4",
         THEORIES}, KIND_NUMBER, 0, 0},
    [OPTION_METHOD] = {
        {"method", "reduced|dense", "reduced",
         "take the eigenvalue of the 2 x 2 form, or of the whole Jacobian (ebcm only)",
         THRESHOLD | SPECTRUM}, KIND_CHOICE, 0, 0},
    [OPTION_NO_COMPRESS] = {
        {"no-compress", NULL, NULL,
         "keep every degree class; slower, and meant for checking",
         THEORIES}, KIND_FLAG, 0, 0},
    [OPTION_NO_INTERPOLATE] = {
        {"no-interpolate", NULL, NULL,
         "solve at every point of a long list of beta or rho, which is otherwise interpolated "
         "within the tolerance",
         CURVE}, KIND_FLAG, 0, 0},
    [OPTION_KERNELS] = {
        {"kernels", "auto|portable|avx2|avx512", "auto",
         "the instruction set of the inner loops",
         THEORIES}, KIND_CHOICE, 0, 0},
    [OPTION_THREADS] = {
        {"threads", "N", NULL,
         "the number of threads, which never changes a result (default and "
         "most: one per processor)",
         JOBS}, KIND_WHOLE, 1, DISR_MAX_THREADS},
};
/* clang-format on */

const char *disr_command_name(disr_command command)
{
    static const char *const names[] = {"curve", "threshold", "spectrum", "evolve",   "describe",
                                        "plan",  "risk",      "block",    "simulate", "compare"};
    return (unsigned)command < sizeof names / sizeof *names ? names[command] : NULL;
}

const disr_option *disr_option_describe(size_t index)
{
    return index < OPTION_COUNT ? &disr_options[index].shown : NULL;
}

disr_option_id disr_option_find(const char *name)
{
    disr_option_id option = 0;
    while (option < OPTION_COUNT && strcmp(name, disr_options[option].shown.name) != 0) {
        option++;
    }
    return option;
}
