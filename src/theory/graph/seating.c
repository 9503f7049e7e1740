#include "theory/graph/seating.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/sort.h"

#include <stdlib.h>

/* From this many half-links on, a user fills the lanes alone. */
static const size_t HUB_DEGREE = 48;

enum {
    MAX_GROUPS = 8 /* of twins at one user; further leaves keep their own seats */
};

typedef struct {
    const disr_graph_problem *problem;
    disr_seating *seating;
    /* By user; one allocation. */
    uint32_t *stand_in; /* itself, or the twin who gets the seat */
    uint32_t *links;    /* to those with a seat */
    uint32_t *groups;   /* of those links, the ones to twins */
} job;

/* Of the neighbours at two slots of one user. */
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

static void group_leaves(job *self, size_t user, size_t first_leaf)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    uint32_t *copies = self->seating->places.copies;
    size_t first_slot[MAX_GROUPS], count = 0;
    for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
        const uint32_t leaf = adjacency->neighbour[slot];
        if (leaf < first_leaf) {
            continue;
        }
        size_t group = 0;
        while (group < count && !are_twins(self->problem, slot, first_slot[group])) {
            group++;
        }
        if (group < count) {
            self->stand_in[leaf] = adjacency->neighbour[first_slot[group]];
            self->groups[user] += ++copies[self->stand_in[leaf]] == 2;
            self->links[user]--;
        } else if (count < MAX_GROUPS) {
            first_slot[count++] = slot;
        }
    }
}

static void find_twins(job *self)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    size_t first_leaf = 0;
    for (size_t user = 0; user < adjacency->users; user++) {
        self->stand_in[user] = (uint32_t)user;
        self->links[user] = (uint32_t)disr_neighbour_count(adjacency, user);
        self->seating->places.copies[user] = 1;
        first_leaf += self->links[user] > 1;
    }
    for (size_t user = 0; user < first_leaf; user++) {
        group_leaves(self, user, first_leaf);
    }
}

/* By falling number of links. Equals keep the adjacency's order, which is by all neighbours. */
static disr_status assign_seats(job *self, disr_error *error)
{
    const size_t users = self->problem->adjacency->users;
    disr_seating *seating = self->seating;
    uint32_t *seated = seating->places.user;
    for (uint32_t user = 0; user < users; user++) {
        if (self->stand_in[user] == user) {
            seated[seating->seats++] = user;
            seating->linked += self->links[user] > 0;
        }
    }
    DISR_TRY(disr_sort_by_falling_key(seating->seats, seated, self->links, users, error));
    for (uint32_t seat = 0; seat < seating->seats; seat++) {
        seating->seat[seated[seat]] = seat;
    }
    return DISR_OK;
}

static disr_bench bench_from(const job *self, size_t seat, uint32_t lanes)
{
    const disr_seating *seating = self->seating;
    const uint32_t *user = seating->places.user + seat, links = self->links[user[0]];
    const size_t left = (seat < seating->linked ? seating->linked : seating->seats) - seat;
    const int is_hub = links >= HUB_DEGREE;
    disr_bench bench = {.first_seat = (uint32_t)seat,
                        .seats = is_hub ? 1 : (uint32_t)disr_smaller(lanes, left),
                        .first_place = (uint32_t)seating->place_count,
                        .rows = is_hub ? (links + lanes - 1) / lanes : links,
                        .is_hub = is_hub};
    for (size_t i = 0; i < bench.seats; i++) {
        const size_t degree = disr_neighbour_count(self->problem->adjacency, user[i]);
        bench.degree = (uint32_t)disr_larger(bench.degree, degree);
        bench.twin_groups = (uint32_t)disr_larger(bench.twin_groups, self->groups[user[i]]);
    }
    return bench;
}

static disr_status form_benches(job *self, uint32_t lanes, disr_error *error)
{
    disr_seating *seating = self->seating;
    for (size_t seat = 0, capacity = 0; seat < seating->seats;) {
        disr_bench *benches =
            disr_reserve(seating->benches, &capacity, seating->bench_count + 1, sizeof *benches);
        if (benches == NULL) {
            return DISR_NO_MEMORY(error);
        }
        const disr_bench bench = bench_from(self, seat, lanes);
        seating->benches = benches;
        benches[seating->bench_count++] = bench;
        seating->place_count += (size_t)bench.rows * lanes;
        seat += bench.seats;
    }
    return seating->place_count < DISR_NOBODY ? DISR_OK : DISR_NO_MEMORY(error);
}

static void place_links(job *self, size_t user, uint32_t first_place, uint32_t stride)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    disr_places *places = &self->seating->places;
    uint32_t next[2] = {self->groups[user], 0}; /* for a single neighbour, and for twins */
    for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
        const uint32_t neighbour = adjacency->neighbour[slot];
        const int may_be_twin = self->groups[user] > 0;
        if (!may_be_twin || self->stand_in[neighbour] == neighbour) {
            const uint32_t place =
                first_place + stride * next[may_be_twin && places->copies[neighbour] > 1]++;
            self->seating->place[slot] = place;
            places->neighbour[place] = neighbour;
            places->kind[place] = adjacency->kind[slot];
        }
    }
}

/* Gives twins the seat and the places of their stand-in, and ties each place to its opposite. */
static void connect(job *self)
{
    const disr_adjacency *adjacency = self->problem->adjacency;
    disr_seating *seating = self->seating;
    for (size_t user = 0; user < adjacency->users; user++) {
        if (self->stand_in[user] != user) {
            const size_t slot = adjacency->start[user];
            const size_t seated = adjacency->start[self->stand_in[user]];
            seating->seat[user] = seating->seat[self->stand_in[user]];
            seating->place[slot] = seating->place[seated];
            seating->place[adjacency->reverse[slot]] = seating->place[adjacency->reverse[seated]];
        }
    }
    for (size_t slot = 0; slot < adjacency->slots; slot++) {
        __builtin_prefetch(&seating->place[adjacency->reverse[slot + DISR_SLOTS_AHEAD]]);
        seating->places.opposite[seating->place[slot]] = seating->place[adjacency->reverse[slot]];
    }
}

static disr_status seat_everyone(job *self, disr_error *error)
{
    disr_seating *seating = self->seating;
    disr_places *places = &seating->places;
    const uint32_t lanes = DISR_KERNEL(self->problem->kernels, disr_recursion_float)->lanes;
    find_twins(self);
    DISR_TRY(assign_seats(self, error));
    DISR_TRY(form_benches(self, lanes, error));
    const size_t count = seating->place_count;
    places->neighbour = disr_allocate_large(3 * count + DISR_SLOTS_AHEAD, sizeof(uint32_t));
    if (places->neighbour == NULL) {
        return DISR_NO_MEMORY(error);
    }
    places->kind = places->neighbour + count;
    places->opposite = places->kind + count;
    for (size_t place = 0; place < count; place++) {
        places->neighbour[place] = DISR_NOBODY;
        places->opposite[place] = (uint32_t)place;
    }
    for (size_t i = 0; i < seating->bench_count; i++) {
        const disr_bench *bench = &seating->benches[i];
        for (uint32_t lane = 0; lane < bench->seats; lane++) {
            place_links(self, places->user[bench->first_seat + lane], bench->first_place + lane,
                        bench->is_hub ? 1 : lanes);
        }
    }
    connect(self);
    return DISR_OK;
}

disr_status disr_seating_new(const disr_graph_problem *problem, disr_seating **self,
                             disr_error *error)
{
    const size_t users = problem->adjacency->users;
    disr_seating *seating = *self = disr_allocate(1, sizeof **self);
    if (seating == NULL) {
        return DISR_NO_MEMORY(error);
    }
    seating->seat = disr_allocate_large(3 * users + problem->adjacency->slots, sizeof(uint32_t));
    job work = {problem, seating, disr_allocate(3 * users, sizeof(uint32_t)), NULL, NULL};
    disr_status status = seating->seat && work.stand_in ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        seating->places.user = seating->seat + users;
        seating->places.copies = seating->places.user + users;
        seating->place = seating->places.copies + users;
        work.links = work.stand_in + users;
        work.groups = work.links + users;
        status = seat_everyone(&work, error);
    }
    free(work.stand_in);
    return status;
}

void disr_seating_free(disr_seating *self)
{
    if (self != NULL) {
        free(self->seat);
        free(self->places.neighbour);
        free(self->benches);
        free(self);
    }
}
