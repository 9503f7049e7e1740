/* The command compare: does a simulator's output agree with theory? */
#include "analysis/compare/explain.h"
#include "study/commands/compare_report.h"
#include "study/commands/compared_rows.h"
#include "study/commands/observed_file.h"
#include "study/layers.h"

#include <math.h>

/* The most exact of the theories that were asked for. */
static size_t find_decider(const disr_study *study)
{
    const disr_list *theories = &study->given[OPTION_THEORY].list;
    size_t decider = 0;
    while (theories->values[decider] != disr_list_greatest(theories)) {
        decider++;
    }
    return decider;
}

/* "the exact theory", for the rows of this theory. */
static const char *name_reference(const disr_study *study, disr_theory theory, char text[64])
{
    disr_format(text, 64, "the %s theory", disr_theory_describe(theory)->name);
    return disr_study_only_simulates(study) ? "disr's own simulation" : text;
}

static void summarise(const disr_study *study, const char *reference,
                      const disr_comparison *decisive)
{
    const disr_comparison_summary *summary = disr_comparison_describe(decisive);
    const char *path = study->given[OPTION_FILE].text;
    if (summary->courses > 0) {
        DISR_TELL(study, "%s against %s: agrees in %zu, differs in %zu of %zu time courses", path,
                  reference, summary->courses - summary->differing_courses,
                  summary->differing_courses, summary->courses);
    } else {
        DISR_TELL(study,
                  "%s against %s: agrees at %zu, differs at %zu, near-threshold at %zu of %zu "
                  "points",
                  path, reference, summary->agreeing, summary->differing, summary->near_threshold,
                  summary->points);
    }
    if (summary->disagrees) {
        DISR_CAUTION(study, "%s differs from %s: %s", path, reference,
                     disr_marked_explanation(decisive));
    }
}

/* Of single runs it takes the outbreaks, since the paper's theory has only their size. */
static void measure_rougher_theory(const disr_comparer *judge, const disr_comparison *comparison,
                                   const char *reference, const disr_comparison *decisive)
{
    double from_file = 0, from_decisive = 0;
    for (size_t i = 0; i < disr_comparison_describe(comparison)->points; i++) {
        const disr_compared_point *own = disr_comparison_get(comparison, i),
                                  *other = disr_comparison_get(decisive, i);
        const bool is_split = !isnan(own->size_predicted + other->size_predicted);
        if (other->verdict != DISR_VERDICT_NEAR_THRESHOLD) {
            from_file = fmax(from_file, fabs(is_split ? own->size_observed - own->size_predicted
                                                      : own->difference));
            from_decisive =
                fmax(from_decisive, fabs(is_split ? own->size_predicted - other->size_predicted
                                                  : own->predicted - other->predicted));
        }
    }
    DISR_TELL(judge->study,
              "the %s theory is an approximation, and does not decide; it is up to %.2g from %s, "
              "and up to %.2g from %s",
              disr_theory_describe(judge->model.theory)->name, from_file,
              judge->study->given[OPTION_FILE].text, from_decisive, reference);
}

static disr_comparer prepare(size_t index, disr_study *study, disr_sink sink, disr_error *error)
{
    disr_comparer judge = {
        .study = study, .options = DISR_COMPARE_OPTIONS_INIT, .sink = sink, .error = error};
    judge.model = disr_select_case(
        study, index * (size_t)disr_count_cases(study, OPTION_THEORY + 1), &judge.parameters);
    judge.model.progress = disr_progress_relay;
    judge.model.progress_context = &study->progress;
    judge.options.allow = disr_study_value(study, OPTION_ALLOW);
    judge.options.users = (double)study->given[OPTION_USERS].whole;
    judge.options.average = (disr_average)disr_study_value(study, OPTION_AVERAGE);
    judge.options.diagnose = index == find_decider(study);
    judge.options.runs = (size_t)study->given[OPTION_RUNS].whole;
    judge.options.beta = disr_study_value(study, OPTION_BETA);
    judge.options.lambda = disr_study_value(study, OPTION_LAMBDA);
    judge.options.seed = study->given[OPTION_SEED].whole;
    if (disr_study_only_simulates(study)) {
        judge.options.against = DISR_AGAINST_SIMULATION;
        judge.parameters.cell[DISR_COLUMN_THEORY] = DISR_THEORY_OF_SIMULATION;
    }
    return judge;
}

/* `first` is the comparison of the theory that diagnoses. */
static disr_status emit_theory(disr_comparer judge, const disr_observations *observations,
                               const disr_comparison *first, const char *reference)
{
    const disr_comparison_summary *verdict = disr_comparison_describe(first);
    disr_comparison *other = NULL;
    DISR_TRY(judge.options.diagnose ? DISR_OK : disr_comparer_run(&judge, observations, &other));
    const disr_comparison *comparison = other != NULL ? other : first;
    judge.parameters.cell[DISR_COLUMN_SUSPECT] =
        verdict->suspect != DISR_SUSPECT_NONE ? (double)verdict->suspect - 1 : (double)NAN;
    const disr_status status = disr_comparer_emit(&judge, comparison);
    if (status == DISR_OK && comparison != verdict->decisive) {
        measure_rougher_theory(&judge, comparison, reference, verdict->decisive);
    }
    disr_comparison_free(other);
    return status;
}

/* The deciding theory is worked out first, because every row shows its causes. */
static disr_status compare_all(disr_study *study, const disr_observations *observations,
                               disr_sink sink, disr_error *error)
{
    const disr_comparer decider = prepare(find_decider(study), study, sink, error);
    disr_comparison *first;
    DISR_TRY(disr_comparer_run(&decider, observations, &first));
    const disr_comparison *decisive = disr_comparison_describe(first)->decisive;
    const disr_comparison_summary *verdict = disr_comparison_describe(decisive);
    char name[64];
    const char *reference =
        name_reference(study, decisive != first ? DISR_THEORY_EXACT : decider.model.theory, name);
    disr_format(study->causes, sizeof study->causes, "%s", verdict->causes);
    study->summary.disagrees = verdict->disagrees;
    disr_status status =
        verdict->near_threshold < verdict->points
            ? disr_write_report(study, reference, decisive, error)
            : DISR_BAD_INPUT(error,
                             "%s: every point is too near the threshold to be judged; simulate "
                             "further from it or on more users, or use ⟦--against simulation⟧ on "
                             "the graph itself",
                             study->given[OPTION_FILE].text);
    for (size_t i = 0; i < study->given[OPTION_THEORY].list.count && status == DISR_OK; i++) {
        const disr_comparer judge = prepare(i, study, sink, error);
        if (disr_theory_describe(judge.model.theory)->has_steps ||
            !study->given[OPTION_FORGET].is_observed) {
            status = emit_theory(judge, observations, first, reference);
        }
    }
    if (status == DISR_OK) {
        summarise(study, reference, decisive);
    }
    disr_comparison_free(first);
    return status;
}

static bool is_among(const disr_list *list, double value)
{
    bool is_found = false;
    for (size_t i = 0; i < list->count && !is_found; i++) {
        const double listed = list->values[i];
        is_found =
            value == listed || fabs(value - listed) <= 1e-9 * fmin(fabs(value), fabs(listed));
    }
    return is_found;
}

/* The file's first value that the option does not have, or NaN. */
static double find_other_value(const disr_study *study, const disr_observations *observations,
                               disr_option_id option, size_t *missing)
{
    double other = NAN;
    *missing = 0;
    for (size_t i = 0; i < disr_observations_count(observations); i++) {
        const double value = disr_observed(disr_observations_get(observations, i), option);
        *missing += isnan(value) != 0;
        other = isnan(other) && !isnan(value) && !is_among(&study->given[option].list, value)
                    ? value
                    : other;
    }
    return other;
}

/* A column takes the place of an option. Rows must not differ in a parameter that they hide. */
static disr_status take_column(disr_study *study, const disr_observations *observations,
                               disr_option_id option, disr_error *error)
{
    const char *path = study->given[OPTION_FILE].text, *name = disr_options[option].column.name;
    disr_given *given = &study->given[option];
    size_t missing = 0;
    const double other = find_other_value(study, observations, option, &missing);
    const bool is_awaited =
        option == OPTION_FORGET && given->place == NULL && given->list.values[0] > 0;
    if (missing > 0 && (given->list.count > 1 || is_awaited)) {
        return DISR_BAD_INPUT(error,
                              "%s has rows without %s, and %s; give the file that column, or give "
                              "the one value that was simulated with ⟦--%s⟧",
                              path, name, is_awaited ? "gamma = 0 needs it" : "you gave several",
                              disr_options[option].shown.name);
    }
    if (option == OPTION_RS && !disr_shows(study, option) &&
        missing < disr_observations_count(observations)) {
        return DISR_BAD_INPUT(
            error,
            "%s has a column rs, but this network fixes its own correlation; give the "
            "layers with ⟦-a⟧ and ⟦-b⟧, or remove the column",
            path);
    }
    if (option == OPTION_SHARED_USERS && !isnan(other) && study->setup.lacks_layer_b) {
        return DISR_BAD_INPUT(
            error, "%s has shared_users = %g, which needs a layer B; give that too", path, other);
    }
    const bool is_lacking =
        disr_option_is_of_network(option) &&
        isnan(disr_numbers_of(study->present.joint).value[option - OPTION_MEAN_DEGREE_A]);
    given->is_observed = !isnan(other) && !is_lacking;
    if (!isnan(other) && is_lacking) {
        DISR_CAUTION(
            study, "%s has %s = %g, but this network has no such number, so the column is ignored",
            path, name, other);
    } else if (!isnan(other) && (given->place != NULL || disr_option_is_of_layer(option))) {
        DISR_CAUTION(study,
                     "%s has %s = %g, which replaces the %g that you gave; to ignore "
                     "the column, add ⟦--columns %s=none⟧",
                     path, name, other, given->list.values[0], name);
    }
    return DISR_OK;
}

static disr_status take_columns(disr_study *study, const disr_observations *observations,
                                disr_error *error)
{
    const char *path = study->given[OPTION_FILE].text;
    const disr_observation *first = disr_observations_get(observations, 0);
    if (disr_rates(study)->count > 0 && !isnan(fmax(first->beta, first->lambda))) {
        DISR_TELL(study, "%s has its own spreading rate, which replaces the one that you gave",
                  path);
    }
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        if (disr_options[option].observed.rule == OBSERVED_REPLACES) {
            DISR_TRY(take_column(study, observations, option, error));
        }
    }
    const char *unfit = DISR_THEORY_WITHOUT(study, has_steps);
    if (study->given[OPTION_FORGET].is_observed && disr_study_has(study, OPTION_THEORY) &&
        unfit != NULL) {
        return DISR_REFUSE(
            study, OPTION_THEORY, error,
            "%s has a column forget, and the %s theory has no forgetting; use the exact theory",
            path, unfit);
    }
    disr_study_choose_columns(study);
    return DISR_OK;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    disr_observations *observations;
    DISR_TRY(disr_select_network(study, 0, &study->present, error));
    DISR_TRY(disr_read_observed_file(study, &observations, error));
    disr_status status = take_columns(study, observations, error);
    status = status == DISR_OK ? compare_all(study, observations, sink, error) : status;
    disr_observations_free(observations);
    return status;
}

const disr_command_type disr_compare_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_OBSERVED, DISR_COLUMN_SE,
                DISR_COLUMN_PREDICTED, DISR_COLUMN_DIFFERENCE, DISR_COLUMN_Z, DISR_COLUMN_VERDICT,
                DISR_COLUMN_SIZE_OBSERVED, DISR_COLUMN_SIZE_PREDICTED, DISR_COLUMN_SIZE_Z,
                DISR_COLUMN_P_OBSERVED, DISR_COLUMN_P_PREDICTED, DISR_COLUMN_P_Z,
                DISR_COLUMN_CAUSES, DISR_COLUMN_T, DISR_COLUMN_QUANTITY, DISR_COLUMN_SUSPECT},
    .plotted = {DISR_COLUMN_PREDICTED, DISR_COLUMN_OBSERVED},
    .check = disr_check_observed_file,
    .run = run,
};
