#include "theory/graph/advice.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/clustering.h"

#include <stdlib.h>

/* Beyond these the theory was off by over 0.01; see docs/graph.md. */
static const double FEW_USERS = 1000;
static const double STRONG_CLUSTERING = 0.2;
static const double CLUSTERING_WORK = 2e6; /* enough for two digits */

/* Lattices lie above this, and random graphs of FEW_USERS below. */
static const double MANY_RETURNS = 0.2;

/* Shares of all users. */
static const double NOTICEABLE = 0.02;
static const double LARGE_TREE = 0.2;

enum {
    BALLS = 200,
    BALL_USERS = 64
};

/* A search in breadth. `seen` holds the mark of the latest search that found each user. */
typedef struct {
    const disr_mesh *mesh;
    uint32_t *seen; /* one allocation, with the next */
    uint32_t *queue;
    uint32_t mark;
} search;

typedef struct {
    size_t users;
    size_t visited;
    size_t followed; /* slots, those back to the finder included */
} region;

/* Spreads from `first`, among the users whose mark is lower, until it has found `most`. */
static region explore(const search *self, uint32_t first, size_t most)
{
    const disr_mesh *mesh = self->mesh;
    region found = {.users = 1};
    self->queue[0] = first;
    self->seen[first] = self->mark;
    while (found.visited < found.users && found.users < most) {
        const uint32_t user = self->queue[found.visited++];
        for (size_t slot = mesh->start[user]; slot < mesh->start[user + 1] && found.users < most;
             slot++) {
            found.followed++;
            if (self->seen[mesh->neighbour[slot]] < self->mark) {
                self->seen[mesh->neighbour[slot]] = self->mark;
                self->queue[found.users++] = mesh->neighbour[slot];
            }
        }
    }
    return found;
}

/* The share of the links that lead back among a user's nearest. It sees the loops of a lattice or a
 * two-sided network, which have no triangles. */
static double measure_returns(search *self, const disr_core *core)
{
    double returns = 0, links = 0;
    for (size_t i = 0; i < BALLS; i++) {
        self->mark++;
        const region ball = explore(self, core->user[i * core->users / BALLS], BALL_USERS);
        const double onward = (double)ball.followed - (double)(ball.visited - 1);
        returns += onward - (double)(ball.users - 1);
        links += onward;
    }
    return returns / links;
}

/* The users of the parts that can hold an outbreak, but for the largest. */
static double count_other_parts(search *self)
{
    size_t sum = 0, largest = 0;
    self->mark++;
    for (uint32_t user = 0; user < self->mesh->linked; user++) {
        if (self->seen[user] < self->mark) {
            const region part = explore(self, user, SIZE_MAX);
            const size_t users = part.followed > 2 * part.users ? part.users : 0;
            sum += users;
            largest = users > largest ? users : largest;
        }
    }
    return (double)(sum - largest);
}

/* A tree that hangs on the core counts with all that hang on the same user. */
static double count_largest_tree(search *self, const disr_core *core)
{
    double largest = 0;
    self->mark++;
    for (size_t i = 0; i < core->users; i++) {
        self->seen[core->user[i]] = self->mark;
    }
    for (size_t i = 0; i < core->users; i++) {
        largest = fmax(largest, (double)explore(self, core->user[i], SIZE_MAX).users);
    }
    for (uint32_t user = 0; user < self->mesh->linked; user++) {
        if (self->seen[user] < self->mark) {
            largest = fmax(largest, (double)explore(self, user, SIZE_MAX).users);
        }
    }
    return largest;
}

/* The theory spreads one seed over all users, and knows an outbreak by its going on for ever. */
static const char *find_doubt(search *self, const disr_graph_problem *problem, int has_one_seed)
{
    const double noticeable = NOTICEABLE * problem->users;
    if ((double)problem->core->users > noticeable &&
        measure_returns(self, problem->core) > MANY_RETURNS) {
        return "short loops make the graph theory overstate the rumor, and this network is full of "
               "them, though few are triangles;";
    }
    if (has_one_seed && count_other_parts(self) > noticeable) {
        return "the unblocked users fall into separate parts, whose outbreaks the graph theory "
               "adds up, though one seed reaches only its own; give --seed-fraction, or";
    }
    if (has_one_seed && count_largest_tree(self, problem->core) > LARGE_TREE * problem->users) {
        return "much of this network is one tree, where the graph theory counts no outbreak, "
               "however far one seed gets; give --seed-fraction, or";
    }
    return NULL;
}

disr_status disr_graph_advise(const disr_graph_problem *problem, const disr_graph *graph,
                              const disr_model *model, disr_error *error)
{
    double clustering = 0;
    DISR_TRY(disr_clustering_within(graph, CLUSTERING_WORK, &clustering, NULL, error));
    if (problem->core->users > 0 &&
        (problem->users < FEW_USERS || clustering > STRONG_CLUSTERING)) {
        disr_note(
            model->note, model->note_context,
            "warning: short loops make the graph theory overstate the rumor, and this network "
            "has %.0f users and a clustering coefficient of %.2f; check with 'disr simulate'",
            problem->users, clustering);
        return DISR_OK;
    }
    const size_t users = problem->mesh->users;
    search self = {.mesh = problem->mesh, .seen = disr_allocate(2 * users, sizeof *self.seen)};
    if (self.seen == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self.queue = self.seen + users;
    const char *doubt = find_doubt(&self, problem, model->seed_fraction == 0);
    if (doubt != NULL) {
        disr_note(model->note, model->note_context, "warning: %s check with 'disr simulate'",
                  doubt);
    }
    free(self.seen);
    return DISR_OK;
}
