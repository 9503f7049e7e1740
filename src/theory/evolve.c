/* The time course, in either theory. */
#include "base/error.h"
#include "base/memory.h"
#include "theory/ebcm.h"
#include "theory/exact_run.h"
#include "theory/solver.h"

#include <math.h>
#include <stdlib.h>

static const double MIN_CONTINUOUS_STEP = 0.01;

static disr_status check_request(const disr_model *model, double beta, size_t count,
                                 const double *times, disr_error *error)
{
    DISR_TRY(disr_beta_check(beta, model->gamma, error));
    if (model->seed_fraction < DISR_MIN_SEED_FRACTION) {
        return DISR_BAD_INPUT(error,
                              "a time course needs seeds; set a seed fraction of at least %g",
                              DISR_MIN_SEED_FRACTION);
    }
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(times[i]) || times[i] < (i > 0 ? times[i - 1] : 0)) {
            return DISR_BAD_INPUT(error, "time %g is out of place; times must rise from 0 or later",
                                  times[i]);
        }
        if (model->theory == DISR_THEORY_EXACT && times[i] != floor(times[i])) {
            return DISR_BAD_INPUT(
                error, "time %g is not whole; the exact theory counts whole steps", times[i]);
        }
    }
    return DISR_OK;
}

static disr_status follow_ebcm(const disr_grid *grid, const disr_setting *setting,
                               disr_course *course, double *end, disr_error *error)
{
    disr_ebcm *ebcm = NULL;
    DISR_TRY(disr_ebcm_new(grid, 1, &ebcm, error));
    const disr_status status = disr_ebcm_follow(ebcm, setting, course, end, error);
    disr_ebcm_free(ebcm);
    return status;
}

static disr_status follow_exact(const disr_grid *grid, const disr_setting *setting,
                                disr_course *course, double *end, disr_error *error)
{
    disr_exact_run *run = disr_allocate(1, sizeof *run);
    if (run == NULL) {
        return DISR_NO_MEMORY(error);
    }
    disr_exact_run_init(run, grid);
    const disr_status status = disr_exact_follow(run, setting, course, end, error);
    disr_exact_run_release(run);
    free(run);
    return status;
}

disr_status disr_solver_evolve(disr_solver *solver, double beta, size_t count, const double *times,
                               disr_course **course, disr_error *error)
{
    *course = NULL;
    DISR_TRY(check_request(&solver->model, beta, count, times, error));
    /* An error in the growth rate adds up over the whole rise, so this takes the finer grid. */
    const disr_grid *grid = NULL;
    DISR_TRY(disr_solver_grid(solver, DISR_GRID_FOR_THRESHOLD, &grid, error));
    const disr_setting setting = disr_setting_at(&solver->model, beta);
    const int exact = solver->model.theory == DISR_THEORY_EXACT;
    double end = 0;
    if (count > 0) {
        DISR_TRY(disr_course_new(count, times, course, error));
    } else {
        DISR_TRY((exact ? follow_exact : follow_ebcm)(grid, &setting, NULL, &end, error));
        DISR_TRY(disr_course_until(end, exact ? 1 : MIN_CONTINUOUS_STEP, course, error));
    }
    const disr_status status =
        (exact ? follow_exact : follow_ebcm)(grid, &setting, *course, &end, error);
    if (status != DISR_OK) {
        disr_course_free(*course);
        *course = NULL;
    }
    return status;
}
