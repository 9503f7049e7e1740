#include "theory/graph/chains.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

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
