/* The command block: whom to block. */
#include "base/memory.h"
#include "study/commands/sources.h"
#include "study/spot_check.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    PREDICTED_RANKS = 20
};

static disr_status check(const disr_study *study, disr_error *error)
{
    if (!disr_study_has(study, OPTION_BLOCK_COUNT) && !disr_study_has(study, OPTION_RHO) &&
        !disr_study_has(study, OPTION_TARGET)) {
        return DISR_BAD_INPUT(error, "block needs a budget; give ⟦--count⟧, ⟦--rho⟧ or ⟦--target⟧");
    }
    if (disr_given_single_seed(study)) {
        return DISR_REFUSE(study, OPTION_SEED_FRACTION, error,
                           "block compares rumors from a share of seeds; give more than 0");
    }
    return disr_require_rates(study, error);
}

/* The ranks that get a prediction. The steps grow, because the first users matter most. */
static size_t rank_at(size_t step, size_t count)
{
    return (size_t)fmax((double)step,
                        round((double)count * pow((double)step / PREDICTED_RANKS, 1.5)));
}

/* For a plot, the same ranks of the rival rules. */
static disr_status emit_curves(disr_case *one, double beta, disr_blockers *blockers, size_t rank,
                               double r_mean)
{
    disr_result_row row = disr_case_row(one, beta);
    row.plot_only = true;
    row.cell[DISR_COLUMN_RANK] = (double)rank;
    row.cell[DISR_COLUMN_ORDER] = DISR_ORDER_CHOSEN;
    row.cell[DISR_COLUMN_R_MEAN] = r_mean;
    DISR_TRY(disr_case_emit(one, &row));
    for (int which = 0; which < 2; which++) {
        const disr_block_order rival = disr_blockers_describe(blockers)->rival[which];
        row.cell[DISR_COLUMN_ORDER] = rival;
        DISR_TRY(disr_blockers_predict_mean(blockers, rival, rank, &row.cell[DISR_COLUMN_R_MEAN],
                                            one->error));
        DISR_TRY(disr_case_emit(one, &row));
    }
    return DISR_OK;
}

static disr_status emit_users(disr_case *one, double beta, disr_blockers *blockers)
{
    const disr_blockers_summary *found = disr_blockers_describe(blockers);
    const bool for_plot = one->study->setup.for_plot;
    DISR_TRY(for_plot ? emit_curves(one, beta, blockers, 0, found->r_before) : DISR_OK);
    for (size_t rank = 1, step = 1; rank <= found->count; rank++) {
        disr_result_row row = disr_case_row(one, beta);
        double *r_mean = &row.cell[DISR_COLUMN_R_MEAN];
        row.cell[DISR_COLUMN_RANK] = (double)rank;
        disr_case_name_user(one, found->users[rank - 1], &row);
        if (rank >= rank_at(step, found->count)) {
            step++;
            DISR_TRY(
                disr_blockers_predict_mean(blockers, DISR_ORDER_CHOSEN, rank, r_mean, one->error));
            DISR_TRY(for_plot ? emit_curves(one, beta, blockers, rank, *r_mean) : DISR_OK);
        }
        DISR_TRY(disr_case_emit(one, &row));
    }
    return DISR_OK;
}

static disr_status add_total(const disr_case *one, double beta, const disr_blockers_summary *found)
{
    static const disr_column of_rule[] = {
        [DISR_ORDER_PRODUCT] = DISR_COLUMN_R_TOP_PRODUCT,
        [DISR_ORDER_SUM] = DISR_COLUMN_R_TOP_SUM,
        [DISR_ORDER_OUT_DEGREE] = DISR_COLUMN_R_TOP_OUT_DEGREE,
        [DISR_ORDER_NEIGHBOURS] = DISR_COLUMN_R_NEIGHBOURS,
    };
    disr_result_row row = disr_case_row(one, beta);
    row.cell[DISR_COLUMN_CHOSEN] = (double)found->count;
    row.cell[DISR_COLUMN_R_INF] = found->r_inf;
    row.cell[DISR_COLUMN_R_MEAN] = found->r_mean;
    row.cell[DISR_COLUMN_R_BEFORE] = found->r_before;
    row.cell[DISR_COLUMN_R_SIMULATED] = found->r_simulated;
    row.cell[DISR_COLUMN_R_SIMULATED_SE] = found->r_simulated_se;
    for (int which = 0; which < 2; which++) {
        row.cell[of_rule[found->rival[which]]] = found->r_rival[which];
    }
    return disr_study_add_total(one->context, &row, one->error);
}

static disr_status offer_for_check(const disr_case *one, disr_model model, double beta,
                                   const disr_blockers_summary *found)
{
    const size_t listed = model.blocked != NULL ? model.blocked_count : 0;
    uint32_t *blocked = disr_allocate(listed + found->count, sizeof *blocked);
    DISR_CHECK_MEMORY(blocked, one->error);
    memcpy(blocked, found->users, found->count * sizeof *blocked);
    for (size_t i = 0; i < listed; i++) {
        blocked[found->count + i] = model.blocked[i];
    }
    model.blocked = blocked;
    model.blocked_count = listed + found->count;
    if (model.seed_fraction == 0 && model.sources == NULL) {
        model.seed_fraction = DISR_BLOCK_SEED_FRACTION;
    }
    const disr_status status = disr_spot_check_offer(
        one, &model, beta, (disr_forecast){found->r_inf, NAN, found->r_mean}, PREDICTED_RANKS);
    free(blocked);
    return status;
}

static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    (void)count;
    const disr_study *study = one->study;
    const double users = (double)disr_graph_describe(one->study->network.graph)->users;
    disr_block_options options = DISR_BLOCK_OPTIONS_INIT;
    options.count =
        (size_t)study->given[OPTION_BLOCK_COUNT].whole + (size_t)round(one->model.rho * users);
    options.target =
        disr_study_has(study, OPTION_TARGET) ? disr_study_value(study, OPTION_TARGET) : (double)NAN;
    options.keep = study->network.keep;
    options.keep_count = study->network.keep_count;
    disr_model model = one->model;
    model.rho = 0;
    disr_blockers *blockers;
    disr_status status = disr_choose_blockers(one->study->network.graph, &model, *beta, &options,
                                              &blockers, one->error);
    if (status == DISR_OK) {
        status = emit_users(one, *beta, blockers);
    }
    if (status == DISR_OK) {
        status = add_total(one, *beta, disr_blockers_describe(blockers));
    }
    if (status == DISR_OK) {
        status = offer_for_check(one, model, *beta, disr_blockers_describe(blockers));
    }
    disr_blockers_free(blockers);
    return status;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_SINGLE, false, NULL, solve};
    DISR_TRY(disr_warn_of_stifled_sources(study, error));
    return disr_sweep_run(&method, study, study, sink, error);
}

static const disr_column TOTALS[] = {
    DISR_COLUMN_BETA,          DISR_COLUMN_LAMBDA,      DISR_COLUMN_CHOSEN,
    DISR_COLUMN_R_INF,         DISR_COLUMN_R_MEAN,      DISR_COLUMN_R_BEFORE,
    DISR_COLUMN_R_TOP_PRODUCT, DISR_COLUMN_R_TOP_SUM,   DISR_COLUMN_R_TOP_OUT_DEGREE,
    DISR_COLUMN_R_NEIGHBOURS,  DISR_COLUMN_R_SIMULATED, DISR_COLUMN_R_SIMULATED_SE,
    DISR_COLUMN_NONE};

const disr_command_type disr_block_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_RANK, DISR_COLUMN_USER,
                DISR_COLUMN_K_A, DISR_COLUMN_K_B, DISR_COLUMN_R_MEAN},
    .plotted = {DISR_COLUMN_R_MEAN},
    .totals = TOTALS,
    .check = check,
    .run = run,
};
