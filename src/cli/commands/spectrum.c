/* disr spectrum: the leading eigenvalue against β. */
#include "base/memory.h"
#include "commands/jacobian.h"
#include "commands/task.h"
#include "commands/transition.h"

#include <stdlib.h>

static disr_status solve(sweep_case *one, size_t count, const double *beta)
{
    const bool has_nu = disr_theory_describe(one->model.theory)->has_jacobian;
    double *leading = allocate(count, sizeof *leading);
    disr_status status = transition_mark(one);
    if (status == DISR_OK) {
        status = has_nu ? disr_solver_spectrum(one->solver, one->asked->method, count, beta,
                                               leading, &one->error)
                        : disr_solver_reproduction(one->solver, count, beta, leading, &one->error);
    }
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        row values = sweep_row(one, beta[i]);
        values.cell[has_nu ? COLUMN_NU : COLUMN_R0] = leading[i];
        sweep_emit(one, &values);
    }
    free(leading);
    return status;
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    static const sweep method = {SPREAD_ARRAYS, true, NULL, solve};
    const outcome result = sweep_run(&method, asked, net, NULL, sink);
    return result == OUTCOME_DONE ? jacobian_save(asked, net) : result;
}

const task SPECTRUM_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_NU, COLUMN_R0},
    .plotted = {COLUMN_NU, COLUMN_R0},
    .default_steps = 50,
    .check = jacobian_check,
    .run = run,
};
