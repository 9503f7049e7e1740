/* Plain percolation with its derivative by each user's chance b to be unblocked. A message is
 *
 *     m_i→j = b_i (sent_i→j + relayed_i→j (1 - Π_{k≠j} (1 - m_k→i)))
 *
 * and the total is Σ b_i worth_i (1 - Π_k (1 - m_k→i)). One more fixed point, the adjoint, gives
 * the derivative of the total by every message at once. */
#ifndef DISR_THEORY_GRAPH_ADJOINT_H
#define DISR_THEORY_GRAPH_ADJOINT_H

#include "network/adjacency.h"

/* The caller owns every array. Both iterations go on from where they were. */
typedef struct {
    const disr_adjacency *adjacency;
    const double *unblocked; /* by user */
    const double *weight;    /* likewise */
    const double *sent;      /* by slot; NULL for none */
    const double *relayed;   /* likewise; the two add up to less than 1 */
    double *incoming;        /* m, by the receiver's slot */
    double *W;       /* the derivative by m over the number of users, by the sender's slot */
    double *chance;  /* by user: 1 - Π (1 - m) */
    double *scratch; /* by slot */
} disr_adjoint;

/* Returns the total, which is found to about `allowed` plus a relative `precision`. */
double disr_adjoint_solve(const disr_adjoint *self, double allowed, double precision);

/* Adds `factor` times the total's derivative to each user's entry, to a relative `precision`. */
void disr_adjoint_add_slopes(const disr_adjoint *self, double precision, double factor,
                             double *slopes);

#endif
