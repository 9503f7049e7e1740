#include "theory/graph/ellpack.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sort.h"

#include <stdlib.h>

/* From this many half-links on, a user fills the lanes alone. */
static const size_t HUB_DEGREE = 48;

enum {
    MAX_GROUPS = 8 /* of twins at one user; further leaves keep their own ranks */
};

typedef struct {
    const disr_graph_problem *problem;
    disr_ellpack *ellpack;
    /* By user; one allocation. */
    uint32_t *representative; /* itself, or the twin who gets the rank */
    uint32_t *links;          /* to those with a rank */
    uint32_t *groups;         /* of those links, the ones to twins */
} job;

/* Of the neighbours at two slots of one user, whose links must be alike in both directions. */
static int are_twins(const disr_graph_problem *problem, size_t slot, size_t other_slot)
{
    const disr_adjacency *adjacency = problem->adjacency;
    const size_t leaf = adjacency->neighbour[slot], other = adjacency->neighbour[other_slot];
    return adjacency->kind[slot] == adjacency->kind[other_slot] &&
           adjacency->kind[adjacency->start[leaf]] == adjacency->kind[adjacency->start[other]] &&
           problem->unblocked[leaf] == problem->unblocked[other] &&
           problem->seeded[leaf] == problem->seeded[other] &&
           (problem->late == NULL || problem->late[leaf] == problem->late[other]);
}

static void group_leaves(job *self, size_t user)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    uint32_t *copies = self->ellpack->entries.copies;
    size_t first_slot[MAX_GROUPS], count = 0;
    for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
        const uint32_t leaf = adjacency->neighbour[slot];
        if (leaf < adjacency->inner) {
            continue;
        }
        size_t group = 0;
        while (group < count && !are_twins(self->problem, slot, first_slot[group])) {
            group++;
        }
        if (group < count) {
            self->representative[leaf] = adjacency->neighbour[first_slot[group]];
            self->groups[user] += ++copies[self->representative[leaf]] == 2;
            self->links[user]--;
        } else if (count < MAX_GROUPS) {
            first_slot[count++] = slot;
        }
    }
}

static void find_twins(job *self)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    for (size_t user = 0; user < adjacency->users; user++) {
        self->representative[user] = (uint32_t)user;
        self->links[user] = (uint32_t)disr_neighbour_count(adjacency, user);
        self->ellpack->entries.copies[user] = 1;
    }
    for (size_t user = 0; user < adjacency->inner; user++) {
        group_leaves(self, user);
    }
}

/* By falling number of links. Ties keep the adjacency's order: by degree, twins included. */
static disr_status assign_ranks(job *self, disr_error *error)
{
    const size_t users = self->problem->adjacency->users;
    disr_ellpack *ellpack = self->ellpack;
    uint32_t *ranked = ellpack->entries.user;
    for (uint32_t user = 0; user < users; user++) {
        if (self->representative[user] == user) {
            ranked[ellpack->ranks++] = user;
            ellpack->linked += self->links[user] > 0;
        }
    }
    DISR_TRY(disr_sort_by_falling_key(ellpack->ranks, ranked, self->links, users, error));
    for (uint32_t rank = 0; rank < ellpack->ranks; rank++) {
        ellpack->rank[ranked[rank]] = rank;
    }
    return DISR_OK;
}

static disr_slice slice_from(const job *self, size_t rank, uint32_t lanes)
{
    const disr_ellpack *ellpack = self->ellpack;
    const uint32_t *user = ellpack->entries.user + rank, links = self->links[user[0]];
    const size_t left = (rank < ellpack->linked ? ellpack->linked : ellpack->ranks) - rank;
    const int is_hub = links >= HUB_DEGREE;
    disr_slice slice = {.first_rank = (uint32_t)rank,
                        .ranks = is_hub ? 1 : (uint32_t)disr_smaller(lanes, left),
                        .first_entry = (uint32_t)ellpack->entry_count,
                        .rows = is_hub ? (links + lanes - 1) / lanes : links,
                        .is_hub = is_hub};
    for (size_t i = 0; i < slice.ranks; i++) {
        const size_t degree = disr_neighbour_count(self->problem->adjacency, user[i]);
        slice.degree = (uint32_t)disr_larger(slice.degree, degree);
        slice.twin_groups = (uint32_t)disr_larger(slice.twin_groups, self->groups[user[i]]);
    }
    return slice;
}

static disr_status form_slices(job *self, uint32_t lanes, disr_error *error)
{
    disr_ellpack *ellpack = self->ellpack;
    for (size_t rank = 0, capacity = 0; rank < ellpack->ranks;) {
        DISR_TRY(DISR_RESERVE(ellpack->slices, capacity, ellpack->slice_count + 1, error));
        const disr_slice slice = slice_from(self, rank, lanes);
        ellpack->slices[ellpack->slice_count++] = slice;
        ellpack->entry_count += (size_t)slice.rows * lanes;
        rank += slice.ranks;
    }
    return ellpack->entry_count < DISR_NOBODY ? DISR_OK : DISR_NO_MEMORY(error);
}

static void assign_entries(job *self, size_t user, uint32_t first_entry, uint32_t stride)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    disr_entries *entries = &self->ellpack->entries;
    uint32_t next_twins = 0, next_single = self->groups[user];
    for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
        const uint32_t neighbour = adjacency->neighbour[slot];
        const int may_be_twin = self->groups[user] > 0;
        if (!may_be_twin || self->representative[neighbour] == neighbour) {
            const int is_twin = may_be_twin && entries->copies[neighbour] > 1;
            const uint32_t entry = first_entry + stride * (is_twin ? next_twins++ : next_single++);
            self->ellpack->entry[slot] = entry;
            entries->neighbour[entry] = neighbour;
            entries->kind[entry] = adjacency->kind[slot];
        }
    }
}

/* Gives twins the rank and the entries of their representative, and ties each entry to its
 * opposite. */
static void connect(job *self)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    disr_ellpack *ellpack = self->ellpack;
    for (size_t user = 0; user < adjacency->users; user++) {
        if (self->representative[user] != user) {
            const size_t slot = adjacency->start[user];
            const size_t shared_slot = adjacency->start[self->representative[user]];
            ellpack->rank[user] = ellpack->rank[self->representative[user]];
            ellpack->entry[slot] = ellpack->entry[shared_slot];
            ellpack->entry[adjacency->reverse[slot]] =
                ellpack->entry[adjacency->reverse[shared_slot]];
        }
    }
    for (size_t slot = 0; slot < adjacency->slots; slot++) {
        __builtin_prefetch(&ellpack->entry[adjacency->reverse[slot + DISR_SLOTS_AHEAD]]);
        ellpack->entries.opposite[ellpack->entry[slot]] = ellpack->entry[adjacency->reverse[slot]];
    }
}

static disr_status build(job *self, disr_error *error)
{
    disr_ellpack *ellpack = self->ellpack;
    disr_entries *entries = &ellpack->entries;
    const uint32_t lanes = DISR_KERNEL(self->problem->kernels, disr_recursion_float)->lanes;
    find_twins(self);
    DISR_TRY(assign_ranks(self, error));
    DISR_TRY(form_slices(self, lanes, error));
    const size_t count = ellpack->entry_count;
    entries->neighbour = disr_allocate_large(3 * count + DISR_SLOTS_AHEAD, sizeof(uint32_t));
    DISR_CHECK_MEMORY(entries->neighbour, error);
    entries->kind = entries->neighbour + count;
    entries->opposite = entries->kind + count;
    for (size_t entry = 0; entry < count; entry++) {
        entries->neighbour[entry] = DISR_NOBODY;
        entries->opposite[entry] = (uint32_t)entry;
    }
    for (size_t i = 0; i < ellpack->slice_count; i++) {
        const disr_slice *slice = &ellpack->slices[i];
        for (uint32_t lane = 0; lane < slice->ranks; lane++) {
            assign_entries(self, entries->user[slice->first_rank + lane], slice->first_entry + lane,
                           slice->is_hub ? 1 : lanes);
        }
    }
    connect(self);
    return DISR_OK;
}

disr_status disr_ellpack_new(const disr_graph_problem *problem, disr_ellpack **self,
                             disr_error *error)
{
    const size_t users = problem->adjacency->users;
    disr_ellpack *ellpack = *self = disr_allocate(1, sizeof **self);
    DISR_CHECK_MEMORY(ellpack, error);
    ellpack->rank = disr_allocate_large(3 * users + problem->adjacency->slots, sizeof(uint32_t));
    job work = {problem, ellpack, disr_allocate(3 * users, sizeof(uint32_t)), NULL, NULL};
    disr_status status = ellpack->rank && work.representative ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        ellpack->entries.user = ellpack->rank + users;
        ellpack->entries.copies = ellpack->entries.user + users;
        ellpack->entry = ellpack->entries.copies + users;
        work.links = work.representative + users;
        work.groups = work.links + users;
        status = build(&work, error);
    }
    free(work.representative);
    return status;
}

void disr_ellpack_free(disr_ellpack *self)
{
    if (self != NULL) {
        free(self->rank);
        free(self->entries.neighbour);
        free(self->slices);
        free(self);
    }
}
