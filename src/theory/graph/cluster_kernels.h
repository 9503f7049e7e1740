/* Percolation within a cluster: step 4 of docs/graph.md, for all first users m at once. A message
 * is 1 - θ of plain.c at the end of time, and σ is a user's chance to be a seed or informed from
 * outside.
 *
 * In lane m, user m is the first who is both that and unblocked. With s = b σ, an earlier user is
 * then unblocked with chance (b - s)/(1 - s) and has σ = 0, and a later one keeps b and σ. What the
 * cluster would sustain by itself is taken off where no seed starts it. */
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
    const double *tau;       /* τ */
    const double *unblocked; /* b of each user */
    const double *sustained; /* L: the chance to be reached by what sustains itself there */
    const double *starting;  /* p: that to start it; both are for one who is unblocked */
    double negligible;       /* the chance of the lanes that may be left out */
    void *lanes;             /* for each block of users, a register for each half-link */
} disr_cluster;

/* The kernels in one precision. */
typedef struct {
    uint32_t lanes;
    uint32_t register_size;

    /* Starts every lane from these messages, which begin at the cluster's first half-link. */
    void (*fill)(const disr_cluster *cluster, const double *incoming);

    /* One sweep, for the chances σ that each user is informed from outside. `inside` receives the
     * chance that one who is not, and is unblocked, is reached within the cluster. Returns the mean
     * square of the change in a message, weighted by the lanes' chances. */
    double (*sweep)(const disr_cluster *cluster, const double *sigma, double *inside);
} disr_cluster_kernels;

extern const disr_cluster_kernels DISR_VARIANTS(disr_cluster_float),
    DISR_VARIANTS(disr_cluster_double);

#endif
