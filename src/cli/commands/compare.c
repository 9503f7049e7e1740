/* disr compare: does a simulator's output agree with theory? */
#include "base/memory.h"
#include "commands/task.h"
#include "commands/transition.h"

#include <math.h>

static outcome check(const request *asked)
{
    const struct {
        option_id option;
        size_t count;
    } lists[] = {{OPTION_RS, asked->rs.count},
                 {OPTION_GAMMA, asked->gamma.count},
                 {OPTION_RHO, asked->rho.count},
                 {OPTION_DELTA, asked->delta.count}};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        if (lists[i].count > 1) {
            return REFUSE("%s: compare takes the one value that was simulated; if it varies, give "
                          "the file a column '%s'",
                          asked->given->place[lists[i].option], OPTIONS[lists[i].option].name);
        }
    }
    if (!settings_has(asked->given, OPTION_FILE)) {
        return REFUSE("compare needs the simulator's output, as in 'disr compare runs.csv …', or "
                      "'file = runs.csv' in a scenario");
    }
    return OUTCOME_DONE;
}

static bool same_case(const disr_compared_point *first, const disr_compared_point *second)
{
    return first->gamma == second->gamma && first->rho == second->rho &&
           first->delta == second->delta && !islessgreater(first->correlation, second->correlation);
}

/* Adds the β_c that a plot marks. */
static outcome mark_threshold(network *net, disr_model model, row *values)
{
    model.gamma = values->cell[COLUMN_GAMMA];
    model.rho = values->cell[COLUMN_RHO];
    model.delta = values->cell[COLUMN_DELTA];
    const outcome joined = network_correlate(net, values->cell[COLUMN_RS]);
    disr_error error;
    return joined != OUTCOME_DONE
               ? joined
               : report_status(
                     transition_find(net->joint, &model, &values->cell[COLUMN_BETA_C], &error),
                     NULL, &error);
}

static void fill_row(const disr_compared_point *point, row *values)
{
    if (!isnan(point->correlation)) {
        values->cell[COLUMN_RS] = point->correlation;
    }
    values->cell[COLUMN_GAMMA] = point->gamma;
    values->cell[COLUMN_RHO] = point->rho;
    values->cell[COLUMN_DELTA] = point->delta;
    values->cell[COLUMN_BETA] = point->beta;
    values->cell[COLUMN_LAMBDA] = point->lambda;
    values->cell[COLUMN_OBSERVED] = point->observed;
    values->cell[COLUMN_SE] = point->standard_error;
    values->cell[COLUMN_PREDICTED] = point->predicted;
    values->cell[COLUMN_DIFFERENCE] = point->difference;
    values->cell[COLUMN_Z] = point->z;
    values->cell[COLUMN_VERDICT] = point->verdict;
}

static outcome emit_points(const disr_comparison *comparison, const request *asked, network *net,
                           const disr_model *model, row_sink sink)
{
    row values = row_empty();
    values.cell[COLUMN_THEORY] = model->theory;
    outcome result = OUTCOME_DONE;
    for (size_t i = 0; i < disr_comparison_describe(comparison)->points && result == OUTCOME_DONE;
         i++) {
        const disr_compared_point *point = disr_comparison_get(comparison, i);
        values.cell[COLUMN_RS] = net->layers[0] ? asked->rs.values[0] : NAN;
        fill_row(point, &values);
        if (settings_has(asked->given, OPTION_PLOT) &&
            (i == 0 || !same_case(point, disr_comparison_get(comparison, i - 1)))) {
            result = mark_threshold(net, *model, &values);
        }
        if (result == OUTCOME_DONE && !sink.put(sink.context, &values)) {
            result = OUTCOME_FAILED;
        }
    }
    return result;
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

static outcome compare_with(disr_theory theory, const request *asked, network *net,
                            const disr_observations *observations, row_sink sink)
{
    const char *path = asked->given->text[OPTION_FILE];
    const bool decides = theory == DISR_THEORY_EXACT || !request_uses(asked, DISR_THEORY_EXACT);
    disr_model model = asked->model;
    model.theory = theory;
    model.gamma = asked->gamma.values[0];
    model.rho = asked->rho.values[0];
    model.delta = asked->delta.values[0];
    disr_compare_options options = DISR_COMPARE_OPTIONS_INIT;
    options.allow = asked->allow;
    options.average = asked->average;
    options.diagnose = decides;
    if (asked->users > 0) {
        options.users = (double)asked->users;
    } else if (net->graph != NULL) {
        options.users = (double)disr_graph_describe(net->graph)->users;
    }
    disr_error error;
    disr_comparison *comparison;
    outcome result =
        report_status(disr_compare(net->joint, &model, observations, &options, &comparison, &error),
                      path, &error);
    if (result == OUTCOME_DONE) {
        result = emit_points(comparison, asked, net, &model, sink);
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

static outcome run(const request *asked, network *net, row_sink sink)
{
    const char *path = asked->given->text[OPTION_FILE];
    const disr_read_options options = network_read_options(asked);
    disr_error error;
    disr_observations *observations;
    outcome result =
        report_status(disr_observations_read(path, &options, asked->average, &observations, &error),
                      NULL, &error);
    if (result == OUTCOME_DONE) {
        result = check_correlations(path, net, observations);
    }
    for (size_t i = 0; i < asked->theories.count && result <= OUTCOME_DISAGREES; i++) {
        const outcome joined = network_correlate(net, asked->rs.values[0]);
        result = outcome_worse(result, joined != OUTCOME_DONE
                                           ? joined
                                           : compare_with((disr_theory)asked->theories.values[i],
                                                          asked, net, observations, sink));
    }
    disr_observations_free(observations);
    return result;
}

const task COMPARE_TASK = {
    .columns = {COLUMN_THEORY, COLUMN_RS, COLUMN_GAMMA, COLUMN_RHO, COLUMN_DELTA, COLUMN_BETA,
                COLUMN_LAMBDA, COLUMN_OBSERVED, COLUMN_SE, COLUMN_PREDICTED, COLUMN_DIFFERENCE,
                COLUMN_Z, COLUMN_VERDICT},
    .plotted = {COLUMN_PREDICTED, COLUMN_OBSERVED},
    .check = check,
    .run = run,
};
