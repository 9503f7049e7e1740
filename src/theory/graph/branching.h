/* The theory on a graph while the rumor is still rare: a branching process on the messages. */
#ifndef DISR_THEORY_GRAPH_BRANCHING_H
#define DISR_THEORY_GRAPH_BRANCHING_H

#include "theory/ages.h"
#include "theory/graph/branching_kernels.h"

typedef struct {
    const disr_graph_problem *problem;
    disr_ages ages;
    disr_pair_rates *rates;
    double age_weight[DISR_MAX_AGES];
    double bound[DISR_MAX_AGES];
    disr_generation generation;
    double *table; /* the generation's, before it is aligned */
    size_t table_capacity;
    double *incoming; /* e = b - w, by the receiver's slot; one allocation, with the next two */
    double *outgoing; /* by the sender's */
    double *scratch;
    double work;
} disr_graph_branching;

/* Free *branching even if this fails. */
disr_status disr_graph_branching_new(const disr_graph_problem *problem,
                                     disr_graph_branching **branching, disr_error *error);

void disr_graph_branching_free(disr_graph_branching *self);

/* Sets up the sums over ages, to a relative `precision`, which is the same in each call. The first
 * spreader has no informer to stifle it, and so needs longer ones. */
disr_status disr_graph_branching_tabulate(disr_graph_branching *self, const disr_setting *setting,
                                          double precision, int for_first_spreader,
                                          disr_error *error);

/* Sets the listed users' messages in `outgoing` from `incoming`. Unless it is NULL, `outbreak`
 * receives their chances to start an outbreak, by user. */
disr_status disr_graph_branching_step(disr_graph_branching *self, size_t count,
                                      const uint32_t *users, double *outbreak, disr_error *error);

#endif
