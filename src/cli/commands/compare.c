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

static outcome summarise(const disr_comparison_summary *summary, const char *path,
                         disr_theory theory, bool decides)
{
    const char *name = COLUMNS[COLUMN_THEORY].words[theory];
    report_note("%s against the %s theory: agrees at %zu, differs at %zu, near-threshold at %zu of "
                "%zu points%s",
                path, name, summary->agreeing, summary->differing, summary->near_threshold,
                summary->points, decides ? "" : " (an approximation, shown for reference)");
    if (decides && summary->differing > 0) {
        report_warning("%s differs from the %s theory: %s", path, name, summary->explanation);
        return OUTCOME_DISAGREES;
    }
    if (decides && summary->agreeing == 0) {
        report_warning("%s: every point is too near the threshold to be judged; simulate further "
                       "from it, or on more users",
                       path);
    }
    return OUTCOME_DONE;
}

static outcome compare_with(size_t index, const request *asked, network *net,
                            const disr_observations *observations, row_sink sink)
{
    const char *path = asked->given->text[OPTION_FILE];
    row parameters = row_empty();
    disr_model model = sweep_select(asked, net, index, &parameters);
    progress_share progress = {1, 0};
    model.progress = progress_report;
    model.progress_context = &progress;
    const disr_theory theory = model.theory;
    const bool decides = disr_theory_describe(theory)->has_links ||
                         (disr_theory_describe(theory)->has_steps ? !THEORY_WITH(asked, has_links)
                                                                  : !THEORY_WITH(asked, has_steps));
    disr_compare_options options = DISR_COMPARE_OPTIONS_INIT;
    options.allow = asked->allow;
    options.average = asked->average;
    options.diagnose = decides;
    if (asked->users > 0) {
        options.users = (double)asked->users;
    } else if (net->graph != NULL) {
        options.users = (double)disr_graph_describe(net->graph)->users;
    }
    const comparer judge = {asked, net, model, options, parameters, sink};
    disr_comparison *comparison;
    outcome result = comparer_run(&judge, observations, &comparison);
    if (result == OUTCOME_DONE) {
        result = comparer_emit(&judge, comparison);
    }
    if (result == OUTCOME_DONE) {
        result = summarise(disr_comparison_describe(comparison), path, theory, decides);
    }
    disr_comparison_free(comparison);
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
    progress_begin(asked->lists[PARAMETER_THEORY].count);
    for (size_t i = 0; i < asked->lists[PARAMETER_THEORY].count && result <= OUTCOME_DISAGREES;
         i++) {
        result = outcome_worse(result, compare_with(i, asked, net, observations, sink));
    }
    progress_end();
    disr_observations_free(observations);
    return result;
}

const task COMPARE_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_OBSERVED, COLUMN_SE, COLUMN_PREDICTED,
                COLUMN_DIFFERENCE, COLUMN_Z, COLUMN_VERDICT},
    .plotted = {COLUMN_PREDICTED, COLUMN_OBSERVED},
    .check = check,
    .run = run,
};
