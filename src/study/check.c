/* Reads a study's options, and checks all that can be checked without the network. */
#include "study/cases.h"
#include "study/layers.h"
#include "study/scores.h"
#include "study/theories.h"

#include <math.h>
#include <omp.h>

static disr_status read_text(const disr_study *self, disr_option_id option, const char *text,
                             disr_given *given, disr_error *error)
{
    const disr_option_entry *entry = &disr_options[option];
    const char *choices = entry->kind == KIND_FLAG ? "no|yes" : entry->shown.value;
    double value = 0;
    unsigned position = 0;
    disr_error warning;
    switch (entry->kind) {
    case KIND_TEXT:
    case KIND_USER_LIST:
        return DISR_OK;
    case KIND_WHOLE:
        DISR_TRY(disr_parse_whole(text, (uint64_t)entry->least,
                                  entry->most > 0 ? (uint64_t)entry->most : UINT64_MAX,
                                  &given->whole, error));
        return disr_list_append(&given->list, (double)given->whole, error);
    case KIND_NUMBER:
        DISR_TRY(disr_parse_number(text, &value, error));
        return disr_list_append(&given->list, value, error);
    case KIND_FLAG:
    case KIND_CHOICE:
        DISR_TRY(disr_parse_choice(text, choices, &position, error));
        return disr_list_append(&given->list, position, error);
    default:
        DISR_TRY(disr_list_read(text, entry->kind == KIND_CHOICES ? choices : NULL, &given->list,
                                &warning, error));
        if (warning.message[0] != '\0') {
            DISR_CAUTION(self, "%s: %s", disr_study_place(self, option), warning.message);
        }
        return DISR_OK;
    }
}

static disr_status check_between(const disr_list *list, double least, double most,
                                 disr_error *error)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->values[i] < least || list->values[i] > most) {
            return DISR_BAD_INPUT(error, "%.15g is out of range; give a value from %g to %g",
                                  list->values[i], least, most);
        }
    }
    return DISR_OK;
}

static disr_status check_whole(const disr_list *list, disr_error *error)
{
    for (size_t i = 0; i < list->count; i++) {
        if (list->values[i] != floor(list->values[i])) {
            return DISR_BAD_INPUT(error, "%.15g will not do; give whole numbers", list->values[i]);
        }
    }
    return DISR_OK;
}

static disr_status read_option(disr_study *self, disr_option_id option, disr_error *error)
{
    const disr_option_entry *entry = &disr_options[option];
    disr_given *given = &self->given[option];
    given->is_observed = false;
    if (option == OPTION_BLOCK_BY) {
        return disr_read_block_by(self, error);
    }
    if (given->place == NULL || given->text != NULL) {
        const char *text = given->text != NULL ? given->text : entry->shown.fallback;
        disr_list_free(&given->list);
        DISR_TRY(text != NULL ? read_text(self, option, text, given, error) : DISR_OK);
    }
    if (given->list.count == 0 && disr_option_is_swept(option) && option != OPTION_THEORY) {
        const disr_model usual = DISR_MODEL_INIT;
        DISR_TRY(disr_list_append(&given->list, disr_member(&usual, option), error));
    }
    DISR_TRY(entry->kind == KIND_WHOLES && given->place != NULL ? check_whole(&given->list, error)
                                                                : DISR_OK);
    /* The model checks its own numbers, whose bounds may depend on its other members. */
    return entry->most > 0 && entry->member.type != MEMBER_DOUBLE
               ? check_between(&given->list, entry->least, entry->most, error)
               : DISR_OK;
}

static disr_status check_combination(const disr_study *self, disr_error *error)
{
    DISR_TRY(disr_study_check_conflicts(self, error));
    static const disr_option_id kinds_of_row[] = {OPTION_VARIABILITY_PEAK, OPTION_PER_RUN,
                                                  OPTION_PER_USER};
    const char *asked = NULL;
    for (size_t i = 0; i < sizeof kinds_of_row / sizeof *kinds_of_row; i++) {
        if (!disr_study_has(self, kinds_of_row[i])) {
            continue;
        }
        if (asked != NULL) {
            return DISR_BAD_INPUT(error, "%s and %s ask for different rows; give one of them",
                                  asked, disr_study_place(self, kinds_of_row[i]));
        }
        asked = disr_study_place(self, kinds_of_row[i]);
    }
    if (disr_study_has(self, OPTION_BETA) && disr_study_has(self, OPTION_LAMBDA)) {
        return DISR_BAD_INPUT(error, "%s and %s both set the spreading rate; give one of them",
                              disr_study_place(self, OPTION_BETA),
                              disr_study_place(self, OPTION_LAMBDA));
    }
    if (self->present.scores.summary.by_user && self->setup.network != DISR_NETWORK_GRAPH) {
        return DISR_REFUSE(self, OPTION_SCORES, error, DISR_USERS_NEED_A_GRAPH);
    }
    return DISR_OK;
}

/* The f that γ = 0 needs may come from the file of compare, or be estimated. Till then, the least
 * one stands in, which limits no β. */
static void await_forgetting(disr_study *self)
{
    if (disr_study_value(self, OPTION_GAMMA) == 0 && !disr_study_has(self, OPTION_FORGET) &&
        (self->setup.command == DISR_COMMAND_COMPARE ||
         disr_study_estimates(self, OPTION_FORGET))) {
        self->given[OPTION_FORGET].list.values[0] = DISR_MIN_GAMMA;
    }
}

static disr_status fill_model(disr_study *self, disr_error *error)
{
    disr_model *model = &self->model;
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const double value = disr_options[option].kind == KIND_USER_LIST
                                 ? disr_study_has(self, option)
                                 : disr_study_value(self, option);
        if (!isnan(value)) {
            disr_set_member(model, option, value);
        }
    }
    disr_attach_scores(&self->present, model);
    model->interpolate =
        model->interpolate && disr_option_is_taken(OPTION_NO_INTERPOLATE, self->setup.command) &&
        !disr_study_is_plain(self) && disr_study_value(self, OPTION_METHOD) != DISR_METHOD_DENSE;
    model->clusters = model->clusters && !disr_study_is_plain(self); /* for the spot check */
    const double threads = disr_study_has(self, OPTION_THREADS)
                               ? disr_study_value(self, OPTION_THREADS)
                               : omp_get_max_threads();
    model->threads = (size_t)fmin(threads, fmin(omp_get_num_procs(), DISR_MAX_THREADS));
    if (disr_kernels_name(model->kernels) == NULL) {
        return DISR_REFUSE(self, OPTION_KERNELS, error,
                           "this processor lacks %s; use auto or portable",
                           self->given[OPTION_KERNELS].text);
    }
    return DISR_OK;
}

static disr_status check_rates(const disr_study *self, disr_error *error)
{
    const bool are_lambda = disr_study_has(self, OPTION_LAMBDA);
    const disr_model model = disr_tightest_model(self, are_lambda);
    const disr_list *rates = disr_rates(self);
    disr_status status =
        are_lambda ? check_between(rates, 0, disr_model_largest_beta(&model), error) : DISR_OK;
    for (size_t i = 0; i < rates->count && !are_lambda && status == DISR_OK; i++) {
        status = disr_model_check_beta(&model, rates->values[i], error);
    }
    return disr_study_blame(self, are_lambda ? OPTION_LAMBDA : OPTION_BETA, status, error);
}

/* A note and no error, since scripts pass the same options for every rho. */
static void note_idle_options(const disr_study *self)
{
    const disr_list *delta = &self->given[OPTION_DELTA].list;
    const bool prefers = disr_list_least(delta) != 0 || disr_list_greatest(delta) != 0;
    if (self->setup.lacks_layer_b && disr_study_has(self, OPTION_LAYER_RATIO)) {
        DISR_TELL(self, "%s has no effect without a layer B",
                  disr_study_place(self, OPTION_LAYER_RATIO));
    }
    if (self->setup.lacks_layer_b && disr_study_has(self, OPTION_RS)) {
        DISR_TELL(self, "%s has no effect without a layer B", disr_study_place(self, OPTION_RS));
    }
    if (self->setup.lacks_layer_b &&
        disr_list_greatest(&self->given[OPTION_BLOCK_IN].list) == DISR_BLOCK_IN_B) {
        DISR_TELL(self, "a ban from layer B has no effect without a layer B");
    }
    if (disr_study_has(self, OPTION_NO_CLUSTERS) && !DISR_THEORY_WITH(self, has_clusters)) {
        DISR_TELL(self, "%s has no effect without the graph theory",
                  disr_study_place(self, OPTION_NO_CLUSTERS));
    }
    const disr_list *gamma = &self->given[OPTION_GAMMA].list;
    if (disr_list_least(gamma) == 0 && disr_list_greatest(gamma) > 0 &&
        !disr_study_has(self, OPTION_LAMBDA)) {
        DISR_TELL(self, "beta is lambda/forget where gamma is 0, and lambda/gamma elsewhere; "
                        "compare such rows by lambda");
    }
    if (self->setup.command == DISR_COMMAND_COMPARE) {
        return; /* the file may have its own */
    }
    const disr_option_id needs_rho = prefers ? OPTION_DELTA : OPTION_BLOCK_IN;
    const disr_option_id score =
        disr_study_has(self, OPTION_BLOCK_BY) ? OPTION_BLOCK_BY : OPTION_SCORES;
    if (disr_shows(self, OPTION_RHO) && disr_list_greatest(&self->given[OPTION_RHO].list) == 0 &&
        disr_study_has(self, needs_rho) && !disr_study_has(self, OPTION_BLOCKED)) {
        DISR_TELL(self, "%s has no effect at rho = 0, where nobody is blocked; give ⟦--rho⟧",
                  disr_study_place(self, needs_rho));
    } else if (disr_study_has(self, score) && !prefers) {
        DISR_TELL(self, "%s has no effect at delta = 0, which blocks at random; give ⟦--delta⟧",
                  disr_study_place(self, score));
    }
}

static const disr_command_type *choose_type(const disr_study *self)
{
    static const disr_command_type *const usual[] = {
        [DISR_COMMAND_CURVE] = &disr_curve_command,
        [DISR_COMMAND_THRESHOLD] = &disr_threshold_command,
        [DISR_COMMAND_SPECTRUM] = &disr_spectrum_command,
        [DISR_COMMAND_EVOLVE] = &disr_evolve_command,
        [DISR_COMMAND_DESCRIBE] = &disr_describe_command,
        [DISR_COMMAND_PLAN] = &disr_plan_command,
        [DISR_COMMAND_RISK] = &disr_risk_command,
        [DISR_COMMAND_BLOCK] = &disr_block_command,
        [DISR_COMMAND_SIMULATE] = &disr_simulate_command,
        [DISR_COMMAND_COMPARE] = &disr_compare_command,
        [DISR_COMMAND_FIT] = &disr_fit_command,
    };
    if (disr_study_has(self, OPTION_CLASSES)) {
        return &disr_classes_command;
    }
    if (disr_study_has(self, OPTION_FORECAST)) {
        return &disr_forecast_command;
    }
    if (disr_study_has(self, OPTION_BY_LAYER)) {
        return &disr_by_layer_command;
    }
    if (self->setup.command == DISR_COMMAND_RISK && self->setup.network != DISR_NETWORK_GRAPH) {
        return &disr_class_risk_command;
    }
    if (disr_study_has(self, OPTION_VARIABILITY_PEAK)) {
        return &disr_peak_command;
    }
    if (disr_study_has(self, OPTION_PER_USER)) {
        return &disr_per_user_command;
    }
    if (self->setup.command == DISR_COMMAND_SIMULATE && disr_study_has(self, OPTION_TIMES)) {
        return disr_study_has(self, OPTION_PER_RUN) ? &disr_run_courses_command
                                                    : &disr_mean_course_command;
    }
    return disr_study_has(self, OPTION_PER_RUN) ? &disr_per_run_command
                                                : usual[self->setup.command];
}

/* Returns the new end of the list. */
static disr_column *add_column(const disr_study *self, disr_column *end, disr_column column)
{
    if (column < self->setup.column_limit) {
        *end++ = column;
    }
    return end;
}

static void list_columns(const disr_study *self, const disr_column *own, disr_column *end)
{
    for (disr_option_id i = 0; i < OPTION_COUNT; i++) {
        if (disr_shows(self, i) && (!self->type->ignores_model || disr_option_is_of_network(i))) {
            end = add_column(self, end, disr_options[i].shown.column);
        }
    }
    for (const disr_column *column = own; *column != DISR_COLUMN_NONE; column++) {
        end = add_column(self, end, *column);
    }
    *end = DISR_COLUMN_NONE;
}

void disr_study_choose_columns(disr_study *self)
{
    list_columns(self, self->type->columns, self->columns);
    if (self->type->totals != NULL) {
        list_columns(self, self->type->totals, self->total_columns);
    }
    disr_column *end = self->plot_columns;
    for (disr_column column = DISR_COLUMN_NONE + 1; column < DISR_COLUMN_COUNT; column++) {
        if (disr_column_describe(column)->symbol != NULL ||
            disr_column_describe(column)->role != DISR_ROLE_RESULT) {
            end = add_column(self, end, column);
        }
    }
    *end = DISR_COLUMN_NONE;
    end = self->plotted;
    for (const disr_column *column = self->type->plotted; *column != DISR_COLUMN_NONE; column++) {
        if ((*column != DISR_COLUMN_NU || DISR_THEORY_WITH(self, has_jacobian)) &&
            (*column != DISR_COLUMN_R0 || DISR_THEORY_WITHOUT(self, has_jacobian))) {
            end = add_column(self, end, *column);
        }
    }
    *end = DISR_COLUMN_NONE;
}

disr_status disr_study_check(disr_study *study, disr_error *error)
{
    if (study->is_checked) {
        return DISR_OK;
    }
    DISR_TRY(check_combination(study, error));
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        DISR_TRY(disr_study_blame(study, option, read_option(study, option, error), error));
    }
    DISR_TRY(disr_read_formulas(study, error));
    await_forgetting(study);
    DISR_TRY(fill_model(study, error));
    DISR_TRY(disr_settle_theories(study, error));
    DISR_TRY(disr_check_size(study, error));
    DISR_TRY(check_rates(study, error));
    DISR_TRY(disr_try_formulas(study, error));
    study->type = choose_type(study);
    DISR_TRY(study->type->check != NULL ? study->type->check(study, error) : DISR_OK);
    note_idle_options(study);
    disr_study_choose_columns(study);
    disr_result_row parameters;
    study->model = disr_select_case(study, 0, &parameters);
    study->summary.cases = (size_t)disr_count_cases(study, OPTION_THEORY);
    study->is_checked = true;
    return DISR_OK;
}
