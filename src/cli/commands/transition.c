#include "commands/transition.h"

#include <math.h>

/* R(∞) has covered most of its rise by this multiple of β_c. */
static const double THRESHOLDS_SHOWN = 4;

/* Of β in continuous time, where there is no threshold to go by. */
static const double ENDLESS_RANGE = 10;

disr_status transition_find(const disr_distribution *joint, const disr_model *model, double *beta_c,
                            disr_error *error)
{
    disr_model silent = *model; /* this threshold is no result, and needs no warnings */
    silent.note = NULL;
    disr_solver *solver;
    disr_status status = disr_solver_new(joint, &silent, &solver, error);
    if (status == DISR_OK) {
        status = disr_solver_threshold(solver, DISR_METHOD_REDUCED, beta_c, error);
    }
    disr_solver_free(solver);
    return status;
}

static disr_status find_threshold(sweep_case *one)
{
    double *cell = one->parameters.cell;
    const disr_status status =
        disr_solver_threshold(one->solver, DISR_METHOD_REDUCED, &cell[COLUMN_BETA_C], &one->error);
    cell[COLUMN_LAMBDA_C] = cell[COLUMN_BETA_C] * one->model.gamma;
    return status;
}

disr_status transition_mark(sweep_case *one)
{
    const bool wanted = settings_has(one->asked->given, OPTION_PLOT);
    return wanted && isnan(one->parameters.cell[COLUMN_BETA_C]) ? find_threshold(one) : DISR_OK;
}

static disr_status emit_threshold(sweep_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    const disr_status status = find_threshold(one);
    if (status == DISR_OK) {
        sweep_emit(one, &one->parameters);
    }
    return status;
}

static bool keep_highest(void *context, const row *values)
{
    double *highest = context;
    if (isfinite(values->cell[COLUMN_BETA_C])) {
        *highest = fmax(*highest, values->cell[COLUMN_BETA_C]);
    }
    return true;
}

outcome transition_choose_rates(request *asked, network *net, size_t steps)
{
    static const sweep thresholds = {SPREAD_CASES, true, NULL, emit_threshold};
    double highest = 0;
    request silent = *asked;
    silent.model.note = NULL;
    const outcome result =
        sweep_run(&thresholds, &silent, net, NULL, (row_sink){keep_highest, &highest});
    if (result != OUTCOME_DONE) {
        return result;
    }
    const double largest = request_largest_beta(asked);
    const double stop = fmin(largest, highest > 0                    ? THRESHOLDS_SHOWN * highest
                                      : largest > 1 / DISR_MIN_GAMMA ? ENDLESS_RANGE
                                                                     : largest);
    if (highest == 0) {
        report_note("no possible lambda gives an outbreak, so there is no transition to show");
    }
    list_append_range(&asked->rates, 0, stop, round_step(stop / (double)steps));
    return request_check_size(asked);
}
