/* One generation of the branching process on a graph, one age in each lane. It is the recursion of
 * plain.c while the rumor is rare, so that φ = b and A depends on the age alone. The unknown is e =
 * b - w: the chance that a neighbour is unblocked and starts an endless line. */
#ifndef DISR_THEORY_GRAPH_BRANCHING_KERNELS_H
#define DISR_THEORY_GRAPH_BRANCHING_KERNELS_H

#include "kernels/kernels.h"
#include "theory/graph/problem.h"

/* The branching process, summed over a padded list of a spreader's ages. */
typedef struct {
    const disr_adjacency *adjacency;
    const double *unblocked;      /* b of each user */
    const disr_pair_rates *rates; /* by kind */
    int same_step;
    size_t ages;
    const double *age;
    const double *age_weight; /* the age's weight times h^d */
    const double *bound;      /* later ages do not matter once Π v times this is below 1 */
    int saturates;            /* else it is the linear part alone */
    size_t tabulated;         /* the kinds in `table`; the others are worked out as they come */
    double *table;            /* DISR_HISTORY_SIZE doubles for each of them at each padded age */
} disr_generation;

enum {
    DISR_HISTORY_SIZE = 4,
    DISR_BRANCH_SCRATCH = 3 * 8 + 1 /* doubles that disr_branch needs for each slot of the user */
};

/* Fills in the generation's table. */
DISR_DECLARE_KERNEL(void, disr_tabulate_histories, const disr_generation *generation);

/* Sets the user's messages in `outgoing` from those in `incoming`, both by the user's own slots.
 * Returns the chance that the user starts an outbreak. The scratch space is aligned. */
DISR_DECLARE_KERNEL(double, disr_branch, const disr_generation *shared, size_t user,
                    const double *incoming, double *outgoing, void *scratch);

#endif
