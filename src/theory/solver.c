#include "theory/solver.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/memory.h"
#include "network/ban.h"
#include "network/compress.h"
#include "network/graph.h"

#include <math.h>
#include <stdlib.h>

/* The relative accuracy of the generating functions on each grid. R(∞) changes by about as much,
 * divided by Λ - 1 where that is small. */
static const double TOLERANCE_SHARE = 0.2;
static const double COARSEST_FOR_SIZES = 1e-5;
static const double THRESHOLD_ACCURACY = 1e-10;
static const double MIN_RCOND = 1e-3;

/* No rule blocks a source, so a little less than rho may be blocked. */
static void spare_sources(disr_solver *self)
{
    const disr_named_users *named = &self->named;
    const double users = (double)named->users, share = (double)named->source_count / users;
    for (size_t user = 0; user < named->users && named->blocked == NULL; user++) {
        if (named->sources[user]) {
            self->model.rho -= (1 - disr_blocking_of_user(&self->blocking, user)) / users;
        }
    }
    self->model.rho = fmax(0, fmin(1 - share, self->model.rho));
    self->model.seed_fraction = fmin(1, share / (1 - disr_removed_share(&self->model)));
}

static disr_status prepare(disr_solver *self, const disr_distribution *distribution,
                           const disr_model *given, disr_error *error)
{
    disr_model *model = &self->model;
    DISR_TRY(disr_model_copy(given, distribution, model, error));
    self->type = disr_theory_type_of(model->theory);
    if (distribution->graph != NULL) {
        DISR_TRY(disr_named_users_init(&self->named, distribution->graph, model, error));
    }
    if (model->blocked != NULL) {
        model->rho =
            model->block_at > 0 ? 0 : (double)self->named.blocked_count / (double)self->named.users;
        model->delta = 0;
    }
    self->graph = distribution->graph;
    if (model->blocked != NULL && disr_bans(model)) {
        DISR_TRY(disr_ban_users(self->graph, disr_banned_layer(model->block_in),
                                self->named.blocked, &self->after_ban, error));
        self->graph = self->after_ban;
    }
    model->blocked = model->sources = NULL;
    const double *mean = distribution->summary.mean;
    disr_warn_of_zero_scores(model, distribution->lone_links, mean[0] + mean[1]);
    DISR_TRY(disr_blocking_solve(distribution, model, &self->blocking, error));
    if (self->named.sources != NULL) {
        spare_sources(self);
    }
    return DISR_OK;
}

disr_status disr_solver_new(const disr_distribution *distribution, const disr_model *model,
                            disr_solver **solver, disr_error *error)
{
    *solver = disr_allocate(1, sizeof **solver);
    DISR_CHECK_MEMORY(*solver, error);
    (*solver)->branching = (*solver)->lambda_c = NAN;
    const disr_status status = prepare(*solver, distribution, model, error);
    if (status != DISR_OK) {
        disr_solver_free(*solver);
        *solver = NULL;
    }
    return status;
}

void disr_solver_free(disr_solver *solver)
{
    if (solver == NULL) {
        return;
    }
    for (int purpose = 0; purpose < DISR_GRID_PURPOSES; purpose++) {
        disr_grid_free(solver->grid[purpose]);
    }
    if (solver->own != NULL) {
        solver->type->free(solver->own);
    }
    disr_blocking_release(&solver->blocking);
    disr_named_users_release(&solver->named);
    disr_graph_free(solver->after_ban);
    free(solver->jacobian);
    free(solver);
}

double disr_solver_blocked(const disr_solver *solver, uint32_t degree_a, uint32_t degree_b)
{
    return 1 - disr_blocking_survival(&solver->blocking, degree_a, degree_b);
}

double disr_solver_spares(const disr_solver *solver, size_t user)
{
    if (solver->named.blocked != NULL) {
        return !solver->named.blocked[user];
    }
    return solver->named.sources != NULL && solver->named.sources[user]
               ? 1
               : disr_blocking_of_user(&solver->blocking, user);
}

double disr_solver_unblocked(const disr_solver *solver, size_t user)
{
    return disr_bans(&solver->model) || solver->model.block_at > 0
               ? 1
               : disr_solver_spares(solver, user);
}

disr_status disr_solver_check_lambda(const disr_solver *solver, const disr_setting *setting,
                                     disr_error *error)
{
    return disr_graph_check_lambda(solver->blocking.distribution->graph,
                                   disr_layer_lambda(setting, 0), disr_layer_lambda(setting, 1),
                                   error);
}

disr_status disr_solver_branching(disr_solver *self, double *branching, disr_error *error)
{
    if (isnan(self->branching)) {
        const double *mean = self->blocking.distribution->summary.mean;
        double pairs[2][2];
        double matrix[4];
        DISR_TRY(disr_blocking_pairs(&self->blocking, pairs, error));
        for (int x = 0; x < 2; x++) {
            for (int y = 0; y < 2; y++) {
                matrix[x + 2 * y] = self->B.entry[x][y] = mean[x] > 0 ? pairs[x][y] / mean[x] : 0;
            }
        }
        DISR_TRY(disr_leading_eigenvalue(2, matrix, branching, error));
        self->branching = *branching;
    }
    *branching = self->branching;
    return DISR_OK;
}

static disr_status make_grid(disr_solver *self, const disr_blocking *weights,
                             disr_grid_purpose purpose, disr_error *error)
{
    if (!self->model.compress) {
        return disr_grid_from_classes(weights, &self->grid[purpose], error);
    }
    double branching = 0;
    DISR_TRY(disr_solver_branching(self, &branching, error));
    const double rcond = fmin(1, fmax(MIN_RCOND, fabs(branching - 1)));
    const double accuracy[DISR_GRID_PURPOSES] = {
        [DISR_GRID_FOR_SIZES] =
            rcond * fmin(COARSEST_FOR_SIZES, TOLERANCE_SHARE * self->model.tolerance),
        [DISR_GRID_FOR_THRESHOLD] = rcond * THRESHOLD_ACCURACY,
        [DISR_GRID_FOR_JACOBIAN] = 1e100,
    };
    return disr_grid_compress(weights, accuracy[purpose], &self->grid[purpose], error);
}

static disr_status make_grid_after_ban(disr_solver *self, disr_grid_purpose purpose,
                                       disr_error *error)
{
    disr_blocking after;
    disr_status status = disr_ban_classes(&self->blocking, &after, error);
    status = status == DISR_OK ? make_grid(self, &after, purpose, error) : status;
    disr_blocking_release(&after);
    return status;
}

disr_status disr_solver_grid(disr_solver *self, disr_grid_purpose purpose, const disr_grid **grid,
                             disr_error *error)
{
    purpose = self->model.compress ? purpose : DISR_GRID_FOR_SIZES;
    if (self->grid[purpose] == NULL) {
        DISR_TRY(disr_bans(&self->model) ? make_grid_after_ban(self, purpose, error)
                                         : make_grid(self, &self->blocking, purpose, error));
    }
    *grid = self->grid[purpose];
    return DISR_OK;
}

disr_status disr_solver_lambda_c(disr_solver *self, double *lambda_c, disr_error *error)
{
    if (isnan(self->lambda_c)) {
        DISR_TRY(self->type->threshold(self, lambda_c, error));
        self->lambda_c = *lambda_c;
    }
    *lambda_c = self->lambda_c;
    return DISR_OK;
}

disr_status disr_solver_advise(disr_solver *self, disr_error *error)
{
    const int wanted = !self->has_advised && self->model.note != NULL && self->type->advise != NULL;
    self->has_advised = 1;
    return wanted ? self->type->advise(self, error) : DISR_OK;
}
