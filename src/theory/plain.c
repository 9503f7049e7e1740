#include "theory/plain.h"

#include "base/error.h"
#include "base/tasks.h"

#include <float.h>

/* The equations subtract numbers near 1, and so cannot tell a smaller chance from 0. */
static const double ROUNDING = 1e-13;
static const double FEWEST_SEEDS = 1e-10;
static const double TOLERANCE_SHARE = 0.1;

disr_status disr_plain_charge(disr_plain_run *run, double work, disr_error *error)
{
    run->work += work;
    if (run->work > DISR_MAX_PLAIN_WORK) {
        return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                         "the plain equations would take too long; use ⟦--method reduced⟧");
    }
    return disr_progress_guess(&run->setting.progress, run->work, DISR_MAX_PLAIN_WORK / 100, error);
}

double disr_plain_negligible(const disr_setting *setting)
{
    return fmax(ROUNDING, TOLERANCE_SHARE * setting->tolerance * setting->seed_fraction);
}

bool disr_plain_is_over(const disr_plain_run *run)
{
    return isfinite(run->until) ? run->t >= run->until
                                : fabs(run->open_links) <= disr_plain_negligible(&run->setting);
}

size_t disr_plain_cohorts(const disr_setting *setting, double work)
{
    const double lifetime = log(DBL_EPSILON) / log((1 - setting->gamma) * (1 - setting->forget));
    return 2 + (size_t)fmin(lifetime, sqrt(2 * DISR_MAX_PLAIN_WORK / work));
}

disr_status disr_plain_check(const disr_model *model, bool has_sources, disr_error *error)
{
    const char *lack = model->time == DISR_TIME_CONTINUOUS ? "continuous time"
                       : has_sources                       ? "named sources"
                       : model->block_at > 0               ? "late blocking"
                                                           : NULL;
    if (lack != NULL) {
        return DISR_BAD_INPUT(error, "the plain equations have no %s; use ⟦--method reduced⟧",
                              lack);
    }
    if (model->seed_fraction < FEWEST_SEEDS) {
        return DISR_BAD_INPUT(error,
                              "the plain equations do not take the limit of one seed; give "
                              "⟦--seed-fraction⟧ of at least %g, or use ⟦--method reduced⟧",
                              FEWEST_SEEDS);
    }
    return DISR_OK;
}

typedef struct {
    const disr_solver *solver;
    const double *beta;
    double *r_inf;
} job;

static disr_status solve_point(void *context, void **workspace, size_t index,
                               const disr_progress *progress, disr_error *error)
{
    (void)workspace;
    const job *self = context;
    const disr_model *model = &self->solver->model;
    DISR_TRY(disr_model_check_beta(model, self->beta[index], error));
    disr_plain_run run = {.setting = disr_setting_at(model, self->beta[index]), .until = INFINITY};
    run.setting.progress = *progress;
    const disr_status status =
        run.setting.lambda > 0 ? self->solver->type->plain(self->solver, &run, error) : DISR_OK;
    if (status != DISR_OK) {
        disr_blame_point(error, model, self->beta[index]);
    }
    self->r_inf[index] = disr_possible_size(model, run.reached);
    return status;
}

disr_status disr_solver_plain_curve(disr_solver *solver, size_t count, const double *beta,
                                    double *r_inf, disr_error *error)
{
    const disr_model *model = &solver->model;
    DISR_TRY(disr_plain_check(model, solver->named.sources != NULL, error));
    DISR_TRY(disr_solver_advise(solver, error));
    if (model->tolerance * model->seed_fraction < ROUNDING) {
        DISR_WARN_TO(model,
                     "where the tolerance times the seed fraction is below %g, rounding can "
                     "make the plain equations miss the tolerance; raise either",
                     ROUNDING);
    }
    if (solver->type->summary.has_clusters) {
        DISR_NOTE_TO(
            model,
            "the plain equations have no clusters, and so overstate the rumor on short loops");
    }
    const disr_progress progress = disr_model_progress(model);
    return disr_tasks_run(&(disr_tasks){solve_point, NULL, &(job){solver, beta, r_inf}}, count,
                          disr_model_threads(model, count), &progress, error);
}
