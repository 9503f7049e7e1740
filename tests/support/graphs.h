/* Graphs for the theory that follows links. Each lasts for the next three that are made. */
#ifndef DISR_TESTS_GRAPHS_H
#define DISR_TESTS_GRAPHS_H

#include "support/networks.h"

typedef struct {
    const disr_graph *graph;
    const disr_distribution *degrees;
    size_t users;
} test_graph;

/* Adds a link to the next graph; `layers` is 1 for A, 2 for B, and 3 for both. */
void link_users(size_t first, size_t second, int layers);
test_graph finish_graph(size_t users);

/* The same for a graph with directions or weights, which is given whole. */
test_graph graph_of_arrays(size_t users, const disr_layer_links *a, const disr_layer_links *b);

/* Users on a circle, linked to the nearest in layer A and to the next nearest in B. */
test_graph circulant(size_t users, size_t degree_a, size_t degree_b);

test_graph drawn_graph(const disr_distribution *network, size_t users, uint64_t seed);

/* Hubs, cliques, chains and loners, in random measure. */
test_graph random_graph(uint64_t *seed, size_t users);

#endif
