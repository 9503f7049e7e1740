/* The clustering coefficient: three times the triangles, over the paths of two links. */
#ifndef DISR_NETWORK_CLUSTERING_H
#define DISR_NETWORK_CLUSTERING_H

#include <disr/graph.h>

/* disr_graph_clustering, visiting about `max_work` neighbours. */
disr_status disr_clustering_within(const disr_graph *graph, double max_work, double *clustering,
                                   int *is_estimate, disr_error *error);

#endif
