/* What a cluster keeps going by itself in the plain theory, and what its seeds reach in the runs in
 * which they do not start that. */
#ifndef DISR_THEORY_GRAPH_SUSTAINED_H
#define DISR_THEORY_GRAPH_SUSTAINED_H

#include "theory/graph/clusters.h"

/* Doubles of scratch space. */
enum {
    DISR_SUSTAINED_SCRATCH = 2 * DISR_MAX_CLUSTER * DISR_MAX_CLUSTER
};

/* Each pair is for the links as they are, and transposed. */
typedef struct {
    double *sustained[2]; /* by the cluster's user: L and p, if unblocked */
    double *dual[2];      /* by half-link, like `tau`: τ, given that the link starts nothing */
} disr_sustained;

/* The largest fixed points on the inner links, without seeds. Of the two clusters, which are each
 * other's transpose, it reads only the links and `unblocked`. Returns the sweeps that it took;
 * more than `most_sweeps` may mean that it broke off. */
size_t disr_find_sustained(const disr_cluster cluster[2], double tolerance, double most_sweeps,
                           const disr_sustained *found, double *scratch);

/* One sweep of the dual process, whose messages are `incoming`, for the chances σ that each user is
 * informed from outside. It adds to `inside`, and returns about how much that addition has
 * changed. */
double disr_add_finite_paths(const disr_cluster *cluster, const double *dual, const double *sigma,
                             double *incoming, double *inside);

#endif
