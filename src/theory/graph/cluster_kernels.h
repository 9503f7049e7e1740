/* Percolation within a cluster.
 *
 * In lane m, user m is the first whom the outside has told and who is unblocked. With s = b σ, an
 * earlier user is then unblocked with chance (b - s)/(1 - s) and has not been told, and a later one
 * keeps b and σ. What the cluster would sustain by itself is taken off where no seed starts it. */
#ifndef DISR_THEORY_GRAPH_CLUSTER_KERNELS_H
#define DISR_THEORY_GRAPH_CLUSTER_KERNELS_H

#include "kernels/kernels.h"

enum {
    DISR_MAX_CLUSTER = 64
};

/* A cluster of several users, for percolation on its inner half-links. */
typedef struct {
    size_t users;
    const uint32_t *start;   /* of each user's half-links, in the next two */
    const uint32_t *reverse; /* the opposite half-link */
    const double *passing;   /* τ */
    const double *unblocked; /* b of each user */
    const double *sustained; /* likewise: the chance to be reached by what sustains itself there */
    const double *starting;  /* and to start that; both are for one who is unblocked */
    double negligible;       /* the chance of the lanes that may be left out */
    void *lanes;             /* for each block of users, a register for each half-link */
} disr_cluster;

/* The kernels in one precision. */
typedef struct {
    uint32_t lanes;
    uint32_t register_size;

    /* Starts every lane from these messages, which begin at the cluster's first half-link. */
    void (*fill)(const disr_cluster *cluster, const double *arriving);

    /* One sweep, for the chances σ that each user is told from outside. `inside` receives the
     * chance that one who is not, and is unblocked, is reached within the cluster. Returns the mean
     * square of the change in a message, weighted by the lanes' chances. */
    double (*sweep)(const disr_cluster *cluster, const double *told, double *inside);
} disr_cluster_kernels;

extern const disr_cluster_kernels DISR_VARIANTS(disr_cluster_float),
    DISR_VARIANTS(disr_cluster_double);

#endif
