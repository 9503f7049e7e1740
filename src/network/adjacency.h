/* A graph's links, user by user, with the rate at which each half-link passes the rumor on. */
#ifndef DISR_NETWORK_ADJACENCY_H
#define DISR_NETWORK_ADJACENCY_H

#include <disr/graph.h>

/* What the half-links of one kind have in common. */
typedef struct {
    uint32_t first; /* of its attempts to inform, in each step */
    uint32_t count; /* 0 against the direction of a one-way link */
    uint32_t links; /* 1, or 2 for a pair in both layers; each stifles */
} disr_link_kind;

/* User i has a slot for each half-link i→j, from start[i] to start[i + 1]. Half-links of one kind
 * have the same rates, so a graph without weights needs only a few. */
typedef struct {
    size_t users;
    size_t slots;
    uint32_t *start;
    uint32_t *neighbour; /* of each slot */
    uint32_t *kind;      /* likewise */
    size_t kind_count;
    disr_link_kind *kinds;
    struct disr_weighted_attempt *attempts;
    int has_one_way_links;

    /* Only in an adjacency of pairs: */
    size_t inner;       /* the users before the leaves */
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

/* The users keep their numbers, and a pair in both layers has a half-link for each. A user's links
 * in B come before those in A. Release the
 * adjacency even if this fails, and likewise for the next. */
disr_status disr_adjacency_of_links(disr_adjacency *self, const disr_graph *graph,
                                    disr_error *error);

/* The users whose entry in `unblocked` is above 0, by falling number of neighbours. A pair in both
 * layers has one half-link each way. */
disr_status disr_adjacency_of_pairs(disr_adjacency *self, const disr_graph *graph,
                                    const double *unblocked, disr_error *error);

/* For a layer ratio of 0: a half-link whose attempts are all in B then cannot inform. */
void disr_adjacency_silence_b(disr_adjacency *self);

void disr_adjacency_release(disr_adjacency *self);

/* -ln l for a kind of half-link, at these λ_A and λ_B. In continuous time it is the rate. */
double disr_link_hazard(const disr_adjacency *self, size_t kind, const double lambda[2],
                        int continuous);

static inline int disr_can_inform(const disr_adjacency *self, size_t slot)
{
    return self->kinds[self->kind[slot]].count > 0;
}

#endif
