/* The chance of an outbreak. From above a guess, the generations fall to the largest fixed point.
 * Only the core is iterated, since every line that enters a tree ends there. */
#include "theory/graph/outbreak.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/graph/branching.h"
#include "theory/graph/convergence.h"

#include <stdlib.h>
#include <string.h>

/* Shares of the tolerance: for the sums over ages, for the generations that are left out, and for
 * the relative change in a message that is too small to activate its receiver. */
static const double SUM_SHARE = 0.01;
static const double TAIL_SHARE = 0.2;
static const double ACTIVATION_SHARE = 0.02;

/* Of the tolerance, for a guess that counts as 0; and the start, as a multiple of the guess. */
static const double NOTHING_SHARE = 1e-3;
static const double START_FACTOR = 1.2;

static const double TYPICAL_GENERATIONS = 30;

/* A round takes the users in so many turns, each of which hears what the earlier ones have sent. */
enum {
    TURNS = 8
};

typedef struct {
    const disr_graph_problem *problem;
    const disr_setting *setting;
    disr_graph_branching *branching;
    double *chance;     /* by user */
    double *earlier;    /* likewise, a round ago; one allocation, with room to copy the messages */
    uint8_t *is_active; /* by user: a message to it has changed */
    uint32_t *users;    /* of the core, with a guess above 0; one allocation, with the next */
    uint32_t *due;      /* those of a turn who are active */
    size_t count;
} iteration;

/* Most of a graph converges long before the few parts that are near a threshold of their own. */
static disr_status take_turn(iteration *self, size_t turn, disr_error *error)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    const double tolerance = self->setting->tolerance;
    const double *outgoing = self->branching->outgoing;
    size_t count = 0;
    for (size_t i = turn; i < self->count; i += TURNS) {
        self->due[count] = self->users[i];
        count += self->is_active[self->users[i]];
        self->is_active[self->users[i]] = 0;
    }
    DISR_TRY(disr_graph_branching_step(self->branching, count, self->due, self->chance, error));
    for (size_t i = 0; i < count; i++) {
        const uint32_t user = self->due[i];
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            double *held = &self->branching->incoming[adjacency->reverse[slot]];
            if (fabs(*held - outgoing[slot]) >
                ACTIVATION_SHARE * tolerance * (outgoing[slot] + tolerance)) {
                *held = outgoing[slot];
                self->is_active[adjacency->neighbour[slot]] = 1;
            }
        }
    }
    return DISR_OK;
}

/* How far the chances have moved. In the mean, a user also stands for the trees around it. */
static double measure_change(iteration *self)
{
    const disr_graph_problem *problem = self->problem;
    double largest = 0, sum = 0;
    for (size_t i = 0; i < self->count; i++) {
        const size_t user = self->users[i];
        const double change = fabs(self->earlier[user] - self->chance[user]);
        const size_t stands_for =
            1 + disr_neighbour_count(problem->adjacency, user) - problem->core->degree[user];
        largest = change > largest ? change : largest;
        sum += change * problem->unblocked[user] * (double)stands_for;
        self->earlier[user] = self->chance[user];
    }
    return problem->for_each_user ? largest : sum / problem->unblocked_users;
}

static disr_status iterate_core(iteration *self, disr_error *error)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    const double tolerance = self->setting->tolerance;
    disr_convergence convergence = {.tolerance = tolerance,
                                    .count = adjacency->slots,
                                    .values = self->branching->incoming,
                                    .previous = self->earlier + adjacency->users,
                                    .longest_path = self->count,
                                    .has_moved = 1};
    double rounds = 0;
    do {
        DISR_TRY(
            disr_progress_guess(&self->setting->progress, rounds++, TYPICAL_GENERATIONS, error));
        if (convergence.has_moved) {
            memset(self->is_active, 1, adjacency->users);
        }
        for (size_t turn = 0; turn < TURNS; turn++) {
            DISR_TRY(take_turn(self, turn, error));
        }
    } while (!disr_has_converged(&convergence, measure_change(self), TAIL_SHARE * tolerance));
    if (convergence.is_stuck) {
        disr_report_stuck(self->problem);
    }
    return DISR_OK;
}

static disr_status solve(iteration *self, const double *guess, disr_error *error)
{
    const disr_graph_problem *problem = self->problem;
    const disr_adjacency *adjacency = problem->adjacency;
    const disr_core *core = problem->core;
    disr_graph_branching *branching = self->branching;
    const double precision = SUM_SHARE * self->setting->tolerance;
    const double nothing = NOTHING_SHARE * self->setting->tolerance;
    for (size_t i = 0; i < core->users; i++) {
        const uint32_t user = core->user[i];
        if (guess[user] > nothing) {
            self->users[self->count++] = user;
            for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
                branching->incoming[adjacency->reverse[slot]] =
                    problem->unblocked[user] * fmin(1, START_FACTOR * guess[user]);
            }
        }
    }
    branching->generation.saturates = 1;
    DISR_TRY(disr_graph_branching_tabulate(branching, self->setting, precision, 0, error));
    DISR_TRY(iterate_core(self, error));
    DISR_TRY(disr_graph_branching_tabulate(branching, self->setting, precision, 1, error));
    DISR_TRY(disr_graph_branching_step(branching, self->count, self->users, self->chance, error));
    for (size_t i = adjacency->users - core->cut; i < adjacency->users; i++) {
        const uint32_t user = core->user[i], parent_slot = core->parent_slot[user];
        if (guess[user] > nothing) {
            branching->incoming[parent_slot] = branching->outgoing[adjacency->reverse[parent_slot]];
            self->chance[user] = DISR_KERNEL(problem->kernels, disr_branch)(
                &branching->generation, user, branching->incoming, branching->outgoing,
                branching->scratch);
        }
    }
    return DISR_OK;
}

disr_status disr_graph_outbreak(const disr_graph_problem *problem, const disr_setting *setting,
                                const double *guess, double *chance, disr_error *error)
{
    const size_t users = problem->adjacency->users;
    iteration self = {.problem = problem,
                      .setting = setting,
                      .chance = memset(chance, 0, users * sizeof *chance),
                      .earlier = disr_allocate(users + problem->adjacency->slots, sizeof(double)),
                      .is_active = disr_allocate(users, sizeof *self.is_active),
                      .users = disr_allocate(2 * problem->core->users, sizeof *self.users)};
    disr_status status = self.earlier && self.is_active && self.users
                             ? disr_graph_branching_new(problem, &self.branching, error)
                             : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        self.due = self.users + problem->core->users;
        status = solve(&self, guess, error);
    }
    disr_graph_branching_free(self.branching);
    free(self.earlier);
    free(self.is_active);
    free(self.users);
    return status;
}
