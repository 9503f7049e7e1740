/* The command fit: the parameters that explain observed time courses. */
#include "study/cases.h"
#include "study/commands/observed_file.h"
#include "study/layers.h"

#include <math.h>
#include <string.h>

/* In the order of disr_fit_parameter. A name may also be spelled as its column's. */
static const disr_option_id VARIABLE[] = {OPTION_BETA, OPTION_LAMBDA, OPTION_GAMMA, OPTION_FORGET,
                                          OPTION_LAYER_RATIO};

enum {
    VARIABLES = sizeof VARIABLE / sizeof *VARIABLE
};

static bool spells(const char *word, size_t length, const char *name)
{
    return strlen(name) == length && strncmp(word, name, length) == 0;
}

/* The bits of disr_fit_options. Bit VARIABLES stands for any other word. */
static unsigned read_vary(const disr_study *study)
{
    const char *text = study->given[OPTION_VARY].text;
    text = text != NULL ? text : disr_options[OPTION_VARY].shown.fallback;
    unsigned bits = 0;
    for (text += strspn(text, ", "); *text != '\0'; text += strspn(text, ", ")) {
        const size_t length = strcspn(text, ", ");
        unsigned p = 0;
        while (p < VARIABLES && !spells(text, length, disr_options[VARIABLE[p]].shown.name) &&
               !spells(text, length, disr_options[VARIABLE[p]].column.name)) {
            p++;
        }
        bits |= 1U << p;
        text += length;
    }
    return bits;
}

bool disr_study_estimates(const disr_study *self, disr_option_id option)
{
    const unsigned rates = 1U << DISR_FIT_BETA | 1U << DISR_FIT_LAMBDA;
    unsigned bits = self->setup.command == DISR_COMMAND_FIT ? read_vary(self) : 0;
    bits |= bits & rates ? rates : 0;
    bool found = false;
    for (unsigned p = 0; p < VARIABLES; p++) {
        found |= VARIABLE[p] == option && bits >> p & 1;
    }
    return found;
}

static disr_status check(const disr_study *study, disr_error *error)
{
    const unsigned bits = read_vary(study);
    if (bits == 0 || bits >> VARIABLES != 0) {
        return DISR_REFUSE(study, OPTION_VARY, error,
                           "cannot estimate '%s'; name some of beta, lambda, gamma, forget and "
                           "layer-ratio, with commas",
                           study->given[OPTION_VARY].text);
    }
    if (study->setup.lacks_layer_b && disr_study_estimates(study, OPTION_LAYER_RATIO)) {
        return DISR_REFUSE(study, OPTION_VARY, error,
                           "there is no layer B, and so no layer ratio; leave it out");
    }
    if (DISR_THEORY_WITHOUT(study, has_steps)) {
        return DISR_REFUSE(study, OPTION_THEORY, error,
                           "ebcm is too rough an approximation for a fit; leave the option out");
    }
    DISR_TRY(disr_study_estimates(study, OPTION_BETA) ? DISR_OK : disr_require_rates(study, error));
    return disr_check_observed_file(study, error);
}

static disr_status emit_estimates(const disr_fit *fit, disr_result_row row, disr_sink sink,
                                  disr_error *error)
{
    row.cell[DISR_COLUMN_FITTED_SEED_FRACTION] = disr_fit_describe(fit)->seed_fraction;
    const disr_estimate *found;
    for (size_t i = 0; (found = disr_fit_estimate(fit, i)) != NULL; i++) {
        row.cell[DISR_COLUMN_PARAMETER] = found->parameter;
        row.cell[DISR_COLUMN_ESTIMATE] = found->estimate;
        row.cell[DISR_COLUMN_LOW] = found->low;
        row.cell[DISR_COLUMN_HIGH] = found->high;
        DISR_TRY(sink.put(sink.context, &row, error));
    }
    return DISR_OK;
}

static disr_status emit_points(const disr_study *study, const disr_fit *fit, disr_result_row row,
                               disr_sink sink, disr_error *error)
{
    const disr_column *plotted = study->type->plotted;
    const disr_fitted_point *point;
    for (size_t i = 0; (point = disr_fit_point(fit, i)) != NULL; i++) {
        row.cell[DISR_COLUMN_COURSE] = (double)(point->course + 1);
        row.cell[DISR_COLUMN_T] = point->t;
        row.cell[DISR_COLUMN_REACHED] = point->reached;
        row.cell[plotted[0]] = point->fitted;
        row.cell[plotted[1]] = point->low;
        row.cell[plotted[2]] = point->high;
        row.cell[plotted[3]] = point->observed;
        DISR_TRY(sink.put(sink.context, &row, error));
    }
    return DISR_OK;
}

static void show_courses(disr_study *study)
{
    disr_column *end = study->columns;
    while (*end != DISR_COLUMN_NONE && *end != DISR_COLUMN_COURSE) {
        end++;
    }
    end[0] = DISR_COLUMN_COURSE;
    end[1] = DISR_COLUMN_NONE;
}

static disr_status emit(disr_study *study, const disr_fit *fit, disr_result_row row, disr_sink sink,
                        disr_error *error)
{
    const disr_fit_summary *summary = disr_fit_describe(fit);
    row.cell[DISR_COLUMN_THEORY] = summary->theory;
    row.cell[DISR_COLUMN_STATUS] =
        DISR_STATUS_MISFIT * summary->misfits + DISR_STATUS_RISING * summary->is_unfinished +
        DISR_STATUS_WIDE * summary->is_wide + DISR_STATUS_BOUND * summary->is_on_bound +
        DISR_STATUS_FEW * summary->is_rough;
    if (!disr_study_has(study, OPTION_FORECAST)) {
        DISR_TRY(emit_estimates(fit, row, sink, error));
        row.plot_only = 1;
    } else if (disr_fit_point(fit, summary->points - 1)->course > 0) {
        show_courses(study);
    }
    return emit_points(study, fit, row, sink, error);
}

/* The file's columns of parameters play no part, so they must not contradict the options. None can
 * ask for an option that would be refused, as rho is beside a list of blocked users. */
static disr_status check_columns(const disr_study *study, const disr_observation *row,
                                 disr_error *error)
{
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        if (disr_options[option].observed.rule == OBSERVED_NEVER || disr_study_has(study, option) ||
            disr_study_objection(study, disr_options[option].shown.name) != NULL) {
            continue;
        }
        const double in_use = disr_options[option].member.type != MEMBER_NONE
                                  ? disr_member(&study->model, option)
                                  : disr_study_value(study, option);
        if (fabs(disr_observed(row, option) - in_use) > 1e-9) {
            return DISR_BAD_INPUT(
                error, "its column %s differs from the value in use; give ⟦--%s⟧%s",
                disr_options[option].column.name, disr_options[option].shown.name,
                option == OPTION_RHO && study->network.graph != NULL ? ", or ⟦--blocked⟧ for a list"
                                                                     : "");
        }
    }
    return DISR_OK;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    disr_result_row parameters;
    disr_model model = disr_select_case(study, 0, &parameters);
    model.progress = disr_progress_relay;
    model.progress_context = &study->progress;
    disr_fit_options options = DISR_FIT_OPTIONS_INIT;
    options.vary = read_vary(study);
    options.forecast = study->setup.for_plot || disr_study_has(study, OPTION_FORECAST);
    options.time_count = study->given[OPTION_TIMES].list.count;
    options.times = study->given[OPTION_TIMES].list.values;
    options.beta = disr_study_value(study, OPTION_BETA);
    options.lambda = disr_study_value(study, OPTION_LAMBDA);
    options.users = (double)study->given[OPTION_USERS].whole;
    options.runs =
        disr_study_has(study, OPTION_RUNS) ? (size_t)study->given[OPTION_RUNS].whole : options.runs;
    options.seed = study->given[OPTION_SEED].whole;
    DISR_TRY(disr_select_network(study, 0, &study->present, error));
    disr_observations *observations;
    DISR_TRY(disr_read_observed_file(study, &observations, error));
    disr_fit *fit = NULL;
    disr_status status = check_columns(study, disr_observations_get(observations, 0), error);
    if (status == DISR_OK) {
        status =
            disr_fit_courses(study->present.joint, &model, observations, &options, &fit, error);
    }
    if (status == DISR_OK) {
        status = emit(study, fit, parameters, sink, error);
    } else {
        disr_error_prefix(error, "%s", study->given[OPTION_FILE].text);
    }
    disr_fit_free(fit);
    disr_observations_free(observations);
    return status;
}

/* Each plots the line, the two sides of its band, and the counts. */
const disr_command_type disr_fit_command = {
    .columns = {DISR_COLUMN_PARAMETER, DISR_COLUMN_ESTIMATE, DISR_COLUMN_LOW, DISR_COLUMN_HIGH,
                DISR_COLUMN_STATUS, DISR_COLUMN_FITTED_SEED_FRACTION},
    .plotted = {DISR_COLUMN_ESTIMATE, DISR_COLUMN_LOW, DISR_COLUMN_HIGH, DISR_COLUMN_COUNTED},
    .check = check,
    .run = run,
};

const disr_command_type disr_forecast_command = {
    .columns = {DISR_COLUMN_T, DISR_COLUMN_OBSERVED, DISR_COLUMN_NEW, DISR_COLUMN_NEW_LOW,
                DISR_COLUMN_NEW_HIGH, DISR_COLUMN_REACHED, DISR_COLUMN_STATUS},
    .plotted = {DISR_COLUMN_NEW, DISR_COLUMN_NEW_LOW, DISR_COLUMN_NEW_HIGH, DISR_COLUMN_OBSERVED},
    .check = check,
    .run = run,
};
