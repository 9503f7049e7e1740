/* The command evolve: the time course. */
#include "study/commands/course_rows.h"
#include "study/spot_check.h"
#include "theory/model.h"

#include <math.h>

static disr_status check(const disr_study *study, disr_error *error)
{
    if (disr_given_single_seed(study)) {
        return DISR_REFUSE(study, OPTION_SEED_FRACTION, error,
                           "a time course needs some spreaders to start from; give more than 0");
    }
    return disr_check_course(study, error);
}

static double default_seed_fraction(const disr_case *one)
{
    if (one->study->network.graph == NULL) {
        return DISR_COURSE_SEED_FRACTION;
    }
    const double users = (double)disr_graph_describe(one->study->network.graph)->users;
    const double blocked = disr_bans(&one->model) ? 0 : one->parameters.cell[DISR_COLUMN_RHO];
    return 1 / fmax(1, users * (1 - blocked));
}

static disr_status emit_course(disr_case *one, double beta, const disr_course *course)
{
    disr_result_row row = disr_case_row(one, beta);
    for (size_t i = 0; i < disr_course_count(course); i++) {
        DISR_TRY(disr_emit_state(one, &row, disr_course_get(course, i)));
    }
    return DISR_OK;
}

/* It makes its own solver, because the default seed fraction depends on the case. */
static disr_status solve(disr_case *one, size_t count, const double *beta)
{
    (void)count;
    disr_model model = one->model;
    if (disr_from_one_seed(&model)) {
        model.seed_fraction = default_seed_fraction(one);
    }
    const disr_list *times = &one->study->given[OPTION_TIMES].list;
    disr_solver *solver;
    disr_course *course = NULL;
    disr_status status = disr_solver_new(one->network->joint, &model, &solver, one->error);
    if (status == DISR_OK) {
        status =
            disr_solver_evolve(solver, *beta, times->count, times->values, &course, one->error);
    }
    if (status == DISR_OK) {
        status = emit_course(one, *beta, course);
    }
    if (status == DISR_OK) {
        const double latest = disr_course_get(course, disr_course_count(course) - 1)->reached;
        status = disr_spot_check_offer(one, &model, *beta, (disr_forecast){latest, NAN, NAN}, 1);
    }
    disr_course_free(course);
    disr_solver_free(solver);
    return status;
}

typedef struct {
    disr_study *study;
    disr_sink sink;
} watcher;

static disr_status note_time(void *context, const disr_result_row *row, disr_error *error)
{
    const watcher *self = context;
    self->study->last_time = fmax(self->study->last_time, row->cell[DISR_COLUMN_T]);
    return self->sink.put(self->sink.context, row, error);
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
    study->last_time = 0;
    return disr_sweep_run(&method, study, NULL, (disr_sink){note_time, &(watcher){study, sink}},
                          error);
}

const disr_command_type disr_evolve_command = {
    .columns = {DISR_COLUMN_BETA, DISR_COLUMN_LAMBDA, DISR_COURSE_COLUMNS},
    .plotted = {DISR_COLUMN_IGNORANT, DISR_COLUMN_SPREADER, DISR_COLUMN_STIFLER},
    .check = check,
    .run = run,
};
