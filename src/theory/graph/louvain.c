#include "theory/graph/louvain.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sort.h"

#include <stdlib.h>

/* The least density of links at which a group holds together. From 0.02 to 0.04 does as well. */
static const double RESOLUTION = 0.03;

/* A gain within rounding is none, so that equals do not change places. */
static const double LEAST_GAIN = 1e-6;

enum {
    MAX_PASSES = 50
};

typedef struct {
    uint32_t node;
    float weight;
} link;

/* The nodes are users at first, and then the groups of the level before. */
typedef struct {
    size_t nodes;
    uint32_t *start; /* one allocation, with the next */
    uint32_t *users;
    link *links;
} level;

typedef struct {
    size_t largest;
    uint32_t *group; /* of each node; one allocation, with the next three */
    uint32_t *users; /* of each group */
    uint32_t *touched;
    uint32_t *order;
    size_t touched_count;
    float *weight;   /* to each touched group, and else 0 */
    uint8_t *is_due; /* a neighbour of the node has moved */
} grouping;

static disr_status make_level(level *self, size_t nodes, size_t links, disr_error *error)
{
    *self = (level){.nodes = nodes,
                    .start = disr_allocate(2 * nodes + 1, sizeof *self->start),
                    .links = disr_allocate(links, sizeof *self->links)};
    DISR_CHECK_MEMORY(self->start && self->links, error);
    self->users = self->start + nodes + 1;
    return DISR_OK;
}

static void release_level(level *self)
{
    free(self->start);
    free(self->links);
}

static void add_weights(grouping *self, const level *graph, size_t node)
{
    for (size_t i = graph->start[node]; i < graph->start[node + 1]; i++) {
        const uint32_t group = self->group[graph->links[i].node];
        self->touched[self->touched_count] = group;
        self->touched_count += self->weight[group] == 0;
        self->weight[group] += graph->links[i].weight;
    }
}

static uint32_t best_group(grouping *self, const level *graph, size_t node)
{
    const uint32_t own = self->group[node], users = graph->users[node];
    const double cost = RESOLUTION * users;
    add_weights(self, graph, node);
    uint32_t best = own;
    double highest = (double)self->weight[own] - cost * (self->users[own] - users) + LEAST_GAIN;
    for (size_t i = 0; i < self->touched_count; i++) {
        const uint32_t group = self->touched[i];
        const double gain = (double)self->weight[group] - cost * self->users[group];
        if (gain > highest && self->users[group] + users <= self->largest) {
            highest = gain;
            best = group;
        }
        self->weight[group] = 0;
    }
    self->touched_count = 0;
    return best;
}

static int move_nodes(grouping *self, const level *graph)
{
    int has_moved = 0;
    for (size_t node = 0; node < graph->nodes; node++) {
        const uint32_t own = self->group[node];
        const uint32_t best = self->is_due[node] ? best_group(self, graph, node) : own;
        self->is_due[node] = 0;
        if (best != own) {
            self->users[own] -= graph->users[node];
            self->users[best] += graph->users[node];
            self->group[node] = best;
            for (size_t i = graph->start[node]; i < graph->start[node + 1]; i++) {
                self->is_due[graph->links[i].node] = 1;
            }
            has_moved = 1;
        }
    }
    return has_moved;
}

/* Numbers the groups from 0, and returns how many there are. */
static size_t renumber(grouping *self, size_t nodes)
{
    uint32_t count = 0;
    for (size_t group = 0; group < nodes; group++) {
        self->order[group] = count;
        count += self->users[group] > 0;
    }
    for (size_t node = 0; node < nodes; node++) {
        self->group[node] = self->order[self->group[node]];
    }
    return count;
}

static disr_status merge(grouping *self, const level *graph, level *merged, disr_error *error)
{
    for (uint32_t node = 0; node < graph->nodes; node++) {
        self->order[node] = node;
    }
    DISR_TRY(
        disr_sort_by_falling_key(graph->nodes, self->order, self->group, merged->nodes, error));
    size_t left = graph->nodes;
    uint32_t end = 0;
    for (size_t group = 0; group < merged->nodes; group++) {
        for (; left > 0 && self->group[self->order[left - 1]] == group; left--) {
            merged->users[group] += graph->users[self->order[left - 1]];
            add_weights(self, graph, self->order[left - 1]);
        }
        for (size_t i = 0; i < self->touched_count; i++) {
            const uint32_t other = self->touched[i];
            if (other != group) {
                merged->links[end++] = (link){other, self->weight[other]};
            }
            self->weight[other] = 0;
        }
        self->touched_count = 0;
        merged->start[group + 1] = end;
    }
    return DISR_OK;
}

/* The nodes follow the users' numbers in the graph, so that blocking some does not stir the rest.
 */
static disr_status make_first_level(const disr_core *core, const double *unblocked, uint32_t *order,
                                    uint32_t *node_of, level *graph, disr_error *error)
{
    const disr_adjacency *adjacency = core->adjacency;
    size_t numbers = 0;
    for (size_t i = 0; i < core->users; i++) {
        order[i] = core->user[i];
        numbers =
            adjacency->original[order[i]] < numbers ? numbers : adjacency->original[order[i]] + 1;
    }
    DISR_TRY(make_level(graph, core->users, core->slots, error));
    DISR_TRY(disr_sort_by_falling_key(core->users, order, adjacency->original, numbers, error));
    for (uint32_t node = 0; node < core->users; node++) {
        node_of[order[core->users - 1 - node]] = node;
    }
    for (uint32_t node = 0, end = 0; node < core->users; node++) {
        const uint32_t user = order[core->users - 1 - node];
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            const uint32_t other = adjacency->neighbour[slot];
            if (disr_leads_to_core(core, user, slot)) {
                graph->links[end++] =
                    (link){node_of[other], (float)(unblocked[user] * unblocked[other])};
            }
        }
        graph->start[node + 1] = end;
        graph->users[node] = 1;
    }
    return DISR_OK;
}

/* Each level has fewer nodes than the last, and a group only ever grows, up to the largest. */
static disr_status coarsen(grouping *self, level *graph, const disr_core *core,
                           const disr_progress *progress, uint32_t *group, disr_error *error)
{
    for (;;) {
        for (uint32_t node = 0; node < graph->nodes; node++) {
            self->group[node] = node;
            self->users[node] = graph->users[node];
            self->is_due[node] = 1;
        }
        for (int pass = 0; pass < MAX_PASSES && move_nodes(self, graph); pass++) {
            DISR_TRY(disr_progress_report(progress, 0, error));
        }
        const size_t groups = renumber(self, graph->nodes);
        if (groups == graph->nodes) {
            return DISR_OK;
        }
        for (size_t i = 0; i < core->users; i++) {
            group[core->user[i]] = self->group[group[core->user[i]]];
        }
        level merged;
        disr_status status = make_level(&merged, groups, graph->start[graph->nodes], error);
        if (status == DISR_OK) {
            status = merge(self, graph, &merged, error);
        }
        release_level(graph);
        *graph = merged;
        DISR_TRY(status);
    }
}

disr_status disr_find_groups(const disr_core *core, const double *unblocked, size_t largest,
                             const disr_progress *progress, uint32_t *group, disr_error *error)
{
    const size_t nodes = core->users;
    level graph = {0};
    grouping self = {.largest = largest,
                     .group = disr_allocate(4 * nodes + 1, sizeof *self.group),
                     .weight = disr_allocate(nodes, sizeof *self.weight),
                     .is_due = disr_allocate(nodes, sizeof *self.is_due)};
    disr_status status = self.group && self.weight && self.is_due ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        self.users = self.group + nodes;
        self.order = self.users + nodes;
        self.touched = self.order + nodes;
        status = make_first_level(core, unblocked, self.order, group, &graph, error);
    }
    if (status == DISR_OK) {
        status = coarsen(&self, &graph, core, progress, group, error);
    }
    release_level(&graph);
    free(self.group);
    free(self.weight);
    free(self.is_due);
    return status;
}
