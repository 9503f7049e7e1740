/* A few degrees that stand for all those of one layer.
 *
 * Degrees 0 and 1 are kept, because the equations are not smooth there. The others are replaced by
 * the Gauss nodes of their weights in the variable k^(1/3): it spreads a heavy tail evenly, yet
 * leaves k and k² polynomials, so the moments that fix the paper's threshold stay exact. */
#ifndef DISR_NETWORK_NODES_H
#define DISR_NETWORK_NODES_H

#include "base/eigen.h"
#include "network/layer.h"

enum {
    DISR_MAX_NODES = DISR_MAX_GAUSS_NODES + 2
};

typedef struct {
    size_t count;
    size_t kept; /* so many come first, and stand only for themselves */
    double degree[DISR_MAX_NODES];
    double root[DISR_MAX_NODES];        /* the cube root of the degree */
    double barycentric[DISR_MAX_NODES]; /* 1/Π (root - each other root) */
} disr_nodes;

/* The polynomials that are orthogonal under a layer's weights, built as far as they are needed. */
typedef struct disr_recurrence disr_recurrence;

/* The arrays have the cube root and the weight of each degree. Nothing is needed afterwards. */
disr_status disr_recurrence_new(const disr_layer *layer, const double *roots, const double *weight,
                                disr_recurrence **recurrence, disr_error *error);

void disr_recurrence_free(disr_recurrence *recurrence);

/* The kept degrees and `wanted` Gauss nodes: more if the moments need them, and fewer if there are
 * no more degrees. */
disr_status disr_nodes_place(disr_recurrence *recurrence, size_t wanted, disr_nodes *nodes,
                             disr_error *error);

/* The share of `degree`, with this cube root, that goes to each node: Lagrange's polynomials. */
void disr_nodes_interpolate(const disr_nodes *nodes, double degree, double root, double *shares);

#endif
