/* Everyone's neighbours, as the kernels and the simulation read them; network/adjacency.h makes it.
 */
#ifndef DISR_KERNELS_ADJACENCY_H
#define DISR_KERNELS_ADJACENCY_H

#include <stddef.h>
#include <stdint.h>

/* User i has a slot for each half-link i→j, from start[i] to start[i + 1]. Half-links of one kind
 * have the same rates, so a graph without weights needs only a few. */
typedef struct {
    size_t users;
    size_t slots;
    uint32_t *start;
    uint32_t *neighbour; /* of each slot */
    uint32_t *kind;      /* likewise */
    size_t kind_count;
    struct disr_link_kind *kinds;
    struct disr_weighted_attempt *attempts;
    int has_one_way_links;

    /* Only in an adjacency of pairs: */
    size_t linked;      /* the users before those without neighbours */
    uint32_t *reverse;  /* the slot of j→i */
    uint32_t *original; /* each user's number in the graph */
} disr_adjacency;

enum {
    DISR_SLOTS_AHEAD = 48 /* more entries in `neighbour` and `reverse`, to fetch early */
};

static inline size_t disr_neighbour_count(const disr_adjacency *adjacency, size_t user)
{
    return adjacency->start[user + 1] - adjacency->start[user];
}

#endif
