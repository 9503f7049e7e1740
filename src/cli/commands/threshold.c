/* disr threshold: β_c, and how much blocking raises it. */
#include "commands/jacobian.h"
#include "commands/task.h"

static disr_status find_unblocked_threshold(sweep_case *group)
{
    return disr_solver_threshold(group->solver, group->asked->method,
                                 &group->parameters.cell[COLUMN_BETA_C0], &group->error);
}

static disr_status solve(sweep_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    row values = one->parameters;
    double beta_c = values.cell[COLUMN_BETA_C0];
    const disr_status status =
        values.cell[COLUMN_RHO] == 0
            ? DISR_OK
            : disr_solver_threshold(one->solver, one->asked->method, &beta_c, &one->error);
    if (status == DISR_OK) {
        values.cell[COLUMN_BETA_C] = beta_c;
        values.cell[COLUMN_LAMBDA_C] = beta_c * one->model.gamma;
        values.cell[COLUMN_GAIN] = beta_c / values.cell[COLUMN_BETA_C0];
        sweep_emit(one, &values);
    }
    return status;
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    static const sweep method = {SPREAD_CASES, true, find_unblocked_threshold, solve};
    const outcome result = sweep_run(&method, asked, net, NULL, sink);
    return result == OUTCOME_DONE ? jacobian_save(asked, net) : result;
}

const task THRESHOLD_TASK = {
    .columns = {COLUMN_BETA_C, COLUMN_LAMBDA_C, COLUMN_BETA_C0, COLUMN_GAIN},
    .plotted = {COLUMN_BETA_C},
    .check = jacobian_check,
    .run = run,
};
