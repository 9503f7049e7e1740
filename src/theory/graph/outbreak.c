/* The chance of an outbreak. From e = b, the generations fall to the largest fixed point. Only the
 * core is iterated, since every line that enters a tree ends there. */
#include "theory/graph/outbreak.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/graph/branching.h"

#include <stdlib.h>
#include <string.h>

/* Shares of the tolerance: for the sums over ages, for the generations that are left out, and for
 * the relative change in a message that is not worth waking its receiver for. */
static const double SUM_SHARE = 0.01;
static const double TAIL_SHARE = 0.2;
static const double WAKING_SHARE = 0.02;

static const double TYPICAL_GENERATIONS = 50;

typedef struct {
    const disr_graph_problem *problem;
    const disr_setting *setting;
    disr_graph_branching *branching;
    double *chance;  /* by user; one allocation, with the next */
    double *earlier; /* two generations ago */
    uint8_t *awake;  /* by user: a message to it has changed */
    uint32_t *due;   /* the users of the core who are awake */
} iteration;

/* Most of a graph settles long before the few parts that are near a threshold of their own. */
static disr_status take_generation(iteration *self, disr_error *error)
{
    const disr_mesh *mesh = self->problem->mesh;
    const disr_core *core = self->problem->core;
    const double tolerance = self->setting->tolerance;
    double *endless = self->branching->endless;
    const double *next = self->branching->next;
    size_t count = 0;
    for (size_t i = 0; i < core->users; i++) {
        if (self->awake[core->user[i]]) {
            self->awake[core->user[i]] = 0;
            self->due[count++] = core->user[i];
        }
    }
    DISR_TRY(disr_graph_branching_step(self->branching, count, self->due, self->chance, error));
    for (size_t i = 0; i < count; i++) {
        for (size_t slot = mesh->start[self->due[i]]; slot < mesh->start[self->due[i] + 1];
             slot++) {
            if (endless[slot] - next[slot] > WAKING_SHARE * tolerance * (next[slot] + tolerance)) {
                endless[slot] = next[slot];
                self->awake[mesh->neighbour[slot]] = 1;
            }
        }
    }
    return DISR_OK;
}

/* How far the chances have fallen. In the mean, a user also stands for the trees around it. */
static double measure_fall(iteration *self)
{
    const disr_graph_problem *problem = self->problem;
    double largest = 0, sum = 0;
    for (size_t i = 0; i < problem->core->users; i++) {
        const size_t user = problem->core->user[i];
        const double fall = fabs(self->earlier[user] - self->chance[user]);
        largest = fall > largest ? fall : largest;
        sum +=
            fall * problem->mesh->unblocked[user] * (double)disr_mesh_degree(problem->mesh, user);
        self->earlier[user] = self->chance[user];
    }
    return problem->for_each_user ? largest : fmin(largest, sum / problem->unblocked_users);
}

/* At a threshold the chances fall as 1/n, and so have n times their latest fall to go. */
static disr_status settle_core(iteration *self, disr_error *error)
{
    double previous_fall = 0;
    for (size_t pairs = 1;; pairs++) {
        DISR_TRY(disr_progress_guess(&self->setting->progress, 2 * (double)pairs,
                                     TYPICAL_GENERATIONS, error));
        DISR_TRY(take_generation(self, error));
        DISR_TRY(take_generation(self, error));
        const double fall = measure_fall(self);
        const double ahead =
            fall < previous_fall ? fall / (previous_fall - fall) : (double)INFINITY;
        if (fall == 0 || (pairs > 2 && fall * fmax(2 * ahead, (double)pairs) <=
                                           TAIL_SHARE * self->setting->tolerance)) {
            return DISR_OK;
        }
        previous_fall = fall;
    }
}

static disr_status solve(iteration *self, disr_error *error)
{
    const disr_mesh *mesh = self->problem->mesh;
    const disr_core *core = self->problem->core;
    disr_graph_branching *branching = self->branching;
    const double precision = SUM_SHARE * self->setting->tolerance;
    for (size_t i = 0; i < core->slots; i++) {
        const uint32_t sender = mesh->neighbour[core->slot[i]];
        branching->endless[mesh->reverse[core->slot[i]]] = mesh->unblocked[sender];
        self->awake[sender] = 1;
    }
    branching->generation.saturation = 1;
    DISR_TRY(disr_graph_branching_tabulate(branching, self->setting, precision, 0, error));
    DISR_TRY(settle_core(self, error));
    DISR_TRY(disr_graph_branching_tabulate(branching, self->setting, precision, 1, error));
    DISR_TRY(disr_graph_branching_step(branching, core->users, core->user, self->chance, error));
    for (size_t i = mesh->users - core->cut; i < mesh->users; i++) {
        self->chance[core->user[i]] =
            self->problem->kernels->branch(mesh, &branching->generation, core->user[i],
                                           branching->next, branching->next, branching->scratch);
    }
    return DISR_OK;
}

disr_status disr_graph_outbreak(const disr_graph_problem *problem, const disr_setting *setting,
                                double *mean, double *each, disr_error *error)
{
    const disr_mesh *mesh = problem->mesh;
    iteration self = {.problem = problem,
                      .setting = setting,
                      .chance = disr_allocate(2 * mesh->users, sizeof *self.chance),
                      .awake = disr_allocate(mesh->users, sizeof *self.awake),
                      .due = disr_allocate(problem->core->users, sizeof *self.due)};
    disr_status status = self.chance && self.awake && self.due
                             ? disr_graph_branching_new(problem, &self.branching, error)
                             : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        self.earlier = self.chance + mesh->users;
        status = solve(&self, error);
    }
    if (status == DISR_OK) {
        double sum = 0;
        for (size_t user = 0; user < mesh->users; user++) {
            sum += mesh->unblocked[user] * self.chance[user];
        }
        *mean = fmin(1, fmax(0, sum / problem->unblocked_users));
        if (each != NULL) {
            memcpy(each, self.chance, mesh->users * sizeof *each);
        }
    }
    disr_graph_branching_free(self.branching);
    free(self.chance);
    free(self.awake);
    free(self.due);
    return status;
}
