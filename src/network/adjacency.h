/* A graph's links, user by user, with the rate at which each half-link passes the rumor on. */
#ifndef DISR_NETWORK_ADJACENCY_H
#define DISR_NETWORK_ADJACENCY_H

#include "kernels/adjacency.h"

#include <disr/graph.h>

/* What the half-links of one kind have in common. */
typedef struct disr_link_kind {
    uint32_t first; /* of its attempts to inform, in each step */
    uint32_t count; /* 0 against the direction of a one-way link */
    uint32_t links; /* 1, or 2 for a pair in both layers; each stifles */
} disr_link_kind;

/* The users keep their numbers, and a pair in both layers has a half-link for each. Release the
 * adjacency even if this fails, and likewise for the next. */
disr_status disr_adjacency_of_links(disr_adjacency *self, const disr_graph *graph,
                                    disr_error *error);

/* The users whose entry in `unblocked` is above 0, by falling number of neighbours. A pair in both
 * layers has one half-link each way. */
disr_status disr_adjacency_of_pairs(disr_adjacency *self, const disr_graph *graph,
                                    const double *unblocked, disr_error *error);

void disr_adjacency_release(disr_adjacency *self);

/* -ln l for a kind of half-link, at these λ_A and λ_B. In continuous time it is the rate. */
double disr_link_hazard(const disr_adjacency *self, size_t kind, const double lambda[2],
                        int continuous);

static inline int disr_can_inform(const disr_adjacency *self, size_t slot)
{
    return self->kinds[self->kind[slot]].count > 0;
}

#endif
