/* The method of Bellman, Ford and Moore, with products in place of sums. */
#include "theory/graph/paths.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

static const double WORK_PER_LINK = 5;

/* The users whose chance has risen, first in and first out. None is in it twice. */
typedef struct {
    uint32_t *user;
    uint8_t *is_in;
    size_t room;
    size_t first;
    size_t count;
} queue;

static void push(queue *self, uint32_t user)
{
    if (!self->is_in[user]) {
        self->is_in[user] = 1;
        self->user[(self->first + self->count++) % self->room] = user;
    }
}

static uint32_t pop(queue *self)
{
    const uint32_t user = self->user[self->first];
    self->first = (self->first + 1) % self->room;
    self->count--;
    self->is_in[user] = 0;
    return user;
}

static disr_status extend_paths(const disr_graph_problem *problem, const double *tau,
                                double negligible, queue *due, double *chance, disr_error *error)
{
    const disr_adjacency *adjacency = problem->adjacency;
    for (double work = 0; due->count > 0;) {
        const uint32_t user = pop(due);
        const double informed = problem->unblocked[user] * chance[user];
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            const uint32_t neighbour = adjacency->neighbour[slot];
            const double onward = informed * tau[slot];
            if (onward > chance[neighbour] && onward > negligible) {
                chance[neighbour] = onward;
                push(due, neighbour);
            }
        }
        work += WORK_PER_LINK * (double)disr_neighbour_count(adjacency, user);
        DISR_TRY(disr_check_work(problem, work, error));
    }
    return DISR_OK;
}

disr_status disr_find_best_paths(const disr_graph_problem *problem, const double *tau,
                                 double negligible, double *chance, disr_error *error)
{
    const size_t users = problem->adjacency->users;
    memcpy(chance, problem->seeded, users * sizeof *chance);
    if (!problem->has_sources) {
        return DISR_OK; /* where all are seeded alike, the best path has no link */
    }
    queue due = {.user = disr_allocate(users, sizeof *due.user),
                 .is_in = disr_allocate(users, sizeof *due.is_in),
                 .room = users};
    disr_status status = due.user && due.is_in ? DISR_OK : DISR_NO_MEMORY(error);
    for (uint32_t user = 0; user < users && status == DISR_OK; user++) {
        if (chance[user] > 0) {
            push(&due, user);
        }
    }
    if (status == DISR_OK) {
        status = extend_paths(problem, tau, negligible, &due, chance, error);
    }
    free(due.user);
    free(due.is_in);
    return status;
}
