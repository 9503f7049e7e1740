/* The time course, in any theory. */
#include "base/error.h"
#include "theory/course.h"
#include "theory/solver.h"

#include <float.h>
#include <math.h>

static const double MIN_SHARE_OF_STEP = 0.01;

static disr_status check_request(const disr_model *model, double beta, size_t count,
                                 const double *times, disr_error *error)
{
    const disr_theory_summary *theory = disr_theory_describe(model->theory);
    DISR_TRY(disr_model_check_beta(model, beta, error));
    if (model->seed_fraction < DISR_MIN_SEED_FRACTION) {
        return DISR_BAD_INPUT(error,
                              "a time course needs seeds; set a seed fraction of at least %g",
                              DISR_MIN_SEED_FRACTION);
    }
    DISR_TRY(disr_check_times(DISR_TIME_CONTINUOUS, count, times, error)); /* ebcm takes any */
    for (size_t i = 0; i < count; i++) {
        if (theory->has_steps && model->time == DISR_TIME_STEPS && times[i] != floor(times[i])) {
            return DISR_BAD_INPUT(error, "time %g is not whole; the %s theory counts whole steps",
                                  times[i], theory->name);
        }
    }
    return DISR_OK;
}

static disr_status check_course(const disr_course *course, double tolerance, disr_error *error)
{
    for (size_t i = 1; i < course->count; i++) {
        if (course->states[i].reached < course->states[i - 1].reached - 2 * tolerance) {
            return disr_contradiction("the share of users who were reached falls with time", error);
        }
    }
    return DISR_OK;
}

disr_status disr_solver_evolve(disr_solver *solver, double beta, size_t count, const double *times,
                               disr_course **course, disr_error *error)
{
    *course = NULL;
    DISR_TRY(check_request(&solver->model, beta, count, times, error));
    DISR_TRY(disr_solver_advise(solver, error));
    disr_setting setting = disr_setting_at(&solver->model, beta);
    const double min_step = setting.continuous                ? DBL_MIN
                            : solver->type->summary.has_steps ? 1
                                                              : MIN_SHARE_OF_STEP;
    double end = 0;
    if (count > 0) {
        DISR_TRY(disr_course_new(count, times, course, error));
    } else {
        const disr_progress whole = setting.progress;
        setting.progress = disr_progress_part(&whole, 0, 0.5);
        DISR_TRY(solver->type->follow(solver, &setting, NULL, &end, error));
        setting.progress = disr_progress_part(&whole, 0.5, 1);
        DISR_TRY(disr_course_until(end, min_step, course, error));
    }
    disr_status status = solver->type->follow(solver, &setting, *course, &end, error);
    if (status == DISR_OK) {
        status = check_course(*course, setting.tolerance, error);
    }
    if (status != DISR_OK) {
        disr_course_free(*course);
        *course = NULL;
    }
    return status;
}
