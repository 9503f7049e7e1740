/* The theory on the links of one graph. */
#include "base/error.h"
#include "base/memory.h"
#include "base/tasks.h"
#include "theory/graph/course.h"
#include "theory/graph/layout.h"
#include "theory/graph/threshold.h"
#include "theory/plain.h"

#include <stdlib.h>
#include <string.h>

/* A user who is less likely than this to stay unblocked changes nothing within any tolerance. */
static const double SURELY_BLOCKED = 1e-14;

/* In tolerances. Below this size, a tiny error in τ moves the chance of an outbreak by far more. */
static const double STEEP_SIZE = 2;

/* With 64 seeds a course has been ahead by 0.06 of the users. */
static const double FEW_SEEDS_FOR_A_COURSE = 200;

/* Where a cluster or a part passes its own threshold, a graph's curve can dip by a few users, too
 * briefly for any node to see. So it is interpolated only if the tolerance covers that many. */
static const double USERS_IN_A_DIP = 8;

/* At λ = 1 every ring of a graph is at its threshold, and the curve can jump. */
static const double NEARLY_CERTAIN = 1 - 1e-6;

/* Each is made on first use. */
typedef struct {
    disr_graph_layout *whole;
    disr_graph_layout *from_sources;
} layouts;

static void free_layouts(void *own)
{
    layouts *self = own;
    disr_graph_layout_free(self->whole);
    disr_graph_layout_free(self->from_sources);
    free(self);
}

static disr_status lay_out(const disr_solver *solver, int from_sources, disr_graph_layout **layout,
                           disr_error *error)
{
    disr_named_users named = solver->named;
    named.sources = from_sources ? named.sources : NULL;
    double *unblocked = disr_allocate(named.users, sizeof *unblocked);
    DISR_CHECK_MEMORY(unblocked, error);
    for (size_t user = 0; user < named.users; user++) {
        const double survival = disr_solver_unblocked(solver, user);
        unblocked[user] = survival >= SURELY_BLOCKED ? survival : 0;
    }
    const disr_status status =
        disr_graph_layout_new(solver->graph, &solver->model, unblocked, &named, layout, error);
    free(unblocked);
    if (status != DISR_OK) {
        disr_graph_layout_free(*layout);
        *layout = NULL;
    }
    return status;
}

/* The layout belongs to the solver. */
static disr_status layout_of(disr_solver *solver, int from_any_seed, disr_graph_layout **layout,
                             disr_error *error)
{
    layouts *own = solver->own = solver->own != NULL ? solver->own : disr_allocate(1, sizeof *own);
    DISR_CHECK_MEMORY(own, error);
    const int from_sources = !from_any_seed && solver->named.sources != NULL;
    disr_graph_layout **kept = from_sources ? &own->from_sources : &own->whole;
    DISR_TRY(*kept == NULL ? lay_out(solver, from_sources, kept, error) : DISR_OK);
    *layout = *kept;
    return DISR_OK;
}

static disr_status threshold(disr_solver *solver, double *lambda_c, disr_error *error)
{
    disr_graph_layout *layout = NULL;
    DISR_TRY(layout_of(solver, 1, &layout, error));
    const disr_setting setting = disr_setting_at(&solver->model, 0);
    return disr_graph_threshold(&layout->problem, &setting, lambda_c, error);
}

static disr_status growth(disr_solver *solver, const disr_setting *setting, double *r0,
                          disr_error *error)
{
    disr_graph_layout *layout = NULL;
    DISR_TRY(disr_solver_check_lambda(solver, setting, error));
    DISR_TRY(layout_of(solver, 1, &layout, error));
    return disr_graph_reproduction(&layout->problem, setting, r0, error);
}

/* Points of one kind: from one seed, or from the model's. */
typedef struct {
    const disr_solver *solver;
    disr_graph_problem problem;
    disr_graph_outcome blank;
    int from_one_seed;
    double beta_c;
    const disr_model *model;
    const disr_curve *curve;
    int has_stuck;
} job;

static disr_status begin(disr_solver *solver, int from_one_seed, int wants_chance, job *self,
                         disr_error *error)
{
    *self = (job){.solver = solver, .from_one_seed = from_one_seed, .model = &solver->model};
    disr_graph_layout *layout = NULL;
    DISR_TRY(layout_of(solver, from_one_seed, &layout, error));
    if (from_one_seed) {
        DISR_TRY(disr_solver_lambda_c(solver, &self->beta_c, error));
        self->beta_c /= disr_beta_unit(&solver->model);
    }
    const disr_progress progress = disr_model_progress(&solver->model);
    DISR_TRY(disr_graph_layout_prepare(layout, from_one_seed, wants_chance, &progress, &self->blank,
                                       error));
    self->problem = layout->problem;
    self->problem.has_stuck = &self->has_stuck;
    self->problem.work_per_slot = solver->work_per_slot;
    return DISR_OK;
}

static void note_if_stuck(const job *self)
{
    if (self->has_stuck) {
        DISR_WARN_TO(&self->solver->model,
                     "an iteration of the graph theory has stopped improving, and a result "
                     "may miss the tolerance; check it with ⟦'disr simulate'⟧");
    }
}

/* One seed starts no outbreak up to β_c, which leaves the outcome as it is. */
static disr_status solve(const job *self, double beta, const disr_progress *progress,
                         disr_graph_outcome *outcome, disr_error *error)
{
    disr_setting setting = disr_setting_at(self->model, beta);
    setting.progress = *progress;
    DISR_TRY(disr_solver_check_lambda(self->solver, &setting, error));
    const disr_status status =
        !self->from_one_seed  ? disr_outcome_from_seeds(&self->problem, &setting, outcome, error)
        : beta > self->beta_c ? disr_outcome_from_one_seed(&self->problem, &setting, outcome, error)
                              : DISR_OK;
    if (status != DISR_OK) {
        disr_blame_point(error, &self->solver->model, beta);
    }
    return status;
}

/* Those of the outcome's R(∞) who have links in layer x. */
static double reached_in_layer(const job *self, const disr_graph_outcome *outcome, int x)
{
    const disr_adjacency *adjacency = self->problem.adjacency;
    const uint32_t *degree = disr_graph_degrees(self->solver->blocking.distribution->graph, x);
    double sum = 0;
    for (size_t user = 0; user < adjacency->users; user++) {
        sum += degree[adjacency->original[user]] > 0 ? outcome->reached[user] : 0;
    }
    return sum / self->problem.users;
}

static disr_status solve_point(void *context, void **workspace, size_t index,
                               const disr_progress *progress, disr_error *error)
{
    (void)workspace;
    const job *self = context;
    const disr_curve *points = self->curve;
    disr_graph_outcome outcome = self->blank;
    const bool by_layer = points->in_layer[0] != NULL;
    if (by_layer) {
        outcome.reached = disr_allocate(self->problem.adjacency->users, sizeof *outcome.reached);
        DISR_CHECK_MEMORY(outcome.reached, error);
    }
    const disr_status status = solve(self, points->beta[index], progress, &outcome, error);
    for (int x = 0; x < 2 && by_layer; x++) {
        points->in_layer[x][index] = reached_in_layer(self, &outcome, x);
    }
    free(outcome.reached);
    DISR_TRY(status);
    points->r_inf[index] = fmin(1 - disr_removed_share(&self->solver->model), outcome.r_inf);
    if (points->p_outbreak != NULL) {
        points->p_outbreak[index] = outcome.p_outbreak;
    }
    if (points->r_mean != NULL) {
        points->r_mean[index] = fmin(points->r_inf[index], outcome.r_mean);
    }
    return DISR_OK;
}

static void note_steep_chances(const disr_model *model, const disr_curve *points)
{
    for (size_t i = 0; i < points->count; i++) {
        if (points->r_inf[i] < STEEP_SIZE * model->tolerance &&
            points->p_outbreak[i] > STEEP_SIZE * model->tolerance) {
            DISR_NOTE_TO(model,
                         "where outbreaks begin and r_inf is below %g, p_outbreak rises so steeply "
                         "that it can miss the tolerance; lower ⟦--tolerance⟧ for such rows",
                         STEEP_SIZE * model->tolerance);
            return;
        }
    }
}

static disr_status curve(disr_solver *solver, const disr_curve *points, disr_error *error)
{
    job self;
    DISR_TRY(
        begin(solver, points->model->seed_fraction == 0, points->p_outbreak != NULL, &self, error));
    self.curve = points;
    self.model = points->model;
    int threads = disr_model_threads(&solver->model, points->count);
    if (threads < self.problem.threads || !disr_fits_side_by_side(solver->graph)) {
        threads = 1;
    } else {
        self.problem.threads = 1;
    }
    DISR_TRY(disr_tasks_run(&(disr_tasks){solve_point, NULL, &self}, points->count, threads,
                            &points->progress, error));
    note_if_stuck(&self);
    if (self.from_one_seed && points->p_outbreak != NULL) {
        note_steep_chances(&solver->model, points);
    }
    return DISR_OK;
}

/* Each cluster has a threshold of its own, which leaves a kink. */
static disr_kinks kinks(const disr_solver *solver, const disr_model *model)
{
    /* One seed's chance of an outbreak is a mean over the unblocked users alone. */
    const double share = model->seed_fraction == 0 ? 1 - disr_removed_share(model) : 1;
    return (disr_kinks){model->tolerance * share * (double)solver->named.users < USERS_IN_A_DIP,
                        NEARLY_CERTAIN * disr_model_largest_beta(model)};
}

/* From the order of the adjacency to that of the graph. */
static void to_graph_order(const job *self, const double *values, double *chances)
{
    const disr_adjacency *adjacency = self->problem.adjacency;
    if (chances != NULL) {
        memset(chances, 0, (size_t)self->problem.users * sizeof *chances);
        for (size_t user = 0; user < adjacency->users; user++) {
            chances[adjacency->original[user]] = fmin(1, fmax(0, values[user]));
        }
    }
}

/* Either array may be NULL, and `p_outbreak` must be unless it is from one seed. */
static disr_status solve_each_user(disr_solver *solver, double beta, int from_one_seed,
                                   const disr_progress *progress, double *p_reached,
                                   double *p_outbreak, disr_error *error)
{
    if (p_reached == NULL && p_outbreak == NULL) {
        return DISR_OK;
    }
    job self;
    DISR_TRY(begin(solver, from_one_seed, 1, &self, error));
    self.problem.for_each_user = 1;
    const size_t users = self.problem.adjacency->users;
    disr_graph_outcome outcome = self.blank;
    outcome.reached = disr_allocate(2 * users, sizeof *outcome.reached);
    DISR_CHECK_MEMORY(outcome.reached, error);
    outcome.outbreak = outcome.reached + users;
    const disr_status status = solve(&self, beta, progress, &outcome, error);
    to_graph_order(&self, outcome.reached, p_reached);
    to_graph_order(&self, outcome.outbreak, p_outbreak);
    free(outcome.reached);
    note_if_stuck(&self);
    if (status == DISR_OK && from_one_seed && p_reached != NULL && outcome.p_outbreak == 0) {
        DISR_NOTE_TO(
            &solver->model,
            "one seed starts no outbreak at beta = %g, so every risk is 0; give ⟦--seed-fraction⟧ "
            "or ⟦--sources⟧ to rank the users",
            beta);
    }
    return status;
}

/* A user's chance to start an outbreak does not depend on who else is a seed. */
static disr_status risk(disr_solver *solver, double beta, const disr_risk *wanted,
                        disr_error *error)
{
    for (size_t user = 0; wanted->p_blocked != NULL && user < solver->named.users; user++) {
        wanted->p_blocked[user] = 1 - disr_solver_spares(solver, user);
    }
    const disr_progress whole = disr_model_progress(&solver->model);
    if (solver->model.seed_fraction == 0) {
        return solve_each_user(solver, beta, 1, &whole, wanted->p_reached, wanted->p_outbreak,
                               error);
    }
    const disr_progress half[2] = {disr_progress_step(&whole, 0, 2),
                                   disr_progress_step(&whole, 1, 2)};
    DISR_TRY(solve_each_user(solver, beta, 0, &half[0], wanted->p_reached, NULL, error));
    return solve_each_user(solver, beta, 1, &half[1], NULL, wanted->p_outbreak, error);
}

/* The clusters only correct where each user's course ends, so that is found first. */
static disr_status follow(disr_solver *solver, const disr_setting *setting, disr_course *course,
                          double *end, disr_error *error)
{
    job self;
    DISR_TRY(disr_solver_check_lambda(solver, setting, error));
    DISR_TRY(begin(solver, 0, 0, &self, error));
    const double seeds = setting->seed_fraction * self.problem.unblocked_users;
    if (course != NULL && seeds < FEW_SEEDS_FOR_A_COURSE && self.problem.core->users > 0) {
        DISR_NOTE_TO(
            &solver->model,
            "from few seeds, the runs on a network with loops take off at different times, and "
            "the course rises ahead of their mean; ⟦'disr simulate --times'⟧ gives that mean");
    }
    if (course == NULL || self.blank.clusters->count == self.blank.clusters->members) {
        return disr_graph_follow(&self.problem, setting, NULL, course, end, error);
    }
    const size_t users = self.problem.adjacency->users;
    disr_graph_outcome outcome = self.blank;
    outcome.reached = disr_allocate(2 * users, sizeof *outcome.reached);
    DISR_CHECK_MEMORY(outcome.reached, error);
    outcome.plain = outcome.reached + users;
    disr_setting half = *setting;
    half.progress = disr_progress_step(&setting->progress, 0, 2);
    disr_status status = disr_outcome_from_seeds(&self.problem, &half, &outcome, error);
    if (status == DISR_OK) {
        half.progress = disr_progress_step(&setting->progress, 1, 2);
        status = disr_graph_follow(&self.problem, &half,
                                   &(disr_course_ends){outcome.plain, outcome.reached}, course, end,
                                   error);
    }
    free(outcome.reached);
    note_if_stuck(&self);
    return status;
}

const disr_theory_type disr_graph_theory = {
    .summary = {.name = "graph",
                .default_tolerance = 1e-4,
                .has_outbreaks = 1,
                .has_steps = 1,
                .has_links = 1,
                .tells_users_apart = 1,
                .has_seeded_outbreaks = 1,
                .has_clusters = 1},
    .rough_theory = DISR_THEORY_EXACT,
    .is_costly = true,
    .threads_one_point = true,
    .wants_spot_check = true,
    .jump_with_rho = 0.004, /* where the clusters change */
    .kinks = kinks,
    .threshold = threshold,
    .growth = growth,
    .curve = curve,
    .plain = disr_graph_plain,
    .follow = follow,
    .risk = risk,
    .free = free_layouts,
};
