#include "simulate/wiring.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SWITCHES_PER_LINK = 10,
    TRIES_PER_CLASH = 100
};

typedef struct {
    gsl_rng *random;
    disr_link *links;
    size_t count;
    disr_link *set; /* open addressing; 0 is a self-loop, and so marks a free slot */
    size_t mask;
} wiring;

static size_t home_of(const wiring *self, disr_link link)
{
    return (size_t)((link * UINT64_C(0x9e3779b97f4a7c15)) >> 31) & self->mask;
}

static size_t slot_of(const wiring *self, disr_link link)
{
    size_t slot = home_of(self, link);
    while (self->set[slot] != 0 && self->set[slot] != link) {
        slot = (slot + 1) & self->mask;
    }
    return slot;
}

static int is_free(const wiring *self, disr_link link)
{
    return disr_link_low(link) != disr_link_high(link) && self->set[slot_of(self, link)] == 0;
}

static void place(wiring *self, size_t index, disr_link link)
{
    self->links[index] = self->set[slot_of(self, link)] = link;
}

/* Later entries move up into the hole, unless their home lies beyond it. */
static void forget(wiring *self, disr_link link)
{
    size_t hole = slot_of(self, link);
    for (size_t next = (hole + 1) & self->mask; self->set[next] != 0;
         next = (next + 1) & self->mask) {
        if (((next - home_of(self, self->set[next])) & self->mask) >=
            ((next - hole) & self->mask)) {
            self->set[hole] = self->set[next];
            hole = next;
        }
    }
    self->set[hole] = 0;
}

/* Swaps an end of link `index` with one of a random link among the first `placed`, if that makes
 * neither a self-loop nor a repeat. */
static int try_switch(wiring *self, size_t index, size_t placed)
{
    const size_t end = gsl_rng_uniform_int(self->random, 2 * placed);
    const disr_link one = self->links[index], other = self->links[end / 2];
    const uint32_t ends[2] = {disr_link_low(other), disr_link_high(other)};
    const disr_link first = disr_link_between(disr_link_low(one), ends[end % 2]);
    const disr_link second = disr_link_between(disr_link_high(one), ends[1 - end % 2]);
    if (first == second || !is_free(self, first) || !is_free(self, second)) {
        return 0;
    }
    if (index < placed) {
        forget(self, one);
    }
    forget(self, other);
    place(self, index, first);
    place(self, end / 2, second);
    return 1;
}

/* Pairs the ends at random, and switches away those that clash. Returns 0 if one will not go. */
static int pair_ends(wiring *self, size_t users, const uint32_t *degree, uint32_t *ends)
{
    for (size_t user = 0, count = 0; user < users; user++) {
        for (uint32_t i = 0; i < degree[user]; i++, count++) {
            const size_t other = gsl_rng_uniform_int(self->random, count + 1);
            ends[count] = ends[other];
            ends[other] = (uint32_t)user;
        }
    }
    size_t placed = 0, clashes = 0;
    for (size_t i = 0; i < self->count; i++) {
        const disr_link link = disr_link_between(ends[2 * i], ends[2 * i + 1]);
        if (is_free(self, link)) {
            place(self, placed++, link);
        } else {
            self->links[self->count - ++clashes] = link;
        }
    }
    for (int tries = 0; placed < self->count && placed > 0 && tries < TRIES_PER_CLASH; tries++) {
        if (try_switch(self, placed, placed)) {
            placed++;
            tries = 0;
        }
    }
    return placed == self->count;
}

static int by_falling_value(const void *left, const void *right)
{
    const uint64_t first = *(const uint64_t *)left, second = *(const uint64_t *)right;
    return (first < second) - (first > second);
}

/* The first entry from `low` on with fewer than `ends` left. */
static size_t first_below(const uint64_t *left, size_t low, size_t high, uint64_t ends)
{
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        *(left[middle] >> 32 < ends ? &high : &low) = middle + (left[middle] >> 32 >= ends);
    }
    return low;
}

/* Havel and Hakimi: the user with most ends left links to those with the next most. Of those who
 * tie it takes the last, which keeps the list sorted. An entry is the ends left, and the user. */
static int build_first_graph(wiring *self, size_t users, const uint32_t *degree, uint64_t *left)
{
    for (size_t user = 0; user < users; user++) {
        left[user] = (uint64_t)degree[user] << 32 | user;
    }
    qsort(left, users, sizeof *left, by_falling_value);
    for (size_t hub = 0, placed = 0; hub < users && left[hub] >> 32 > 0; hub++) {
        const size_t wanted = left[hub] >> 32;
        if (hub + wanted >= users || left[hub + wanted] >> 32 == 0) {
            return 0;
        }
        const uint64_t least = left[hub + wanted] >> 32;
        const size_t tied = first_below(left, hub + 1, users, least + 1);
        const size_t skipped = first_below(left, hub + 1, users, least) - (hub + wanted + 1);
        for (size_t i = hub + 1; i <= hub + wanted; i++) {
            uint64_t *other = &left[i < tied ? i : i + skipped];
            place(self, placed++, disr_link_between((uint32_t)left[hub], (uint32_t)*other));
            *other -= UINT64_C(1) << 32;
        }
    }
    return 1;
}

disr_status disr_wire(size_t users, const uint32_t *degree, gsl_rng *random, disr_link *links,
                      int *possible, disr_error *error)
{
    double ends = 0, largest = 0;
    for (size_t user = 0; user < users; user++) {
        ends += degree[user];
        largest = fmax(largest, degree[user]);
    }
    wiring self = {random, links, (size_t)ends / 2, NULL, ((size_t)2 << ilogb(ends + 1)) - 1};
    self.set = disr_allocate(self.mask + 1, sizeof *self.set);
    void *scratch = disr_allocate(self.count > users ? self.count : users, sizeof(uint64_t));
    const int has_room = self.set != NULL && scratch != NULL;

    /* Pairing is close to uniform only while few ends clash. */
    *possible = has_room && largest * largest <= 4 * ends && 10 * largest <= (double)users &&
                pair_ends(&self, users, degree, scratch);
    if (has_room && !*possible) {
        memset(self.set, 0, (self.mask + 1) * sizeof *self.set);
        *possible = build_first_graph(&self, users, degree, scratch);
        for (size_t i = 0; *possible && i < SWITCHES_PER_LINK * self.count; i++) {
            (void)try_switch(&self, gsl_rng_uniform_int(random, self.count), self.count);
        }
    }
    free(self.set);
    free(scratch);
    return has_room ? DISR_OK : DISR_NO_MEMORY(error);
}
