/* The command block: whom to block. */
#include "study/sweep.h"

#include <math.h>

enum {
    PLOTTED_STEPS = 20
};

static disr_status check(const disr_study *study, disr_error *error)
{
    if (!disr_study_has(study, OPTION_BUDGET) && !disr_study_has(study, OPTION_RHO) &&
        !disr_study_has(study, OPTION_TARGET)) {
        return DISR_BAD_INPUT(error, "block needs a budget; give --count, --rho or --target");
    }
    if (disr_study_has(study, OPTION_SEED_FRACTION) && study->model.seed_fraction == 0) {
        return DISR_REFUSE(study, OPTION_SEED_FRACTION, error,
                           "block compares rumors from a share of seeds; give more than 0");
    }
    return disr_require_rates(study, error);
}

/* The steps grow, because the first users matter most. */
static disr_status emit_curves(disr_case *one, double beta, disr_blockers *blockers)
{
    const double count = (double)disr_blockers_describe(blockers)->count;
    disr_result row = disr_case_row(one, beta);
    row.plot_only = true;
    row.cell[DISR_COLUMN_RANK] = -1;
    disr_status status = DISR_OK;
    for (int step = 0; row.cell[DISR_COLUMN_RANK] < count && status == DISR_OK; step++) {
        row.cell[DISR_COLUMN_RANK] =
            fmax(step, round(count * pow((double)step / PLOTTED_STEPS, 1.5)));
        for (disr_block_order order = 0; order <= DISR_ORDER_SUM && status == DISR_OK; order++) {
            row.cell[DISR_COLUMN_ORDER] = order;
            status = disr_blockers_predict(blockers, order, (size_t)row.cell[DISR_COLUMN_RANK],
                                           &row.cell[DISR_COLUMN_R_INF], one->error);
            status = status == DISR_OK ? disr_case_emit(one, &row) : status;
        }
    }
    return status;
}

static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    (void)count;
    const disr_study *study = one->study;
    const double users = (double)disr_graph_describe(one->study->network.graph)->users;
    disr_block_options options = DISR_BLOCK_OPTIONS_INIT;
    options.count =
        (size_t)study->given[OPTION_BUDGET].whole + (size_t)round(one->model.rho * users);
    options.target =
        disr_study_has(study, OPTION_TARGET) ? disr_study_value(study, OPTION_TARGET) : (double)NAN;
    options.keep = study->network.keep;
    options.keep_count = study->network.keep_count;
    disr_model model = one->model;
    model.rho = 0;
    disr_blockers *blockers;
    disr_status status = disr_choose_blockers(one->study->network.graph, &model, *beta, &options,
                                              &blockers, one->error);
    disr_result row = disr_case_row(one, *beta);
    for (size_t i = 0; status == DISR_OK && i < disr_blockers_describe(blockers)->count; i++) {
        row.cell[DISR_COLUMN_RANK] = (double)(i + 1);
        disr_case_name_user(one, disr_blockers_describe(blockers)->users[i], &row);
        status = disr_case_emit(one, &row);
    }
    if (status == DISR_OK && study->setup.for_plot) {
        status = emit_curves(one, *beta, blockers);
    }
    disr_blockers_free(blockers);
    return status;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_SINGLE, false, NULL, solve};
    return disr_sweep_run(&method, study, NULL, sink, error);
}

const disr_work disr_block_work = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_RANK, DISR_COLUMN_USER,
                DISR_COLUMN_K_A, DISR_COLUMN_K_B},
    .plotted = {DISR_COLUMN_R_INF},
    .check = check,
    .run = run,
};
