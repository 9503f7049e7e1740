#include "theory/graph/clusters.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sort.h"
#include "theory/graph/louvain.h"

#include <stdlib.h>

static const uint32_t NO_LEADER = UINT32_MAX; /* outside the core */

/* A cluster is known by its leader, who is its first user. */
typedef struct {
    const disr_graph_problem *problem;
    uint32_t *leader;  /* of each user of the core; one allocation, with the rest */
    uint32_t *colour;  /* likewise */
    uint32_t *cluster; /* likewise */
    uint32_t *behind;  /* by user: the users of the trees that hang on it */
    uint32_t *half_links, *users, *first; /* by group */
    uint32_t *taken_by; /* by colour: 1 + the latest leader who has a neighbour of it */
    uint32_t *number;   /* of each slot, among the inner or the outer half-links */
} builder;

static int is_inner(const builder *self, size_t user, size_t slot)
{
    return self->leader[self->problem->adjacency->neighbour[slot]] == self->leader[user];
}

/* Turns the groups in `leader` into leaders. A group with fewer pairs than users has no loop, and
 * is dissolved. */
static void find_leaders(builder *self)
{
    const disr_core *core = self->problem->core;
    const disr_adjacency *adjacency = core->adjacency;
    uint32_t *half_links = self->half_links, *users = self->users, *first = self->first;
    for (size_t i = core->users; i-- > 0;) {
        const uint32_t user = core->user[i], group = self->leader[user];
        users[group]++;
        first[group] = user;
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            half_links[group] += (uint32_t)is_inner(self, user, slot);
        }
    }
    for (size_t i = 0; i < core->users; i++) {
        const uint32_t user = core->user[i], group = self->leader[user];
        self->leader[user] = half_links[group] >= 2 * users[group] ? first[group] : user;
    }
}

/* Each cluster takes the first colour from 1 that no neighbour has. The users come by leader. */
static void colour_greedily(builder *self, const disr_clusters *clusters, uint32_t *taken_by)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    for (size_t end = clusters->members; end > 0;) {
        const uint32_t leader = self->leader[clusters->user[end - 1]];
        size_t first = end;
        for (; first > 0 && self->leader[clusters->user[first - 1]] == leader; first--) {
            const uint32_t user = clusters->user[first - 1];
            for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
                taken_by[self->colour[adjacency->neighbour[slot]]] = leader + 1;
            }
        }
        uint32_t colour = 1;
        while (taken_by[colour] == leader + 1) {
            colour++;
        }
        while (end > first) {
            self->colour[clusters->user[--end]] = colour;
        }
    }
}

/* The sorts put the largest key first, so the members are turned round at the end. */
static disr_status order_members(builder *self, disr_clusters *clusters, disr_error *error)
{
    const disr_graph_problem *problem = self->problem;
    const size_t members = clusters->members, users = problem->adjacency->users;
    for (size_t i = 0; i < members; i++) {
        clusters->user[i] = problem->core->user[members - 1 - i];
    }
    DISR_TRY(disr_sort_by_falling_key(members, clusters->user, self->leader, users, error));
    colour_greedily(self, clusters, self->taken_by);
    DISR_TRY(disr_sort_by_falling_key(members, clusters->user, self->colour, members + 1, error));
    DISR_TRY(disr_sort_by_falling_key(members, clusters->user, problem->parts->part,
                                      problem->parts->count, error));
    for (size_t i = 0; i < members / 2; i++) {
        const uint32_t user = clusters->user[i];
        clusters->user[i] = clusters->user[members - 1 - i];
        clusters->user[members - 1 - i] = user;
    }
    return DISR_OK;
}

static void number_clusters(const builder *self, disr_clusters *clusters)
{
    for (uint32_t member = 0; member < clusters->members; member++) {
        const uint32_t user = clusters->user[member];
        if (self->leader[user] == user) {
            clusters->colour[clusters->count] = self->colour[user];
            clusters->start[clusters->count++] = member;
        }
        self->cluster[user] = (uint32_t)clusters->count - 1;
        clusters->part_start[self->problem->parts->part[user] + 1] = (uint32_t)clusters->count;
    }
    clusters->start[clusters->count] = (uint32_t)clusters->members;
}

static void count_tree_users(const disr_core *core, disr_clusters *clusters, uint32_t *behind)
{
    const disr_adjacency *adjacency = core->adjacency;
    for (size_t i = 1; i <= core->cut; i++) {
        const uint32_t user = core->user[adjacency->users - i];
        behind[adjacency->neighbour[core->parent_slot[user]]] += behind[user] + 1;
    }
    for (size_t member = 0; member < clusters->members; member++) {
        clusters->tree_users[member] = behind[clusters->user[member]] + 1;
    }
}

static disr_status list_half_links(const builder *self, const disr_clusters *clusters, int inner,
                                   disr_half_links *links, disr_error *error)
{
    const disr_core *core = self->problem->core;
    const disr_adjacency *adjacency = core->adjacency;
    /* Pages that are never touched cost nothing, so there is room for all. */
    links->start = disr_allocate(clusters->members + 1 + 2 * core->slots, sizeof *links->start);
    DISR_CHECK_MEMORY(links->start, error);
    links->slot = links->start + clusters->members + 1;
    links->reverse = links->slot + core->slots;
    uint32_t count = 0;
    for (size_t member = 0; member < clusters->members; member++) {
        const uint32_t user = clusters->user[member];
        const uint32_t cluster = self->cluster[user];
        const int is_alone = clusters->start[cluster + 1] == clusters->start[cluster] + 1;
        const uint32_t end = inner && is_alone ? 0 : adjacency->start[user + 1];
        for (uint32_t slot = adjacency->start[user]; slot < end; slot++) {
            const uint32_t leader = self->leader[adjacency->neighbour[slot]];
            if (leader != NO_LEADER && (leader == self->leader[user]) == inner) {
                self->number[slot] = count;
                links->slot[count++] = slot;
            }
        }
        links->start[member + 1] = count;
    }
    for (size_t i = 0; i < count; i++) {
        links->reverse[i] = self->number[adjacency->reverse[links->slot[i]]];
    }
    return DISR_OK;
}

static disr_status build(builder *self, size_t largest, const disr_progress *progress,
                         disr_clusters *clusters, disr_error *error)
{
    const disr_core *core = self->problem->core;
    const disr_adjacency *adjacency = core->adjacency;
    for (uint32_t user = 0; user < adjacency->users; user++) {
        self->leader[user] = core->degree[user] > 0 ? user : NO_LEADER;
    }
    if (largest > 2) {
        DISR_TRY(disr_find_groups(core, self->problem->unblocked, largest, progress, self->leader,
                                  error));
        find_leaders(self);
    }
    DISR_TRY(order_members(self, clusters, error));
    number_clusters(self, clusters);
    count_tree_users(core, clusters, self->behind);
    DISR_TRY(list_half_links(self, clusters, 1, &clusters->inner, error));
    DISR_TRY(list_half_links(self, clusters, 0, &clusters->outer, error));
    const size_t outer = clusters->outer.start[clusters->members];
    clusters->receiver = disr_allocate(outer, sizeof *clusters->receiver);
    DISR_CHECK_MEMORY(clusters->receiver, error);
    for (size_t i = 0; i < outer; i++) {
        clusters->receiver[i] = self->cluster[adjacency->neighbour[clusters->outer.slot[i]]];
    }
    return DISR_OK;
}

disr_status disr_clusters_new(const disr_graph_problem *problem, size_t largest,
                              const disr_progress *progress, disr_clusters **clusters,
                              disr_error *error)
{
    const size_t members = problem->core->users, room = problem->adjacency->users + 1;
    disr_clusters *self = *clusters = disr_allocate(1, sizeof *self);
    DISR_CHECK_MEMORY(self, error);
    self->members = members;
    self->part_start = disr_allocate(5 * members + 2, sizeof(uint32_t));
    uint32_t *space = disr_allocate(8 * room + problem->adjacency->slots, sizeof *space);
    disr_status status = self->part_start && space ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        self->start = self->part_start + members + 1;
        self->colour = self->start + members + 1;
        self->user = self->colour + members;
        self->tree_users = self->user + members;
        builder parts = {problem,          space,
                         space + room,     space + 2 * room,
                         space + 3 * room, space + 4 * room,
                         space + 5 * room, space + 6 * room,
                         space + 7 * room, space + 8 * room};
        status = build(&parts, largest, progress, self, error);
    }
    free(space);
    return status;
}

void disr_clusters_free(disr_clusters *self)
{
    if (self != NULL) {
        free(self->part_start);
        free(self->inner.start);
        free(self->outer.start);
        free(self->receiver);
        free(self);
    }
}
