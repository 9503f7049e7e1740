/* Reads a study's options, and checks all that can be checked without the network. */
#include "study/cases.h"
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
            DISR_TELL(self, "warning: %s: %s", disr_study_place(self, option), warning.message);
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

static disr_status read_option(disr_study *self, disr_option_id option, disr_error *error)
{
    const disr_option_entry *entry = &disr_options[option];
    disr_given *given = &self->given[option];
    if (given->place == NULL || given->text != NULL) {
        const char *text = given->text != NULL ? given->text : entry->shown.fallback;
        if (text == NULL && option == OPTION_BLOCK_BY) {
            text = self->setup.lacks_layer_b ? "a" : "product";
        }
        disr_list_free(&given->list);
        DISR_TRY(text != NULL ? read_text(self, option, text, given, error) : DISR_OK);
    }
    return entry->most > 0 ? check_between(&given->list, entry->least, entry->most, error)
                           : DISR_OK;
}

static disr_status check_combination(const disr_study *self, disr_error *error)
{
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const char *objection = self->given[option].place != NULL
                                    ? disr_study_objection(self, disr_options[option].shown.name)
                                    : NULL;
        if (objection != NULL) {
            return DISR_BAD_INPUT(error, "%s %s; leave it out", disr_study_place(self, option),
                                  objection);
        }
    }
    if (disr_study_has(self, OPTION_BETA) && disr_study_has(self, OPTION_LAMBDA)) {
        return DISR_BAD_INPUT(error, "%s and %s both set the spreading rate; give one of them",
                              disr_study_place(self, OPTION_BETA),
                              disr_study_place(self, OPTION_LAMBDA));
    }
    return DISR_OK;
}

static disr_status fill_model(disr_study *self, disr_error *error)
{
    disr_model *model = &self->model;
    model->seed_fraction = disr_study_has(self, OPTION_SEED_FRACTION)
                               ? disr_study_value(self, OPTION_SEED_FRACTION)
                               : 0;
    model->tolerance = disr_study_value(self, OPTION_TOLERANCE);
    model->stifling = (disr_stifling)disr_study_value(self, OPTION_STIFLING);
    model->kernels = (disr_kernel_set)disr_study_value(self, OPTION_KERNELS);
    model->compress = !disr_study_has(self, OPTION_NO_COMPRESS);
    model->interpolate =
        self->setup.command == DISR_COMMAND_CURVE && !disr_study_has(self, OPTION_NO_INTERPOLATE);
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
    if (self->setup.command == DISR_COMMAND_COMPARE) {
        return; /* the file may have its own */
    }
    if (disr_shows(self, OPTION_RHO) && disr_list_greatest(&self->given[OPTION_RHO].list) == 0 &&
        prefers) {
        DISR_TELL(self, "%s has no effect at rho = 0, where nobody is blocked; give --rho",
                  disr_study_place(self, OPTION_DELTA));
    } else if (disr_study_has(self, OPTION_BLOCK_BY) && !prefers) {
        DISR_TELL(self, "%s has no effect at delta = 0, which blocks at random; give --delta",
                  disr_study_place(self, OPTION_BLOCK_BY));
    }
}

static const disr_work *choose_work(const disr_study *self)
{
    static const disr_work *const usual[] = {
        [DISR_COMMAND_CURVE] = &disr_curve_work,
        [DISR_COMMAND_THRESHOLD] = &disr_threshold_work,
        [DISR_COMMAND_SPECTRUM] = &disr_spectrum_work,
        [DISR_COMMAND_EVOLVE] = &disr_evolve_work,
        [DISR_COMMAND_DESCRIBE] = &disr_describe_work,
        [DISR_COMMAND_PLAN] = &disr_plan_work,
        [DISR_COMMAND_RISK] = &disr_risk_work,
        [DISR_COMMAND_BLOCK] = &disr_block_work,
        [DISR_COMMAND_SIMULATE] = &disr_simulate_work,
        [DISR_COMMAND_COMPARE] = &disr_compare_work,
    };
    if (disr_study_has(self, OPTION_CLASSES)) {
        return &disr_classes_work;
    }
    if (disr_study_has(self, OPTION_VARIABILITY_PEAK)) {
        return &disr_peak_work;
    }
    return disr_study_has(self, OPTION_PER_RUN) ? &disr_per_run_work : usual[self->setup.command];
}

static void choose_columns(disr_study *self)
{
    disr_column *next = self->columns;
    for (disr_option_id i = 0; i < PARAMETER_COUNT; i++) {
        if (disr_shows(self, i) && (!self->work->ignores_model || i == OPTION_RS)) {
            *next++ = (disr_column)(DISR_COLUMN_THEORY + i);
        }
    }
    for (const disr_column *column = self->work->columns; *column != DISR_COLUMN_NONE; column++) {
        *next++ = *column;
    }
    *next = DISR_COLUMN_NONE;
    next = self->plotted;
    for (const disr_column *column = self->work->plotted; *column != DISR_COLUMN_NONE; column++) {
        if ((*column != DISR_COLUMN_NU || DISR_THEORY_WITH(self, has_jacobian)) &&
            (*column != DISR_COLUMN_R0 || DISR_THEORY_WITHOUT(self, has_jacobian))) {
            *next++ = *column;
        }
    }
    *next = DISR_COLUMN_NONE;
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
    DISR_TRY(fill_model(study, error));
    DISR_TRY(disr_settle_theories(study, error));
    DISR_TRY(disr_check_size(study, error));
    DISR_TRY(check_rates(study, error));
    study->work = choose_work(study);
    DISR_TRY(study->work->check != NULL ? study->work->check(study, error) : DISR_OK);
    note_idle_options(study);
    choose_columns(study);
    disr_result parameters;
    study->model = disr_select_case(study, 0, &parameters);
    study->summary.cases = (size_t)disr_count_cases(study, OPTION_THEORY);
    study->is_checked = true;
    return DISR_OK;
}
