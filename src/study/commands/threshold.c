/* The command threshold: β_c, and how much blocking raises it. */
#include "study/map.h"
#include "study/transition.h"

static disr_status find_unblocked_threshold(disr_case *group)
{
    return disr_solver_threshold(group->solver,
                                 (disr_method)disr_study_value(group->study, OPTION_METHOD),
                                 &group->parameters.cell[DISR_COLUMN_BETA_C0], group->error);
}

static disr_status emit(disr_case *one, double beta_c)
{
    double *cell = one->parameters.cell;
    disr_set_transition(one, cell[DISR_COLUMN_RHO] == 0 ? cell[DISR_COLUMN_BETA_C0] : beta_c);
    cell[DISR_COLUMN_GAIN] = cell[DISR_COLUMN_BETA_C] / cell[DISR_COLUMN_BETA_C0];
    return disr_case_emit(one, &one->parameters);
}

static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    double beta_c = 0;
    if (one->parameters.cell[DISR_COLUMN_RHO] != 0) {
        DISR_TRY(disr_solver_threshold(one->solver,
                                       (disr_method)disr_study_value(one->study, OPTION_METHOD),
                                       &beta_c, one->error));
    }
    return emit(one, beta_c);
}

static disr_status emit_solved(disr_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    const disr_map *map = one->context;
    const size_t point = disr_map_point(&map->thresholds, one->index, 0);
    const size_t group = point - point % (size_t)disr_count_cases(one->study, OPTION_RHO);
    one->parameters.cell[DISR_COLUMN_BETA_C0] = exp(map->results.values[0][group]);
    return emit(one, exp(map->thresholds.values[0][point]));
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep method = {SPREAD_CASES, true, find_unblocked_threshold, solve};
    return disr_map_run(&method, emit_solved, DISR_MAP_UNBLOCKED, study, sink, error);
}

const disr_command_type disr_threshold_command = {
    .columns = {DISR_COLUMN_BETA_C, DISR_COLUMN_LAMBDA_C, DISR_COLUMN_BETA_C0, DISR_COLUMN_GAIN},
    .plotted = {DISR_COLUMN_BETA_C},
    .run = run,
};
