/* disr compare: does a simulator's output agree with theory? */
#include "base/memory.h"
#include "commands/compared_rows.h"
#include "commands/task.h"

#include <math.h>

static outcome check(const request *asked)
{
    for (parameter_id i = PARAMETER_RS; i < PARAMETER_COUNT; i++) {
        if (asked->lists[i].count > 1) {
            const option_id option = PARAMETER_OPTIONS[i];
            return REFUSE("%s: compare takes the one value that was simulated; if it varies, give "
                          "the file a column '%s', or compare its parts in turn",
                          asked->given->place[option], OPTIONS[option].name);
        }
    }
    if (!settings_has(asked->given, OPTION_FILE)) {
        return REFUSE("compare needs the simulator's output, as in 'disr compare runs.csv …', or "
                      "'file = runs.csv' in a scenario");
    }
    return OUTCOME_DONE;
}

/* The most exact of the theories that were asked for. */
static size_t find_decider(const request *asked)
{
    const number_list *theories = &asked->lists[PARAMETER_THEORY];
    size_t decider = 0;
    while (theories->values[decider] != list_greatest(theories)) {
        decider++;
    }
    return decider;
}

static outcome summarise(const comparer *judge, const disr_comparison_summary *summary)
{
    const char *path = judge->asked->given->text[OPTION_FILE];
    const bool decides = judge->options.diagnose;
    const bool simulated = judge->options.against == DISR_AGAINST_SIMULATION;
    const char *name = simulated ? "disr's own" : "the";
    const char *theory =
        COLUMNS[COLUMN_THEORY].words[(size_t)judge->parameters.cell[COLUMN_THEORY]];
    const char *kind = simulated ? "" : " theory";
    report_note(
        "%s against %s %s%s: agrees at %zu, differs at %zu, near-threshold at %zu of %zu points%s",
        path, name, theory, kind, summary->agreeing, summary->differing, summary->near_threshold,
        summary->points, decides ? "" : " (an approximation, shown for reference)");
    if (decides && summary->differing > 0) {
        report_warning("%s differs from %s %s%s: %s", path, name, theory, kind,
                       summary->explanation);
        return OUTCOME_DISAGREES;
    }
    return OUTCOME_DONE;
}

static comparer prepare(size_t index, const request *asked, network *net, progress_share *progress,
                        row_sink sink)
{
    comparer judge = {.asked = asked,
                      .net = net,
                      .options = DISR_COMPARE_OPTIONS_INIT,
                      .parameters = row_empty(),
                      .sink = sink};
    judge.model = sweep_select(asked, net, index, &judge.parameters);
    judge.model.progress = progress_report;
    judge.model.progress_context = progress;
    judge.options.allow = asked->allow;
    judge.options.users = (double)asked->users;
    judge.options.average = asked->average;
    judge.options.diagnose = index == find_decider(asked);
    judge.options.runs = asked->runs;
    judge.options.seed = asked->seed;
    if (settings_only_simulate(asked->given)) {
        judge.options.against = DISR_AGAINST_SIMULATION;
        judge.parameters.cell[COLUMN_THEORY] = THEORY_OF_SIMULATION;
    }
    return judge;
}

/* The deciding theory is worked out first, because every row shows its causes. */
static outcome compare_all(const request *asked, network *net,
                           const disr_observations *observations, row_sink sink)
{
    progress_share progress = {1, 0};
    const size_t decider = find_decider(asked);
    const comparer first = prepare(decider, asked, net, &progress, sink);
    disr_comparison *decisive;
    outcome result = comparer_run(&first, observations, &decisive);
    const disr_comparison_summary *verdict =
        decisive != NULL ? disr_comparison_describe(decisive) : NULL;
    if (verdict != NULL && verdict->near_threshold == verdict->points) {
        result = REFUSE("%s: every point is too near the threshold to be judged; simulate further "
                        "from it or on more users, or use --against simulation on the graph itself",
                        asked->given->text[OPTION_FILE]);
    }
    for (size_t i = 0;
         verdict != NULL && i < asked->lists[PARAMETER_THEORY].count && result <= OUTCOME_DISAGREES;
         i++) {
        progress_share rest = {0, 0};
        comparer judge = prepare(i, asked, net, &rest, sink);
        judge.causes = verdict->causes;
        disr_comparison *other = NULL;
        outcome own = i == decider ? OUTCOME_DONE : comparer_run(&judge, observations, &other);
        const disr_comparison *comparison = other != NULL ? other : decisive;
        own = own == OUTCOME_DONE ? comparer_emit(&judge, comparison) : own;
        own = own == OUTCOME_DONE ? summarise(&judge, disr_comparison_describe(comparison)) : own;
        result = outcome_worse(result, own);
        disr_comparison_free(other);
    }
    disr_comparison_free(decisive);
    return result;
}

/* Rows would otherwise differ in a parameter that they do not show. */
static outcome check_correlations(const char *path, const network *net,
                                  const disr_observations *observations)
{
    for (size_t i = 0; i < disr_observations_count(observations) && !net->layers[0]; i++) {
        if (!isnan(disr_observations_get(observations, i)->correlation)) {
            return REFUSE("%s has a column rs, but this network fixes its own correlation; give "
                          "the layers with -a and -b, or remove the column",
                          path);
        }
    }
    return OUTCOME_DONE;
}

static void warn_of_overridden_options(const char *path, const request *asked,
                                       const disr_observations *observations)
{
    const option_id options[] = {OPTION_RS, OPTION_GAMMA, OPTION_RHO, OPTION_DELTA};
    const double typed[] = {
        asked->lists[PARAMETER_RS].values[0], asked->lists[PARAMETER_GAMMA].values[0],
        asked->lists[PARAMETER_RHO].values[0], asked->lists[PARAMETER_DELTA].values[0]};
    for (size_t which = 0; which < COUNT_OF(options); which++) {
        for (size_t i = 0; settings_has(asked->given, options[which]) &&
                           i < disr_observations_count(observations);
             i++) {
            const disr_observation *seen = disr_observations_get(observations, i);
            const double value =
                (double[]){seen->correlation, seen->gamma, seen->rho, seen->delta}[which];
            if (fabs(value - typed[which]) > 1e-9 * fmin(fabs(value), fabs(typed[which]))) {
                const char *name = OPTIONS[options[which]].name;
                report_warning("%s has %s = %g, which replaces the %g that you gave; to ignore the "
                               "column, add --columns %s=none",
                               path, name, value, typed[which], name);
                break;
            }
        }
    }
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    const char *path = asked->given->text[OPTION_FILE];
    disr_read_options options = network_read_options(asked);
    options.users = asked->users;
    disr_error error;
    disr_observations *observations;
    outcome result =
        report_status(disr_observations_read(path, &options, asked->average, &observations, &error),
                      NULL, &error);
    if (result == OUTCOME_DONE) {
        warn_of_overridden_options(path, asked, observations);
        result = check_correlations(path, net, observations);
    }
    progress_begin(1);
    result = result == OUTCOME_DONE ? compare_all(asked, net, observations, sink) : result;
    progress_end();
    disr_observations_free(observations);
    return result;
}

const task COMPARE_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_OBSERVED, COLUMN_SE, COLUMN_PREDICTED,
                COLUMN_DIFFERENCE, COLUMN_Z, COLUMN_VERDICT, COLUMN_SIZE_OBSERVED,
                COLUMN_SIZE_PREDICTED, COLUMN_SIZE_Z, COLUMN_P_OBSERVED, COLUMN_P_PREDICTED,
                COLUMN_P_Z, COLUMN_CAUSES},
    .plotted = {COLUMN_PREDICTED, COLUMN_OBSERVED},
    .check = check,
    .run = run,
};
