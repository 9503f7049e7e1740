/* Who is connected to whom, in an adjacency of pairs. */
#ifndef DISR_THEORY_GRAPH_COMPONENTS_H
#define DISR_THEORY_GRAPH_COMPONENTS_H

#include "theory/graph/core.h"

/* The connected parts. Those with a core come first; the others are trees. */
typedef struct {
    size_t count;
    size_t with_core;
    uint32_t *part;  /* of each user; one allocation, with the next */
    uint32_t *users; /* of each part */
} disr_parts;

/* Release the parts even if this fails. */
disr_status disr_parts_init(disr_parts *self, const disr_core *core, disr_error *error);

void disr_parts_release(disr_parts *self);

/* Sets b to 0 for the users whom no source can reach, and *count to how many they are. Both arrays
 * are by the users' numbers in the graph. */
disr_status disr_leave_out_unreached(const disr_adjacency *adjacency, const uint8_t *sources,
                                     double *unblocked, size_t *count, disr_error *error);

/* Gives the same number to users who can pass the rumor to each other, by way of any others: the
 * strongly connected components, by Kosaraju's method. The caller frees *component. */
disr_status disr_find_strong_components(const disr_adjacency *adjacency, uint32_t **component,
                                        disr_error *error);

#endif
