/* disr evolve: the time course. */
#include "commands/task.h"

#include <math.h>

static const double DEFAULT_SEED_FRACTION = 1e-4;

static outcome check(const request *asked)
{
    const settings *given = asked->given;
    if (settings_has(given, OPTION_SEED_FRACTION) && asked->model.seed_fraction == 0) {
        return REFUSE("%s: a time course needs some spreaders to start from; give more than 0",
                      given->place[OPTION_SEED_FRACTION]);
    }
    const char *stepping = list_least(&asked->lists[PARAMETER_TIME]) == DISR_TIME_STEPS
                               ? THEORY_WITH(asked, has_steps)
                               : NULL;
    for (size_t i = 0; i < asked->times.count; i++) {
        const double time = asked->times.values[i];
        if (time < 0 || isinf(time) || (i > 0 && time <= asked->times.values[i - 1])) {
            return REFUSE("%s: %g is out of place; give finite times that rise from 0 or later",
                          given->place[OPTION_TIMES], time);
        }
        if (stepping != NULL && time != floor(time)) {
            return REFUSE("%s: the %s theory moves in whole steps, and %.15g is none; give "
                          "whole numbers, or use --theory ebcm",
                          given->place[OPTION_TIMES], stepping, time);
        }
    }
    return request_require_rates(asked);
}

static double default_seed_fraction(const sweep_case *one)
{
    if (one->net->graph == NULL) {
        return DEFAULT_SEED_FRACTION;
    }
    const double users = (double)disr_graph_describe(one->net->graph)->users;
    return 1 / fmax(1, users * (1 - one->parameters.cell[COLUMN_RHO]));
}

static void emit_course(sweep_case *one, double beta, const disr_course *course)
{
    row values = sweep_row(one, beta);
    for (size_t i = 0; i < disr_course_count(course); i++) {
        const disr_state *state = disr_course_get(course, i);
        values.cell[COLUMN_T] = state->t;
        values.cell[COLUMN_BLOCKED] = state->blocked;
        values.cell[COLUMN_IGNORANT] = state->ignorant;
        values.cell[COLUMN_SPREADER] = state->spreader;
        values.cell[COLUMN_STIFLER] = state->stifler;
        values.cell[COLUMN_REACHED] = state->reached;
        sweep_emit(one, &values);
    }
}

/* It makes its own solver, because the default seed fraction depends on the case. */
static disr_status solve(sweep_case *one, size_t count, const double *beta)
{
    (void)count;
    disr_model model = one->model;
    if (model.seed_fraction == 0) {
        model.seed_fraction = default_seed_fraction(one);
    }
    const number_list *times = &one->asked->times;
    disr_solver *solver;
    disr_course *course = NULL;
    disr_status status = disr_solver_new(one->net->joint, &model, &solver, &one->error);
    if (status == DISR_OK) {
        status =
            disr_solver_evolve(solver, *beta, times->count, times->values, &course, &one->error);
    }
    if (status == DISR_OK) {
        emit_course(one, *beta, course);
    }
    disr_course_free(course);
    disr_solver_free(solver);
    return status;
}

static outcome run(const request *asked, network *net, row_sink sink)
{
    /* Courses that run at once wait in memory, so long ones take turns. */
    enum {
        LONG_COURSE = 1000
    };
    const sweep method = {asked->times.count > LONG_COURSE ? SPREAD_SINGLE : SPREAD_POINTS, false,
                          NULL, solve};
    return sweep_run(&method, asked, net, NULL, sink);
}

const task EVOLVE_TASK = {
    .columns = {COLUMN_BETA, COLUMN_LAMBDA, COLUMN_T, COLUMN_BLOCKED, COLUMN_IGNORANT,
                COLUMN_SPREADER, COLUMN_STIFLER, COLUMN_REACHED},
    .plotted = {COLUMN_IGNORANT, COLUMN_SPREADER, COLUMN_STIFLER},
    .check = check,
    .run = run,
};
