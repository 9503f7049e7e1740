/* The command evolve: the time course. */
#include "study/sweep.h"

#include <math.h>

static const double DEFAULT_SEED_FRACTION = 1e-4;

static disr_status check(const disr_study *study, disr_error *error)
{
    if (disr_study_has(study, OPTION_SEED_FRACTION) && study->model.seed_fraction == 0) {
        return DISR_REFUSE(study, OPTION_SEED_FRACTION, error,
                           "a time course needs some spreaders to start from; give more than 0");
    }
    const char *stepping = disr_tightest_model(study, false).time == DISR_TIME_STEPS
                               ? DISR_THEORY_WITH(study, has_steps)
                               : NULL;
    const disr_list *times = &study->given[OPTION_TIMES].list;
    for (size_t i = 0; i < times->count; i++) {
        const double time = times->values[i];
        if (time < 0 || isinf(time) || (i > 0 && time <= times->values[i - 1])) {
            return DISR_REFUSE(study, OPTION_TIMES, error,
                               "%g is out of place; give finite times that rise from 0 or later",
                               time);
        }
        if (stepping != NULL && time != floor(time)) {
            return DISR_REFUSE(study, OPTION_TIMES, error,
                               "the %s theory moves in whole steps, and %.15g is none; give "
                               "whole numbers, or use --theory ebcm",
                               stepping, time);
        }
    }
    return disr_require_rates(study, error);
}

static double default_seed_fraction(const disr_case *one)
{
    if (one->study->network.graph == NULL) {
        return DEFAULT_SEED_FRACTION;
    }
    const double users = (double)disr_graph_describe(one->study->network.graph)->users;
    return 1 / fmax(1, users * (1 - one->parameters.cell[DISR_COLUMN_RHO]));
}

static disr_status emit_course(disr_case *one, double beta, const disr_course *course)
{
    disr_result row = disr_case_row(one, beta);
    for (size_t i = 0; i < disr_course_count(course); i++) {
        const disr_state *state = disr_course_get(course, i);
        row.cell[DISR_COLUMN_T] = state->t;
        row.cell[DISR_COLUMN_BLOCKED] = state->blocked;
        row.cell[DISR_COLUMN_IGNORANT] = state->ignorant;
        row.cell[DISR_COLUMN_SPREADER] = state->spreader;
        row.cell[DISR_COLUMN_STIFLER] = state->stifler;
        row.cell[DISR_COLUMN_REACHED] = state->reached;
        DISR_TRY(disr_case_emit(one, &row));
    }
    return DISR_OK;
}

/* It makes its own solver, because the default seed fraction depends on the case. */
static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    (void)count;
    disr_model model = one->model;
    if (model.seed_fraction == 0) {
        model.seed_fraction = default_seed_fraction(one);
    }
    const disr_list *times = &one->study->given[OPTION_TIMES].list;
    disr_solver *solver;
    disr_course *course = NULL;
    disr_status status = disr_solver_new(one->study->joint, &model, &solver, one->error);
    if (status == DISR_OK) {
        status =
            disr_solver_evolve(solver, *beta, times->count, times->values, &course, one->error);
    }
    if (status == DISR_OK) {
        status = emit_course(one, *beta, course);
    }
    disr_course_free(course);
    disr_solver_free(solver);
    return status;
}

static disr_status run(disr_study *study, disr_sink sink, disr_error *error)
{
    /* Courses that run at once wait in memory, so long ones take turns. */
    enum {
        LONG_COURSE = 1000
    };
    const disr_sweep method = {study->given[OPTION_TIMES].list.count > LONG_COURSE ? SPREAD_SINGLE
                                                                                   : SPREAD_POINTS,
                               false, NULL, solve};
    return disr_sweep_run(&method, study, NULL, sink, error);
}

const disr_work disr_evolve_work = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COLUMN_T, DISR_COLUMN_BLOCKED,
                DISR_COLUMN_IGNORANT, DISR_COLUMN_SPREADER, DISR_COLUMN_STIFLER,
                DISR_COLUMN_REACHED},
    .plotted = {DISR_COLUMN_IGNORANT, DISR_COLUMN_SPREADER, DISR_COLUMN_STIFLER},
    .check = check,
    .run = run,
};
