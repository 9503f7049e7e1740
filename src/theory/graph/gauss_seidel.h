/* The messages of percolation in the core, and one Gauss-Seidel sweep over them. A cluster is
 * visited again only when a message to it has changed. */
#ifndef DISR_THEORY_GRAPH_GAUSS_SEIDEL_H
#define DISR_THEORY_GRAPH_GAUSS_SEIDEL_H

#include "base/memory.h"
#include "theory/graph/percolation.h"

#include <math.h>

/* Of the tolerance, for the relative change in a message that is too small to activate its
 * receiver. */
#define DISR_ACTIVATION_SHARE 0.01

struct disr_percolation {
    const disr_graph_problem *problem;
    const disr_clusters *clusters;
    const disr_setting *setting;
    const disr_cluster_kernels *kernels;
    const double *tau;
    const disr_percolation_task *task;
    double floor;      /* a message below this is as good as 0 */
    double activation; /* the least relative change that activates a receiver */
    double work;
    double reported_work;

    /* By member; one allocation, with the doubles by half-link and the scratch space. */
    double *unblocked;
    double *seeded; /* by itself or from its trees */
    double *chance;
    double *earlier;   /* a sweep ago */
    double *unseen;    /* of a cluster's first: the lanes' change, which no chance may show yet */
    double *last_sent; /* the chance when it last sent its messages; NaN if they are to be sent
                          anyway */
    double *last_least_sent;     /* likewise, without its likeliest informer */
    double *sustained[2];        /* as the links are, and transposed */
    const double *sustained_for; /* the task's `unblocked`, when those were found */

    double *inner_tau[2]; /* τ, as it is and transposed */
    double *dual_tau[2];
    double *dual_incoming;
    double *outer_tau; /* as the task has it */
    double *incoming;  /* 1 - θ, by the receiver's outer half-link */
    double *previous;
    double *scratch;

    char *lane_storage;
    size_t *lane_offset; /* by cluster, in bytes */
    uint8_t *is_active;  /* likewise */
};

static inline size_t disr_lane_blocks(const disr_percolation *self, size_t users)
{
    return (users + self->kernels->lanes - 1) / self->kernels->lanes;
}

static inline disr_cluster disr_cluster_at(const disr_percolation *self, size_t index,
                                           int transposed)
{
    const disr_clusters *clusters = self->clusters;
    const size_t first = clusters->start[index];
    return (disr_cluster){.users = clusters->start[index + 1] - first,
                          .start = clusters->inner.start + first,
                          .reverse = clusters->inner.reverse,
                          .tau = self->inner_tau[transposed],
                          .unblocked = self->unblocked + first,
                          .sustained = self->sustained[transposed] + first,
                          .starting = self->sustained[!transposed] + first,
                          .negligible = DISR_ACTIVATION_SHARE * self->setting->tolerance,
                          .lanes =
                              (char *)disr_aligned(self->lane_storage) + self->lane_offset[index]};
}

/* The chance of a union of events without one of them. Where rounding blurs it, that one is all but
 * certain, or far likelier than the others, and its sender gains nothing from the answer. */
static inline double disr_without(double all, double one)
{
    return fabs(all - one) / (1 - one);
}

/* Returns the half-links and clusters that it has visited. */
size_t disr_sweep_part(disr_percolation *self, size_t part, int threads);

#endif
