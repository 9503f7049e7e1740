#include "network/adjacency.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sort.h"
#include "network/graph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* It fails with chance (1 - λ scale)^repeats, for the λ of its layer. */
typedef struct disr_weighted_attempt {
    double scale;
    double repeats;
    int layer;
} attempt;

enum {
    BOTH_LAYERS = 3,
    RECENT_BITS = 12
};

typedef struct {
    disr_adjacency *adjacency;
    const disr_graph *graph;
    const double *unblocked;  /* NULL if everyone is */
    const uint32_t *position; /* of each user in the adjacency; NULL if it is the user's number */
    size_t kind_capacity;
    size_t attempt_count, attempt_capacity;
    /* These two hold kinds plus 1. One that has dropped out is made again, which costs only room.
     */
    uint32_t plain[BOTH_LAYERS + 1];
    uint32_t recent[1 << RECENT_BITS];
} builder;

static disr_status add_attempt(builder *self, disr_link_kind *kind, int layer, double weight,
                               disr_error *error)
{
    const size_t index = (size_t)kind->first + kind->count++;
    attempt *all = index < UINT32_MAX
                       ? disr_reserve(self->adjacency->attempts, &self->attempt_capacity, index + 1,
                                      sizeof *all)
                       : NULL;
    DISR_CHECK_MEMORY(all, error);
    self->adjacency->attempts = all;
    all[index] = self->graph->arcs[layer].are_counts ? (attempt){1, weight, layer}
                                                     : (attempt){weight, 1, layer};
    return DISR_OK;
}

static size_t hash_of(const disr_adjacency *adjacency, const disr_link_kind *kind)
{
    const uint64_t golden = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t hash = kind->links * golden;
    for (size_t i = kind->first; i < kind->first + kind->count; i++) {
        const double weight = adjacency->attempts[i].scale * adjacency->attempts[i].repeats;
        uint64_t bits = 0;
        memcpy(&bits, &weight, sizeof bits);
        hash = (hash ^ bits ^ bits >> 32 ^ (uint64_t)adjacency->attempts[i].layer) * golden;
    }
    return (size_t)(hash >> (64 - RECENT_BITS));
}

static int are_alike(const disr_adjacency *adjacency, const disr_link_kind *one,
                     const disr_link_kind *other)
{
    int alike = one->links == other->links && one->count == other->count;
    for (size_t i = 0; i < one->count && alike; i++) {
        const attempt *left = &adjacency->attempts[one->first + i];
        const attempt *right = &adjacency->attempts[other->first + i];
        alike = left->layer == right->layer && left->scale == right->scale &&
                left->repeats == right->repeats;
    }
    return alike;
}

/* The number of a kind whose attempts have just been written. */
static disr_status number_kind(builder *self, const disr_link_kind *kind, uint32_t *number,
                               disr_error *error)
{
    disr_adjacency *adjacency = self->adjacency;
    uint32_t *recent = &self->recent[hash_of(adjacency, kind)];
    if (*recent == 0 || !are_alike(adjacency, kind, &adjacency->kinds[*recent - 1])) {
        DISR_TRY(
            DISR_RESERVE(adjacency->kinds, self->kind_capacity, adjacency->kind_count + 1, error));
        adjacency->kinds[adjacency->kind_count++] = *kind;
        adjacency->has_one_way_links |= kind->count == 0;
        self->attempt_count += kind->count;
        *recent = (uint32_t)adjacency->kind_count;
    }
    *number = *recent - 1;
    return DISR_OK;
}

/* The kind of the half-link from one user of a pair. `next_arc` keeps up with the pairs. */
static disr_status find_kind(builder *self, const disr_pair_walk *pair, uint32_t from,
                             size_t next_arc[2], uint32_t *number, disr_error *error)
{
    const disr_link link = disr_link_between(pair->low, pair->high);
    disr_link_kind kind = {.first = (uint32_t)self->attempt_count};
    int is_plain = 1;
    for (int x = 0; x < 2; x++) {
        const disr_arcs *arcs = &self->graph->arcs[x];
        if ((pair->layers >> x & 1) == 0) {
            continue;
        }
        kind.links++;
        if (arcs->items == NULL) {
            DISR_TRY(add_attempt(self, &kind, x, 1, error));
            continue;
        }
        is_plain = 0;
        while (next_arc[x] < arcs->count && disr_link_of(&arcs->items[next_arc[x]]) < link) {
            next_arc[x]++;
        }
        for (size_t i = next_arc[x]; i < arcs->count && disr_link_of(&arcs->items[i]) == link;
             i++) {
            if (arcs->items[i].from == from) {
                DISR_TRY(add_attempt(self, &kind, x, arcs->items[i].weight, error));
            }
        }
    }
    DISR_TRY(number_kind(self, &kind, number, error));
    self->plain[pair->layers] = is_plain ? *number + 1 : 0;
    return DISR_OK;
}

static int is_open(const double *unblocked, const disr_pair_walk *pair)
{
    return unblocked == NULL || (unblocked[pair->low] > 0 && unblocked[pair->high] > 0);
}

/* Each user's slots are filled from their end, which leaves `start` at their start. */
static disr_status add_pairs(builder *self, unsigned layers, disr_error *error)
{
    disr_adjacency *adjacency = self->adjacency;
    size_t next_arc[2] = {0, 0};
    for (disr_pair_walk pair = {.graph = self->graph}; disr_next_pair(&pair);) {
        pair.layers &= layers;
        if (pair.layers == 0 || !is_open(self->unblocked, &pair)) {
            continue;
        }
        const uint32_t number[2] = {pair.low, pair.high};
        uint32_t user[2], slot[2];
        for (int end = 0; end < 2; end++) {
            user[end] = self->position != NULL ? self->position[number[end]] : number[end];
            slot[end] = --adjacency->start[user[end]];
        }
        for (int end = 0; end < 2; end++) {
            uint32_t kind = self->plain[pair.layers] - 1;
            if (self->plain[pair.layers] == 0) {
                DISR_TRY(find_kind(self, &pair, number[end], next_arc, &kind, error));
            }
            adjacency->kind[slot[end]] = kind;
            adjacency->neighbour[slot[end]] = user[!end];
            if (adjacency->reverse != NULL) {
                adjacency->reverse[slot[end]] = slot[!end];
            }
        }
    }
    return DISR_OK;
}

/* `start` holds each user's number of slots, and then where they end. */
static disr_status make_slots(disr_adjacency *self, disr_error *error)
{
    for (size_t user = 0; user < self->users; user++) {
        self->start[user + 1] += self->start[user];
    }
    self->slots = self->start[self->users];
    self->neighbour = disr_allocate(self->slots + DISR_SLOTS_AHEAD, sizeof *self->neighbour);
    self->kind = disr_allocate(self->slots, sizeof *self->kind);
    return self->neighbour && self->kind ? DISR_OK : DISR_NO_MEMORY(error);
}

disr_status disr_adjacency_of_links(disr_adjacency *self, const disr_graph *graph,
                                    disr_error *error)
{
    const size_t users = graph->summary.users;
    *self = (disr_adjacency){.users = users, .start = disr_allocate(users + 1, sizeof(uint32_t))};
    DISR_CHECK_MEMORY(self->start, error);
    for (size_t user = 0; user < users; user++) {
        self->start[user] = graph->degree[0][user] + graph->degree[1][user];
    }
    DISR_TRY(make_slots(self, error));
    builder build = {.adjacency = self, .graph = graph};
    DISR_TRY(add_pairs(&build, 1, error));
    return add_pairs(&build, 2, error);
}

/* Among equals, users follow their best linked neighbour, so that most messages lie near those that
 * are read just before them. This turns `degree` into each user's position. */
static disr_status order_users(disr_adjacency *self, const disr_graph *graph,
                               const double *unblocked, uint32_t *degree, uint32_t *patron,
                               disr_error *error)
{
    const size_t users = graph->summary.users;
    for (uint32_t user = 0; user < users; user++) {
        self->users += unblocked[user] > 0;
        self->inner += degree[user] > 1;
        self->linked += degree[user] > 0;
        patron[user] = user;
    }
    for (disr_pair_walk pair = {.graph = graph}; disr_next_pair(&pair);) {
        patron[pair.low] =
            degree[pair.high] > degree[patron[pair.low]] ? pair.high : patron[pair.low];
        patron[pair.high] =
            degree[pair.low] > degree[patron[pair.high]] ? pair.low : patron[pair.high];
    }
    self->start = disr_allocate(self->users + 1, sizeof *self->start);
    self->original = disr_allocate(self->users, sizeof *self->original);
    DISR_CHECK_MEMORY(self->start && self->original, error);
    for (uint32_t user = 0, count = 0; user < users; user++) {
        if (unblocked[user] > 0) {
            self->original[count++] = user;
        }
    }
    DISR_TRY(disr_sort_by_falling_key(self->users, self->original, patron, users, error));
    DISR_TRY(disr_sort_by_falling_key(self->users, self->original, degree, users, error));
    for (uint32_t position = 0; position < self->users; position++) {
        self->start[position] = degree[self->original[position]];
        degree[self->original[position]] = position;
    }
    DISR_TRY(make_slots(self, error));
    self->reverse = disr_allocate(self->slots + DISR_SLOTS_AHEAD, sizeof *self->reverse);
    return self->reverse != NULL ? DISR_OK : DISR_NO_MEMORY(error);
}

disr_status disr_adjacency_of_pairs(disr_adjacency *self, const disr_graph *graph,
                                    const double *unblocked, disr_error *error)
{
    *self = (disr_adjacency){0};
    uint32_t *position = disr_allocate(2 * graph->summary.users, sizeof *position);
    DISR_CHECK_MEMORY(position, error);
    for (disr_pair_walk pair = {.graph = graph}; disr_next_pair(&pair);) {
        if (is_open(unblocked, &pair)) {
            position[pair.low]++;
            position[pair.high]++;
        }
    }
    disr_status status =
        order_users(self, graph, unblocked, position, position + graph->summary.users, error);
    if (status == DISR_OK) {
        builder build = {
            .adjacency = self, .graph = graph, .unblocked = unblocked, .position = position};
        status = add_pairs(&build, BOTH_LAYERS, error);
    }
    free(position);
    return status;
}

void disr_adjacency_release(disr_adjacency *self)
{
    free(self->start);
    free(self->neighbour);
    free(self->kind);
    free(self->kinds);
    free(self->attempts);
    free(self->reverse);
    free(self->original);
    *self = (disr_adjacency){0};
}

void disr_adjacency_silence_b(disr_adjacency *self)
{
    for (size_t k = 0; k < self->kind_count; k++) {
        disr_link_kind *kind = &self->kinds[k];
        int has_a = 0;
        for (size_t i = 0; i < kind->count; i++) {
            has_a |= self->attempts[kind->first + i].layer == 0;
        }
        kind->count = has_a ? kind->count : 0;
        self->has_one_way_links |= !has_a;
    }
}

double disr_link_hazard(const disr_adjacency *self, size_t kind, const double lambda[2],
                        int continuous)
{
    double hazard = 0;
    for (size_t i = 0; i < self->kinds[kind].count; i++) {
        const attempt *one = &self->attempts[self->kinds[kind].first + i];
        const double chance = lambda[one->layer] * one->scale;
        hazard += one->repeats * (continuous ? chance : -log1p(-fmin(1, chance)));
    }
    return hazard;
}
