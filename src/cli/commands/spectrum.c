/* disr spectrum: the leading eigenvalue of the paper's Jacobian against β. */
#include "base/memory.h"
#include "commands/jacobian.h"
#include "commands/task.h"
#include "commands/transition.h"

#include <stdlib.h>

static outcome check(const request *asked)
{
    if (THEORY_WITHOUT(asked, has_jacobian)) {
        return REFUSE("%s: only the ebcm theory has this Jacobian; for the exact theory use 'disr "
                      "threshold'",
                      asked->given->place[OPTION_THEORY]);
    }
    return jacobian_check(asked);
}

static disr_status solve(sweep_case *one, size_t count, const double *beta)
{
    double *nu = allocate(count, sizeof *nu);
    disr_status status = transition_mark(one);
    if (status == DISR_OK) {
        status =
            disr_solver_spectrum(one->solver, one->asked->method, count, beta, nu, &one->error);
    }
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        row values = sweep_row(one, beta[i]);
        values.cell[COLUMN_NU] = nu[i];
        sweep_emit(one, &values);
    }
    free(nu);
    return status;
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    static const sweep method = {SPREAD_ARRAYS, true, NULL, solve};
    const outcome result = sweep_run(&method, asked, net, NULL, sink);
    return result == OUTCOME_DONE ? jacobian_save(asked, net) : result;
}

const task SPECTRUM_TASK = {
    .columns = {COLUMN_THEORY, COLUMN_RS, COLUMN_GAMMA, COLUMN_RHO, COLUMN_DELTA, COLUMN_BETA,
                COLUMN_LAMBDA, COLUMN_NU},
    .plotted = {COLUMN_NU},
    .default_steps = 50,
    .check = check,
    .run = run,
};
