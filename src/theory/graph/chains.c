#include "theory/graph/chains.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum {
    UNSEEN,
    IN_CHAIN,
    JUNCTION
};

/* The slot by which a user of a chain passes on what has come along `slot`. */
static uint32_t onward_from(const disr_core *core, uint32_t slot)
{
    const disr_adjacency *adjacency = core->adjacency;
    const uint32_t user = adjacency->neighbour[slot];
    uint32_t onward = adjacency->start[user];
    while (onward == adjacency->reverse[slot] || !disr_leads_to_core(core, user, onward)) {
        onward++;
    }
    return onward;
}

static void add_junction(disr_chains *self, const disr_core *core, uint32_t user, uint8_t *role)
{
    const disr_adjacency *adjacency = core->adjacency;
    self->user[self->junctions++] = user;
    role[user] = JUNCTION;
    for (uint32_t first = adjacency->start[user]; first < adjacency->start[user + 1]; first++) {
        if (!disr_leads_to_core(core, user, first)) {
            continue;
        }
        uint32_t slot = first, end = self->path_start[self->links];
        while (role[adjacency->neighbour[slot]] != JUNCTION) {
            role[adjacency->neighbour[slot]] = IN_CHAIN;
            self->path[end++] = slot = onward_from(core, slot);
        }
        self->first[self->links] = first;
        self->last[self->links] = adjacency->reverse[slot];
        self->path_start[++self->links] = end;
    }
}

static void fold(disr_chains *self, const disr_core *core, uint8_t *role)
{
    for (size_t i = 0; i < core->users; i++) {
        role[core->user[i]] = core->degree[core->user[i]] > 2 ? JUNCTION : UNSEEN;
    }
    for (size_t i = 0; i < core->users; i++) {
        if (role[core->user[i]] == JUNCTION) {
            add_junction(self, core, core->user[i], role);
        }
    }
    for (size_t i = 0, end = core->users; i < core->users; i++) {
        if (role[core->user[i]] == UNSEEN) {
            add_junction(self, core, core->user[i], role);
        } else if (role[core->user[i]] == IN_CHAIN) {
            self->user[--end] = core->user[i];
        }
    }
}

disr_status disr_chains_init(disr_chains *self, const disr_core *core, disr_error *error)
{
    *self =
        (disr_chains){.user = disr_allocate(core->users + 4 * core->slots + 1 + DISR_SLOTS_AHEAD,
                                            sizeof(uint32_t))};
    uint8_t *role = disr_allocate(core->adjacency->users, sizeof *role);
    if (self->user == NULL || role == NULL) {
        free(role);
        return DISR_NO_MEMORY(error);
    }
    self->first = self->user + core->users;
    self->last = self->first + core->slots;
    self->path = self->last + core->slots + DISR_SLOTS_AHEAD;
    self->path_start = self->path + core->slots;
    fold(self, core, role);
    free(role);
    return DISR_OK;
}

void disr_chains_release(disr_chains *self)
{
    free(self->user);
}

static uint32_t owner_of(const disr_core *core, uint32_t slot)
{
    return core->adjacency->neighbour[core->adjacency->reverse[slot]];
}

/* A breadth-first search over the junctions, each of which adds the links that it sends. */
typedef struct {
    const disr_core *core;
    const uint32_t *first_link; /* by user */
    uint32_t *position;         /* by link */
    uint32_t *queue;
    uint32_t queued;
} ordering;

static void enqueue(ordering *self, uint32_t user)
{
    const uint32_t first = self->first_link[user];
    if (self->position[first] != UINT32_MAX) {
        return;
    }
    for (uint32_t link = first; link < first + self->core->degree[user]; link++) {
        self->position[link] = self->queued;
        self->queue[self->queued++] = link;
    }
}

/* Cuthill and McKee's order. Each connected part begins at its link that is last in `starts`. */
static void order_links(const disr_chains *chains, ordering *self, const uint32_t *starts)
{
    memset(self->position, 0xff, chains->links * sizeof *self->position);
    self->queued = 0;
    for (size_t i = chains->links, head = 0; i-- > 0;) {
        enqueue(self, owner_of(self->core, chains->first[starts[i]]));
        for (; head < self->queued; head++) {
            enqueue(self, owner_of(self->core, chains->last[self->queue[head]]));
        }
    }
}

disr_status disr_chains_band(const disr_chains *self, const disr_core *core, disr_band *band,
                             disr_error *error)
{
    *band = (disr_band){self->links, 1, disr_allocate(self->links, sizeof *band->position)};
    uint32_t *starts = disr_allocate(2 * self->links + core->adjacency->users, sizeof *starts);
    if (band->position == NULL || starts == NULL) {
        free(starts);
        return DISR_NO_MEMORY(error);
    }
    uint32_t *first_link = starts + 2 * self->links;
    for (uint32_t link = (uint32_t)self->links; link-- > 0;) {
        first_link[owner_of(core, self->first[link])] = starts[link] = link;
    }
    /* The first search ends on the rim of each part, from where the second is narrower. */
    ordering order = {core, first_link, band->position, starts + self->links, 0};
    order_links(self, &order, starts);
    memcpy(starts, order.queue, self->links * sizeof *starts);
    order_links(self, &order, starts);
    for (size_t link = 0; link < self->links; link++) {
        const uint32_t user = owner_of(core, self->last[link]);
        const size_t in = band->position[link], first_out = band->position[first_link[user]];
        const size_t last_out = first_out + core->degree[user] - 1;
        band->width =
            disr_larger(band->width, disr_larger(in, last_out) - disr_smaller(in, first_out));
    }
    free(starts);
    return DISR_OK;
}
