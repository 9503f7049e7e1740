/* The theory on the links of one graph. */
#include "base/error.h"
#include "base/memory.h"
#include "base/tasks.h"
#include "theory/graph/advice.h"
#include "theory/graph/outbreak.h"
#include "theory/graph/run.h"
#include "theory/graph/threshold.h"
#include "theory/solver.h"

#include <stdlib.h>
#include <string.h>

/* A user who is less likely than this to stay unblocked changes nothing within any tolerance. */
static const double SURELY_BLOCKED = 1e-14;

/* Up to this size threads take whole points, and beyond it they share one, and its memory. */
static const size_t MAX_SLOTS_SIDE_BY_SIDE = 1000000;

typedef struct {
    disr_mesh mesh;
    disr_core core;
    disr_graph_problem problem;
} layout;

static void free_layout(void *own)
{
    layout *self = own;
    disr_mesh_release(&self->mesh);
    disr_core_release(&self->core);
    free(self);
}

static double survival_of(const disr_solver *solver, size_t user)
{
    const disr_graph *graph = solver->blocking.distribution->graph;
    return solver->listed != NULL
               ? !solver->listed[user]
               : disr_blocking_survival(&solver->blocking, disr_graph_degrees(graph, 0)[user],
                                        disr_graph_degrees(graph, 1)[user]);
}

static disr_status lay_out(const disr_solver *solver, layout *self, double *unblocked,
                           disr_error *error)
{
    const disr_graph *graph = solver->blocking.distribution->graph;
    for (size_t user = 0; user < disr_graph_describe(graph)->users; user++) {
        const double survival = survival_of(solver, user);
        unblocked[user] = survival >= SURELY_BLOCKED ? survival : 0;
    }
    DISR_TRY(disr_mesh_init(&self->mesh, graph, unblocked, error));
    self->problem = disr_graph_problem_of(&self->mesh, graph, &solver->model);
    self->problem.core = &self->core;
    return disr_core_init(&self->core, &self->mesh, error);
}

/* It is made on first use, and belongs to the solver. */
static disr_status layout_of(disr_solver *solver, const layout **result, disr_error *error)
{
    if (solver->own == NULL) {
        const size_t users = disr_graph_describe(solver->blocking.distribution->graph)->users;
        layout *self = disr_allocate(1, sizeof *self);
        if (self == NULL) {
            return DISR_NO_MEMORY(error);
        }
        double *unblocked = disr_allocate(users, sizeof *unblocked);
        const disr_status status =
            unblocked != NULL ? lay_out(solver, self, unblocked, error) : DISR_NO_MEMORY(error);
        free(unblocked);
        if (status != DISR_OK) {
            free_layout(self);
            return status;
        }
        solver->own = self;
    }
    *result = solver->own;
    return DISR_OK;
}

static disr_status advise(disr_solver *solver, disr_error *error)
{
    const layout *self = NULL;
    DISR_TRY(layout_of(solver, &self, error));
    return disr_graph_advise(&self->problem, solver->blocking.distribution->graph, &solver->model,
                             error);
}

static disr_status threshold(disr_solver *solver, double *lambda_c, disr_error *error)
{
    const layout *self = NULL;
    DISR_TRY(layout_of(solver, &self, error));
    const disr_setting setting = disr_setting_at(&solver->model, 0);
    return disr_graph_threshold(&self->problem, &setting, lambda_c, error);
}

static disr_status growth(disr_solver *solver, const disr_setting *setting, double *r0,
                          disr_error *error)
{
    const layout *self = NULL;
    DISR_TRY(layout_of(solver, &self, error));
    return disr_graph_reproduction(&self->problem, setting, r0, error);
}

typedef struct {
    const disr_model *model;
    disr_graph_problem problem;
    double beta_c; /* infinite unless it is needed */
    double tolerance;
    const disr_curve *curve;
} job;

static disr_status begin(disr_solver *solver, int wants_outbreaks, job *self, disr_error *error)
{
    *self =
        (job){.model = &solver->model, .beta_c = INFINITY, .tolerance = solver->model.tolerance};
    const layout *whole = NULL;
    DISR_TRY(layout_of(solver, &whole, error));
    self->problem = whole->problem;
    if (wants_outbreaks || solver->model.seed_fraction == 0) {
        DISR_TRY(disr_solver_lambda_c(solver, &self->beta_c, error));
        self->beta_c /= solver->model.gamma;
    }
    return DISR_OK;
}

/* One seed means ε = 1/Σ b, and no outbreak up to β_c. */
static disr_status find_end(const job *self, double beta, const disr_progress *progress,
                            disr_graph_end *end, disr_error *error)
{
    disr_setting setting = disr_setting_at(self->model, beta);
    setting.progress = *progress;
    setting.tolerance = self->tolerance;
    if (setting.seed_fraction == 0 && beta > self->beta_c) {
        setting.seed_fraction = fmin(1, 1 / self->problem.unblocked_users);
    }
    return disr_graph_run_to_end(&self->problem, &setting, end, error);
}

/* Either of `end` and `p_outbreak` may be NULL. `each` is left as it is up to β_c. */
static disr_status solve(const job *self, double beta, const disr_progress *progress,
                         disr_graph_end *end, double *p_outbreak, double *each, disr_error *error)
{
    const int has_outbreaks = p_outbreak != NULL && beta > self->beta_c;
    const disr_progress first = disr_progress_part(progress, 0, has_outbreaks ? 0.5 : 1);
    disr_status status = end != NULL ? find_end(self, beta, &first, end, error) : DISR_OK;
    if (status == DISR_OK && has_outbreaks) {
        disr_setting setting = disr_setting_at(self->model, beta);
        setting.progress = disr_progress_part(progress, 0.5, 1);
        setting.tolerance = self->tolerance;
        status = disr_graph_outbreak(&self->problem, &setting, p_outbreak, each, error);
    } else if (p_outbreak != NULL) {
        *p_outbreak = 0;
    }
    if (status != DISR_OK) {
        disr_blame_point(error, self->model, beta);
    }
    return status;
}

static disr_status solve_point(void *context, void **workspace, size_t index,
                               const disr_progress *progress, disr_error *error)
{
    (void)workspace;
    const job *self = context;
    const disr_curve *points = self->curve;
    disr_graph_end end = {0};
    DISR_TRY(solve(self, points->beta[index], progress, &end,
                   points->p_outbreak != NULL ? &points->p_outbreak[index] : NULL, NULL, error));
    points->r_inf[index] = fmin(1 - self->model->rho, end.r_inf);
    return DISR_OK;
}

static disr_status curve(disr_solver *solver, const disr_curve *points, disr_error *error)
{
    job self;
    DISR_TRY(begin(solver, 0, &self, error));
    self.curve = points;
    self.tolerance = points->tolerance;
    int threads = disr_model_threads(self.model, points->count);
    if (threads < self.problem.threads || self.problem.mesh->slots > MAX_SLOTS_SIDE_BY_SIDE) {
        threads = 1;
    } else {
        self.problem.threads = 1;
    }
    return disr_tasks_run(&(disr_tasks){solve_point, NULL, &self}, points->count, threads,
                          &points->progress, error);
}

/* From the order of the mesh to that of the graph. */
static void hand_out(const job *self, const double *values, double *chances)
{
    const disr_mesh *mesh = self->problem.mesh;
    if (chances != NULL) {
        memset(chances, 0, (size_t)self->problem.users * sizeof *chances);
        for (size_t user = 0; user < mesh->users; user++) {
            chances[mesh->original[user]] = fmin(1, fmax(0, values[user]));
        }
    }
}

static disr_status risk(disr_solver *solver, double beta, const disr_risk *wanted,
                        disr_error *error)
{
    job self;
    DISR_TRY(begin(solver, wanted->p_outbreak != NULL, &self, error));
    self.problem.for_each_user = 1;
    const size_t users = self.problem.mesh->users;
    disr_graph_end end = {.reached = disr_allocate(2 * users, sizeof *end.reached)};
    if (end.reached == NULL) {
        return DISR_NO_MEMORY(error);
    }
    double mean = 0;
    const disr_progress progress = disr_model_progress(self.model);
    const disr_status status = solve(&self, beta, &progress, wanted->p_reached ? &end : NULL,
                                     wanted->p_outbreak ? &mean : NULL, end.reached + users, error);
    hand_out(&self, end.reached, wanted->p_reached);
    hand_out(&self, end.reached + users, wanted->p_outbreak);
    for (size_t user = 0; wanted->p_blocked != NULL && user < (size_t)self.problem.users; user++) {
        wanted->p_blocked[user] = 1 - survival_of(solver, user);
    }
    free(end.reached);
    if (status == DISR_OK && self.model->seed_fraction == 0 && beta <= self.beta_c) {
        disr_note(self.model->note, self.model->note_context,
                  "one seed starts no outbreak up to beta_c = %.4g, so every risk is 0 there; give "
                  "--seed-fraction to rank the users",
                  self.beta_c);
    }
    return status;
}

static disr_status follow(disr_solver *solver, const disr_setting *setting, disr_course *course,
                          double *end, disr_error *error)
{
    const layout *self = NULL;
    DISR_TRY(layout_of(solver, &self, error));
    return disr_graph_follow(&self->problem, setting, course, end, error);
}

const disr_theory_type disr_graph_theory = {
    .summary = {.name = "graph",
                .default_tolerance = 1e-4,
                .has_outbreaks = 1,
                .has_steps = 1,
                .has_links = 1},
    .advise = advise,
    .threshold = threshold,
    .growth = growth,
    .curve = curve,
    .follow = follow,
    .risk = risk,
    .free = free_layout,
};
