/* The command curve: R(∞) against β. */
#include "base/memory.h"
#include "study/map.h"
#include "study/spot_check.h"
#include "study/transition.h"
#include "theory/plain.h"

#include <stdlib.h>

/* Of a long list of β; the rest may be interpolated. */
static const double LEAST_SOLVED = 10;

static bool has_chance(const disr_case *one)
{
    return disr_gives_chance(&one->model) && !disr_study_is_plain(one->study);
}

static disr_status emit(disr_case *one, double beta, double r_inf, double p_outbreak, double r_mean)
{
    DISR_TRY(disr_mark_transition(one));
    disr_result_row row = disr_case_row(one, beta);
    row.cell[DISR_COLUMN_R_INF] = r_inf;
    if (has_chance(one)) {
        row.cell[DISR_COLUMN_P_OUTBREAK] = p_outbreak;
        row.cell[DISR_COLUMN_R_MEAN] = r_mean;
        row.cell[DISR_COLUMN_VARIABILITY] =
            disr_from_one_seed(&one->model) ? disr_variability(p_outbreak) : (double)NAN;
    }
    const double solves = fmin(1, LEAST_SOLVED / (double)disr_rates(one->study)->count);
    DISR_TRY(disr_spot_check_offer(
        one, &one->model, beta,
        (disr_forecast){r_inf, row.cell[DISR_COLUMN_P_OUTBREAK], row.cell[DISR_COLUMN_R_MEAN]},
        solves));
    return disr_case_emit(one, &row);
}

static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    double *r_inf = disr_allocate(6 * count, sizeof *r_inf);
    DISR_CHECK_MEMORY(r_inf, one->error);
    double *p_outbreak = r_inf + count, *r_mean = r_inf + 2 * count;
    disr_status status = has_chance(one)
                             ? disr_solver_outbreaks(one->solver, count, beta, r_inf, p_outbreak,
                                                     r_mean, r_inf + 3 * count, one->error)
                         : disr_study_is_plain(one->study)
                             ? disr_solver_plain_curve(one->solver, count, beta, r_inf, one->error)
                             : disr_solver_curve(one->solver, count, beta, r_inf, one->error);
    double *r_inf_a = r_inf + 4 * count, *r_inf_b = r_inf + 5 * count;
    const bool by_layer = disr_study_has(one->study, OPTION_BY_LAYER);
    if (status == DISR_OK && by_layer) {
        status = disr_solver_layers(one->solver, count, beta, r_inf_a, r_inf_b, one->error);
    }
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        if (by_layer) {
            one->parameters.cell[DISR_COLUMN_R_INF_A] = r_inf_a[i];
            one->parameters.cell[DISR_COLUMN_R_INF_B] = r_inf_b[i];
        }
        status = emit(one, beta[i], r_inf[i], p_outbreak[i], r_mean[i]);
    }
    free(r_inf);
    return status;
}

static disr_status emit_solved(disr_case *one, size_t count, const double *beta)
{
    (void)count, (void)beta;
    const disr_map *map = one->context;
    if (disr_shows_transition(one->study)) {
        const size_t point = disr_map_point(&map->thresholds, one->index, 0);
        disr_set_transition(one, exp(map->thresholds.values[0][point]));
    }
    for (size_t rate = 0; rate < map->results.rates; rate++) {
        const size_t point = disr_map_point(&map->results, one->index, rate);
        const double r_inf = disr_possible_size(&one->model, map->results.values[0][point]);
        const double p_outbreak = map->results.values[1][point];
        DISR_TRY(emit(one, disr_beta_at(one->study, rate, &one->model), r_inf, p_outbreak,
                      p_outbreak * r_inf));
    }
    return DISR_OK;
}

static disr_status check(const disr_study *study, disr_error *error)
{
    if (!disr_study_is_plain(study)) {
        return DISR_OK;
    }
    disr_model model = study->model;
    model.seed_fraction = disr_list_least(&study->given[OPTION_SEED_FRACTION].list);
    model.time = (disr_time)disr_list_greatest(&study->given[OPTION_TIME].list);
    model.block_at = disr_list_greatest(&study->given[OPTION_BLOCK_AT].list);
    return disr_study_blame(study, OPTION_METHOD,
                            disr_plain_check(&model, model.sources != NULL, error), error);
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    static const disr_sweep along_beta = {
        .spread = SPREAD_ARRAYS, .needs_solver = true, .solve = solve};
    return disr_study_has(study, OPTION_BY_LAYER)
               ? disr_sweep_run(&along_beta, study, NULL, sink, error)
               : disr_map_run(&along_beta, emit_solved, DISR_MAP_SIZES, study, sink, error);
}

const disr_command_type disr_curve_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_R_INF, DISR_COLUMN_P_OUTBREAK,
                DISR_COLUMN_R_MEAN, DISR_COLUMN_VARIABILITY},
    .plotted = {DISR_COLUMN_R_INF},
    .default_steps = 100,
    .check = check,
    .run = run,
};

const disr_command_type disr_by_layer_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_R_INF, DISR_COLUMN_P_OUTBREAK,
                DISR_COLUMN_R_MEAN, DISR_COLUMN_VARIABILITY, DISR_COLUMN_R_INF_A,
                DISR_COLUMN_R_INF_B},
    .plotted = {DISR_COLUMN_R_INF, DISR_COLUMN_R_INF_A, DISR_COLUMN_R_INF_B},
    .default_steps = 100,
    .run = run,
};
