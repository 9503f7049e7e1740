/* disr block: whom to block. */
#include "base/report.h"
#include "commands/sweep.h"
#include "commands/task.h"

#include <math.h>

enum {
    PLOTTED_STEPS = 20
};

static outcome check(const request *asked)
{
    const settings *given = asked->given;
    if (!settings_has(given, OPTION_BUDGET) && !settings_has(given, OPTION_RHO) &&
        !settings_has(given, OPTION_TARGET)) {
        return REFUSE("block needs a budget; give --count, --rho or --target");
    }
    if (settings_has(given, OPTION_SEED_FRACTION) && asked->model.seed_fraction == 0) {
        return REFUSE("%s: block compares rumors from a share of seeds; give more than 0",
                      given->place[OPTION_SEED_FRACTION]);
    }
    return request_require_rates(asked);
}

/* The steps grow, because the first users matter most. */
static disr_status emit_curves(sweep_case *one, double beta, disr_blockers *blockers)
{
    const double count = (double)disr_blockers_describe(blockers)->count;
    row values = sweep_row(one, beta);
    values.plot_only = true;
    values.cell[COLUMN_RANK] = -1;
    disr_status status = DISR_OK;
    for (int step = 0; values.cell[COLUMN_RANK] < count && status == DISR_OK; step++) {
        values.cell[COLUMN_RANK] =
            fmax(step, round(count * pow((double)step / PLOTTED_STEPS, 1.5)));
        for (disr_block_order order = 0; order <= DISR_ORDER_SUM && status == DISR_OK; order++) {
            values.cell[COLUMN_ORDER] = order;
            status = disr_blockers_predict(blockers, order, (size_t)values.cell[COLUMN_RANK],
                                           &values.cell[COLUMN_R_INF], &one->error);
            sweep_emit(one, &values);
        }
    }
    return status;
}

static disr_status solve(sweep_case *one, size_t count, const double *beta)
{
    (void)count;
    const request *asked = one->asked;
    const double users = (double)disr_graph_describe(one->net->graph)->users;
    disr_block_options options = DISR_BLOCK_OPTIONS_INIT;
    options.count = (size_t)asked->budget + (size_t)round(one->model.rho * users);
    options.target = settings_has(asked->given, OPTION_TARGET) ? asked->target : (double)NAN;
    options.keep = asked->keep;
    options.keep_count = asked->keep_count;
    disr_model model = one->model;
    model.rho = 0;
    disr_blockers *blockers;
    disr_status status =
        disr_choose_blockers(one->net->graph, &model, *beta, &options, &blockers, &one->error);
    row values = sweep_row(one, *beta);
    for (size_t i = 0; status == DISR_OK && i < disr_blockers_describe(blockers)->count; i++) {
        values.cell[COLUMN_RANK] = (double)(i + 1);
        sweep_name_user(one, disr_blockers_describe(blockers)->users[i], &values);
        sweep_emit(one, &values);
    }
    if (status == DISR_OK && settings_has(asked->given, OPTION_PLOT)) {
        status = emit_curves(one, *beta, blockers);
    }
    disr_blockers_free(blockers);
    return status;
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    static const sweep method = {SPREAD_SINGLE, false, NULL, solve};
    const outcome labelled = network_label(net);
    return labelled == OUTCOME_DONE ? sweep_run(&method, asked, net, NULL, sink) : labelled;
}

const task BLOCK_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_RANK, COLUMN_USER, COLUMN_K_A, COLUMN_K_B},
    .plotted = {COLUMN_R_INF},
    .check = check,
    .run = run,
};
