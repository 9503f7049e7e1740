/* The command curve: R(∞) against β. */
#include "base/memory.h"
#include "study/sweep.h"
#include "study/transition.h"

#include <stdlib.h>

static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    const bool has_chance =
        disr_theory_describe(one->model.theory)->has_outbreaks && one->model.seed_fraction == 0;
    double *r_inf = disr_allocate(4 * count, sizeof *r_inf);
    if (r_inf == NULL) {
        return DISR_NO_MEMORY(one->error);
    }
    double *p_outbreak = r_inf + count;
    double *r_mean = p_outbreak + count;
    double *variability = r_mean + count;
    disr_status status = disr_mark_transition(one);
    if (status == DISR_OK) {
        status = has_chance ? disr_solver_outbreaks(one->solver, count, beta, r_inf, p_outbreak,
                                                    r_mean, variability, one->error)
                            : disr_solver_curve(one->solver, count, beta, r_inf, one->error);
    }
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        disr_result row = disr_case_row(one, beta[i]);
        row.cell[DISR_COLUMN_R_INF] = r_inf[i];
        if (has_chance) {
            row.cell[DISR_COLUMN_P_OUTBREAK] = p_outbreak[i];
            row.cell[DISR_COLUMN_R_MEAN] = r_mean[i];
            row.cell[DISR_COLUMN_VARIABILITY] = variability[i];
        }
        status = disr_case_emit(one, &row);
    }
    free(r_inf);
    return status;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_ARRAYS, true, NULL, solve};
    return disr_sweep_run(&method, study, NULL, sink, error);
}

const disr_work disr_curve_work = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_R_INF, DISR_COLUMN_P_OUTBREAK,
                DISR_COLUMN_R_MEAN, DISR_COLUMN_VARIABILITY},
    .plotted = {DISR_COLUMN_R_INF},
    .default_steps = 100,
    .run = run,
};
