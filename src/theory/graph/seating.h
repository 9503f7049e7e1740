/* Where each user and half-link lies in the vectors of the recursion.
 *
 * Twins are leaves of one user that are alike in every way, and so send the same messages. Most
 * users of a social network are leaves, and only one twin of each group gets a seat. */
#ifndef DISR_THEORY_GRAPH_SEATING_H
#define DISR_THEORY_GRAPH_SEATING_H

#include "theory/graph/recursion_kernels.h"

/* Seats that are solved together: a hub, or as many users as a register has floats. Its places are
 * `rows` registers. A hub's half-links fill them in turn, and each other user has a lane. */
typedef struct {
    uint32_t first_seat;
    uint32_t seats;
    uint32_t first_place;
    uint32_t rows;
    uint32_t degree;      /* the most neighbours that one user has, with every twin */
    uint32_t twin_groups; /* and the most groups of twins, whose half-links come first */
    int is_hub;
} disr_bench;

typedef struct disr_seating {
    disr_places places;
    size_t place_count;
    size_t seats;
    size_t linked;   /* the seats before those without neighbours */
    uint32_t *seat;  /* of each user, or of its twin */
    uint32_t *place; /* of each slot, likewise */
    size_t bench_count;
    disr_bench *benches;
} disr_seating;

/* It holds while twins keep equal b, ε and late blocking. Free *self even if this fails. */
disr_status disr_seating_new(const disr_graph_problem *problem, disr_seating **self,
                             disr_error *error);

void disr_seating_free(disr_seating *self);

#endif
