/* A two-layer network, link by link. A graph does not change once it is made. */
#ifndef DISR_GRAPH_H
#define DISR_GRAPH_H

#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

enum {
    DISR_MAX_USERS = 200000000,
    DISR_MAX_LINKS = 1000000000 /* in each layer */
};

typedef struct disr_graph disr_graph;

/* Later releases may append members. Arrays are indexed by layer: A, then B. */
typedef struct {
    size_t users;
    size_t links[2];
    size_t shared_links;  /* pairs that are linked in both layers */
    size_t shared_users;  /* users with a link in both layers */
    size_t isolated;      /* users with no link in either layer */
    size_t self_loops[2]; /* dropped from the input */
    size_t repeats[2];    /* dropped from the input, in either direction */
} disr_graph_summary;

/* Makes a graph of `users` users, numbered from 0. Link i of layer A joins ends_a[2 i] and
 * ends_a[2 i + 1], and likewise for B; the arrays are copied, and may be NULL for an empty layer.
 * Self-loops and repeats are dropped. The caller frees *graph.
 * DISR_ERROR_INPUT: no users, an end that is not below `users`, or a limit exceeded. */
DISR_API disr_status disr_graph_from_links(size_t users, const uint32_t *ends_a, size_t links_a,
                                           const uint32_t *ends_b, size_t links_b,
                                           disr_graph **graph, disr_error *error);

/* The graph's counts. They belong to the graph and last as long as it does. */
DISR_API const disr_graph_summary *disr_graph_describe(const disr_graph *graph);

DISR_API void disr_graph_free(disr_graph *graph);

#endif
