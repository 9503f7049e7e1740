/* With each pair's transmissibility τ held fixed, what is left is percolation:
 *
 *     1 - θ_i→j = τ_i→j b_i (1 - (1 - ε_i) Π_{k≠j} θ_k→i)
 *
 * Within a cluster it is solved once for each user who may be the first to be informed from
 * outside, so that short loops cannot feed themselves. docs/graph.md has the equations. */
#ifndef DISR_THEORY_GRAPH_PERCOLATION_H
#define DISR_THEORY_GRAPH_PERCOLATION_H

#include "theory/graph/clusters.h"

typedef struct disr_percolation disr_percolation;

/* `tau` has τ by slot. Everything is borrowed. Free *self even if this fails. */
disr_status disr_percolation_new(const disr_graph_problem *problem, const disr_clusters *clusters,
                                 const disr_setting *setting, const double *tau,
                                 disr_percolation **self, disr_error *error);

void disr_percolation_free(disr_percolation *self);

/* Arrays are by user, unless they say otherwise. */
typedef struct {
    const double *unblocked;
    const double *seeded; /* NULL for none: the result is then what lasts without seeds */
    int is_transposed;    /* which turns being reached by that into starting it */

    const double *incoming; /* 1 - θ to start from, by the receiver's slot; NULL for τ */
    uint8_t *is_open;       /* by part; the others are left out, and their chances are 0 */

    /* Unless this is NULL, a part is closed early once Σ weight × chance is sure to pass `enough`.
     */
    const double *weight;
    double enough;
} disr_percolation_task;

/* Fills in each user's chance to be reached, if unblocked. */
disr_status disr_percolate(disr_percolation *self, const disr_percolation_task *task,
                           double *chance, disr_error *error);

#endif
