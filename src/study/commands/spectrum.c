/* The command spectrum: the leading eigenvalue against β. */
#include "base/memory.h"
#include "study/sweep.h"
#include "study/transition.h"

#include <stdlib.h>

static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    const bool has_nu = disr_theory_describe(one->model.theory)->has_jacobian;
    double *leading = disr_allocate(count, sizeof *leading);
    DISR_CHECK_MEMORY(leading, one->error);
    disr_status status = disr_mark_transition(one);
    if (status == DISR_OK) {
        status = has_nu ? disr_solver_spectrum(
                              one->solver, (disr_method)disr_study_value(one->study, OPTION_METHOD),
                              count, beta, leading, one->error)
                        : disr_solver_reproduction(one->solver, count, beta, leading, one->error);
    }
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        disr_result_row row = disr_case_row(one, beta[i]);
        row.cell[has_nu ? DISR_COLUMN_NU : DISR_COLUMN_R0] = leading[i];
        status = disr_case_emit(one, &row);
    }
    free(leading);
    return status;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_ARRAYS, true, NULL, solve};
    return disr_sweep_run(&method, study, NULL, sink, error);
}

const disr_command_type disr_spectrum_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_NU, DISR_COLUMN_R0},
    .plotted = {DISR_COLUMN_NU, DISR_COLUMN_R0},
    .default_steps = 50,
    .run = run,
};
