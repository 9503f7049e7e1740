/* The theory that is exact on large configuration-model networks. */
#include "base/error.h"
#include "base/memory.h"
#include "theory/by_degree.h"
#include "theory/degree_curve.h"
#include "theory/exact/limits.h"
#include "theory/exact/percolation.h"
#include "theory/plain.h"
#include "theory/threshold.h"

#include <stdlib.h>

/* Within this relative distance of β_c, the chance of an outbreak needs the threshold's grid. */
static const double NEAR_THRESHOLD = 1e-3;

enum {
    CLASSES_PER_REPORT = 1 << 14
};

typedef struct {
    disr_exact_run run;
    disr_branching fine; /* on the threshold's grid */
} workspace;

static disr_status new_workspace(const disr_grid *grid, const disr_grid *threshold_grid,
                                 workspace **space, disr_error *error)
{
    *space = disr_allocate(1, sizeof **space);
    DISR_CHECK_MEMORY(*space, error);
    disr_exact_run_init(&(*space)->run, grid);
    (*space)->fine.evaluator.grid = threshold_grid;
    return DISR_OK;
}

static disr_status new_fine_workspace(disr_solver *solver, workspace **space, disr_error *error)
{
    const disr_grid *grid = NULL;
    DISR_TRY(disr_solver_grid(solver, DISR_GRID_FOR_THRESHOLD, &grid, error));
    return new_workspace(grid, grid, space, error);
}

static void free_workspace(void *own)
{
    workspace *space = own;
    if (space != NULL) {
        disr_exact_run_release(&space->run);
        disr_evaluator_release(&space->fine.evaluator);
        free(space);
    }
}

static disr_status threshold(disr_solver *solver, double *lambda_c, disr_error *error)
{
    double branching = 0;
    DISR_TRY(disr_solver_branching(solver, &branching, error));
    const disr_setting setting = disr_setting_at(&solver->model, 0);
    if (setting.gamma == 0) {
        return disr_sir_threshold(&solver->B, &setting, lambda_c, error);
    }
    *lambda_c = disr_paper_lambda_c(branching, 1);
    if (isinf(*lambda_c)) {
        return DISR_OK; /* which spares the grid */
    }
    workspace *space = NULL;
    DISR_TRY(new_fine_workspace(solver, &space, error));
    const disr_status status = disr_branching_threshold(&space->fine, &setting, lambda_c, error);
    free_workspace(space);
    return status;
}

static disr_status growth(disr_solver *solver, const disr_setting *setting, double *r0,
                          disr_error *error)
{
    if (setting->gamma == 0) {
        DISR_TRY(disr_solver_branching(solver, r0, error));
        *r0 = disr_sir_reproduction(&solver->B, setting);
        return DISR_OK;
    }
    workspace *space = NULL;
    DISR_TRY(new_fine_workspace(solver, &space, error));
    const disr_status status = disr_branching_reproduction(&space->fine, setting, r0, error);
    free_workspace(space);
    return status;
}

static disr_status solve_point(void **own, const disr_degree_problem *problem,
                               const disr_setting *setting, disr_point_result *result,
                               disr_error *error)
{
    workspace *space = *own;
    if (space == NULL) {
        DISR_TRY(new_workspace(problem->grid, problem->threshold_grid, &space, error));
        *own = space;
    }
    DISR_TRY(
        setting->gamma == 0
            ? disr_sir_final_size(&space->run.branching.evaluator, setting, result->end, error)
            : disr_exact_final_size(&space->run, setting, problem->lambda_c, result->end, error));
    if (problem->threshold_grid == NULL) {
        return DISR_OK;
    }
    const int near = setting->lambda < (1 + NEAR_THRESHOLD) * problem->lambda_c;
    disr_branching *branching = near ? &space->fine : &space->run.branching;
    const double *above = branching->evaluator.grid->u;
    double dG[DISR_G_COUNT];
    if (setting->gamma == 0 && !near) {
        /* By Jensen's inequality, an outbreak is no likelier than if the links were independent. */
        disr_evaluate_from_one(&branching->evaluator, result->end + DISR_END_PASSED, dG);
        above = dG;
    }
    return disr_branching_outbreak(branching, setting, above, &result->p_outbreak, error);
}

static disr_status curve(disr_solver *solver, const disr_curve *points, disr_error *error)
{
    static const disr_point_method method = {solve_point, free_workspace, 2};
    return disr_degree_curve(solver, &method, points, error);
}

static disr_status follow(disr_solver *solver, const disr_setting *setting, disr_course *course,
                          double *end, disr_error *error)
{
    workspace *space = NULL;
    DISR_TRY(new_fine_workspace(solver, &space, error));
    const disr_status status = disr_exact_follow(&space->run, setting, course, end, error);
    free_workspace(space);
    return status;
}

static disr_status find_class_outbreaks(const disr_solver *solver, disr_branching *branching,
                                        double beta, double *p_outbreak, disr_error *error)
{
    const disr_distribution *distribution = solver->blocking.distribution;
    const disr_model model = disr_model_for_classes(solver);
    const disr_setting setting = disr_setting_at(&model, beta);
    const int spreads = beta > solver->lambda_c / disr_beta_unit(&model);
    branching->seed_degree = (double)distribution->summary.max[0] + distribution->summary.max[1];
    DISR_TRY(spreads ? disr_branching_outbreak(branching, &setting, branching->evaluator.grid->u,
                                               &(double){0}, error)
                     : DISR_OK);
    for (size_t i = 0; i < distribution->summary.classes; i++) {
        uint32_t k_a = 0, k_b = 0;
        DISR_TRY(disr_distribution_class(distribution, i, &k_a, &k_b, &(double){0}, error));
        DISR_TRY(i % CLASSES_PER_REPORT == 0 ? disr_progress_report(&setting.progress, 1, error)
                                             : DISR_OK);
        p_outbreak[i] = spreads ? disr_branching_outbreak_from(branching, k_a, k_b) : 0;
        const disr_banned_class banned = disr_class_after_ban(solver, k_a, k_b);
        if (spreads && banned.share > 0) {
            p_outbreak[i] =
                (1 - banned.share) * p_outbreak[i] +
                banned.share * disr_branching_outbreak_from(branching, banned.k_a, banned.k_b);
        }
    }
    return DISR_OK;
}

static disr_status risk(disr_solver *solver, double beta, const disr_risk *wanted,
                        disr_error *error)
{
    DISR_TRY(disr_class_risk(solver, beta, wanted, error));
    if (wanted->p_outbreak == NULL) {
        return DISR_OK;
    }
    workspace *space = NULL;
    DISR_TRY(new_fine_workspace(solver, &space, error));
    const disr_status status =
        find_class_outbreaks(solver, &space->fine, beta, wanted->p_outbreak, error);
    free_workspace(space);
    return status;
}

const disr_theory_type disr_exact_theory = {
    .summary = {.name = "exact",
                .default_tolerance = 1e-6,
                .has_outbreaks = 1,
                .has_steps = 1,
                .has_continuous_time = 1},
    .rough_theory = DISR_THEORY_EXACT,
    .advise = disr_degree_advice,
    .threshold = threshold,
    .growth = growth,
    .curve = curve,
    .plain = disr_exact_plain,
    .follow = follow,
    .risk = risk,
};
