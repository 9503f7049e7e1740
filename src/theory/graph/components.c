#include "theory/graph/components.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

/* A search in depth lists the users as it leaves them. `tried` counts each one's slots, plus 1. */
static void order_by_finish(const disr_adjacency *adjacency, uint32_t *order, uint32_t *path,
                            uint32_t *tried)
{
    size_t finished = 0;
    for (uint32_t root = 0; root < adjacency->users; root++) {
        size_t depth = tried[root] == 0;
        path[0] = root;
        tried[root] += (uint32_t)depth;
        while (depth > 0) {
            const uint32_t user = path[depth - 1];
            const size_t slot = adjacency->start[user] + tried[user]++ - 1;
            if (slot == adjacency->start[user + 1]) {
                order[finished++] = path[--depth];
            } else if (disr_can_inform(adjacency, slot) && tried[adjacency->neighbour[slot]] == 0) {
                path[depth++] = adjacency->neighbour[slot];
                tried[adjacency->neighbour[slot]] = 1;
            }
        }
    }
}

typedef enum {
    ALONG_ANY_LINK,
    WITH_THE_RUMOR,
    AGAINST_THE_RUMOR
} route;

/* Gives `mark` to the unmarked users on this route from the first. Returns how many they are. */
static uint32_t spread_mark(const disr_adjacency *adjacency, uint32_t first, uint32_t mark,
                            route way, uint32_t *marks, uint32_t *queue)
{
    uint32_t found = 1;
    queue[0] = first;
    marks[first] = mark;
    for (size_t visited = 0; visited < found; visited++) {
        const uint32_t user = queue[visited];
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            const uint32_t neighbour = adjacency->neighbour[slot];
            if (marks[neighbour] == 0 &&
                (way == ALONG_ANY_LINK ||
                 disr_can_inform(adjacency,
                                 way == WITH_THE_RUMOR ? slot : adjacency->reverse[slot]))) {
                marks[neighbour] = mark;
                queue[found++] = neighbour;
            }
        }
    }
    return found;
}

static void add_part(disr_parts *self, const disr_adjacency *adjacency, uint32_t user)
{
    /* The queue borrows the room of the parts to come, since each of them has a user. */
    if (self->part[user] == 0) {
        uint32_t *users = &self->users[self->count++];
        *users =
            spread_mark(adjacency, user, (uint32_t)self->count, ALONG_ANY_LINK, self->part, users);
    }
}

disr_status disr_parts_init(disr_parts *self, const disr_core *core, disr_error *error)
{
    const size_t users = core->adjacency->users;
    *self = (disr_parts){.part = disr_allocate(2 * users, sizeof *self->part)};
    DISR_CHECK_MEMORY(self->part, error);
    self->users = self->part + users;
    for (size_t i = 0; i < core->users; i++) {
        add_part(self, core->adjacency, core->user[i]);
    }
    self->with_core = self->count;
    for (uint32_t user = 0; user < users; user++) {
        add_part(self, core->adjacency, user);
    }
    for (size_t user = 0; user < users; user++) {
        self->part[user]--;
    }
    return DISR_OK;
}

void disr_parts_release(disr_parts *self)
{
    free(self->part);
}

disr_status disr_leave_out_unreached(const disr_adjacency *adjacency, const uint8_t *sources,
                                     double *unblocked, size_t *count, disr_error *error)
{
    uint32_t *is_reached = disr_allocate(2 * adjacency->users, sizeof *is_reached);
    DISR_CHECK_MEMORY(is_reached, error);
    *count = adjacency->users;
    for (uint32_t user = 0; user < adjacency->users; user++) {
        if (sources[adjacency->original[user]] && !is_reached[user]) {
            *count -= spread_mark(adjacency, user, 1, WITH_THE_RUMOR, is_reached,
                                  is_reached + adjacency->users);
        }
    }
    for (size_t user = 0; user < adjacency->users; user++) {
        unblocked[adjacency->original[user]] *= is_reached[user];
    }
    free(is_reached);
    return DISR_OK;
}

disr_status disr_find_strong_components(const disr_adjacency *adjacency, uint32_t **component,
                                        disr_error *error)
{
    const size_t users = adjacency->users;
    *component = disr_allocate(users, sizeof **component);
    uint32_t *order = disr_allocate(3 * users, sizeof *order);
    if (*component == NULL || order == NULL) {
        free(order);
        return DISR_NO_MEMORY(error);
    }
    order_by_finish(adjacency, order, order + users, order + 2 * users);
    for (size_t i = users; i-- > 0;) {
        if ((*component)[order[i]] == 0) {
            spread_mark(adjacency, order[i], order[i] + 1, AGAINST_THE_RUMOR, *component,
                        order + users);
        }
    }
    free(order);
    return DISR_OK;
}
