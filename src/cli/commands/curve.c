/* disr curve: R(∞) against β. */
#include "base/memory.h"
#include "commands/task.h"
#include "commands/transition.h"

#include <stdlib.h>

static disr_status solve(sweep_case *one, size_t count, const double *beta)
{
    const bool has_chance =
        disr_theory_describe(one->model.theory)->has_outbreaks && one->model.seed_fraction == 0;
    double *r_inf = allocate(4 * count, sizeof *r_inf);
    double *p_outbreak = r_inf + count;
    double *r_mean = p_outbreak + count;
    double *variability = r_mean + count;
    disr_status status = transition_mark(one);
    if (status == DISR_OK) {
        status = has_chance ? disr_solver_outbreaks(one->solver, count, beta, r_inf, p_outbreak,
                                                    r_mean, variability, &one->error)
                            : disr_solver_curve(one->solver, count, beta, r_inf, &one->error);
    }
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        row values = sweep_row(one, beta[i]);
        values.cell[COLUMN_R_INF] = r_inf[i];
        if (has_chance) {
            values.cell[COLUMN_P_OUTBREAK] = p_outbreak[i];
            values.cell[COLUMN_R_MEAN] = r_mean[i];
            values.cell[COLUMN_VARIABILITY] = variability[i];
        }
        sweep_emit(one, &values);
    }
    free(r_inf);
    return status;
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    static const sweep method = {SPREAD_ARRAYS, true, NULL, solve};
    return sweep_run(&method, asked, net, NULL, sink);
}

const task CURVE_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_R_INF, COLUMN_P_OUTBREAK, COLUMN_R_MEAN,
                COLUMN_VARIABILITY},
    .plotted = {COLUMN_R_INF},
    .default_steps = 100,
    .run = run,
};
