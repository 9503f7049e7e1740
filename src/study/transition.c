#include "study/transition.h"

#include "study/layers.h"

#include <math.h>

/* R(∞) has covered most of its rise by this multiple of β_c. */
static const double THRESHOLDS_SHOWN = 4;

/* Of β in continuous time, where there is no threshold to go by. */
static const double ENDLESS_RANGE = 10;

disr_status disr_threshold_of(const disr_distribution *joint, const disr_model *model,
                              double *beta_c, disr_error *error)
{
    disr_solver *solver;
    disr_status status = disr_solver_new(joint, model, &solver, error);
    if (status == DISR_OK) {
        status = disr_solver_threshold(solver, DISR_METHOD_REDUCED, beta_c, error);
    }
    disr_solver_free(solver);
    return status;
}

disr_status disr_find_transition(const disr_distribution *joint, const disr_model *model,
                                 double *beta_c, disr_error *error)
{
    disr_model silent = *model; /* this threshold is no result, and needs no warnings */
    silent.note = NULL;
    return disr_threshold_of(joint, &silent, beta_c, error);
}

void disr_set_transition(disr_case *one, double beta_c)
{
    one->parameters.cell[DISR_COLUMN_BETA_C] = beta_c;
    one->parameters.cell[DISR_COLUMN_LAMBDA_C] = beta_c * disr_beta_unit(&one->model);
}

static disr_status find_threshold(disr_case *one)
{
    double beta_c = 0;
    DISR_TRY(disr_solver_threshold(one->solver, DISR_METHOD_REDUCED, &beta_c, one->error));
    disr_set_transition(one, beta_c);
    return DISR_OK;
}

bool disr_shows_transition(const disr_study *study)
{
    size_t sweeps = 0;
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        sweeps += disr_option_is_swept(option) && disr_options[option].column.words == NULL &&
                  study->given[option].list.count > 1;
    }
    return study->setup.for_plot && (disr_rates(study)->count > 1 || sweeps > 1);
}

disr_status disr_mark_transition(disr_case *one)
{
    const bool wanted = disr_shows_transition(one->study) && one->model.block_at == 0;
    return wanted && isnan(one->parameters.cell[DISR_COLUMN_BETA_C]) ? find_threshold(one)
                                                                     : DISR_OK;
}

static disr_status emit_threshold(disr_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    DISR_TRY(find_threshold(one));
    return disr_case_emit(one, &one->parameters);
}

static disr_status keep_highest(void *context, const disr_result_row *row, disr_error *error)
{
    (void)error;
    double *highest = context;
    if (isfinite(row->cell[DISR_COLUMN_BETA_C])) {
        *highest = fmax(*highest, row->cell[DISR_COLUMN_BETA_C]);
    }
    return DISR_OK;
}

disr_status disr_choose_rates(disr_study *study, disr_error *error)
{
    static const disr_sweep thresholds = {SPREAD_CASES, true, NULL, emit_threshold};
    double highest = 0;
    DISR_TRY(disr_select_network(study, 0, &study->present, error)); /* while it can still warn */
    const disr_note_function note = study->model.note;
    study->model.note = NULL;
    const disr_status status =
        disr_sweep_run(&thresholds, study, NULL, (disr_sink){keep_highest, &highest}, error);
    study->model.note = note;
    DISR_TRY(status);
    const disr_model tightest = disr_tightest_model(study, false);
    const double largest = disr_model_largest_beta(&tightest);
    const double stop = fmin(largest, highest > 0                    ? THRESHOLDS_SHOWN * highest
                                      : largest > 1 / DISR_MIN_GAMMA ? ENDLESS_RANGE
                                                                     : largest);
    if (highest == 0) {
        DISR_TELL(study, "no possible lambda gives an outbreak, so there is no transition to show");
    }
    disr_list *rates = &study->given[OPTION_BETA].list;
    disr_list_free(rates);
    DISR_TRY(disr_list_append_range(
        rates, 0, stop, disr_round_step(stop / (double)study->type->default_steps), error));
    return disr_check_size(study, error);
}
