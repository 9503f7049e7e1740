/* What a cluster keeps going by itself in the plain theory, without any seed. */
#ifndef DISR_THEORY_GRAPH_SUSTAINED_H
#define DISR_THEORY_GRAPH_SUSTAINED_H

#include "kernels/messages.h"

/* Doubles of scratch space. */
enum {
    DISR_SUSTAINED_SCRATCH = 2 * DISR_MAX_CLUSTER * DISR_MAX_CLUSTER
};

/* The largest fixed point on the inner links: each user's chance, if unblocked, to be reached. It
 * reads only the cluster's links and `unblocked`. */
void disr_find_sustained(const disr_cluster *cluster, double tolerance, double *sustained,
                         double *scratch);

#endif
