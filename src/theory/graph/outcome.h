/* How far the rumor gets on a graph if it takes off, and whether it does. */
#ifndef DISR_THEORY_GRAPH_OUTCOME_H
#define DISR_THEORY_GRAPH_OUTCOME_H

#include "theory/graph/clusters.h"

/* The caller sets the first members. Arrays are by user, and may be NULL. */
typedef struct {
    const disr_clusters *clusters;
    const disr_clusters *singles; /* every user a cluster of one */
    int wants_chance;             /* without it, only r_inf is found from seeds */
    double *reached;  /* its mean is r_mean; r_inf from one seed, or without the chance */
    double *plain;    /* from seeds: the plain recursion's result */
    double *outbreak; /* from one seed: the chance, if it is this user */

    double r_inf;
    double r_mean;
    double p_outbreak;
} disr_graph_outcome;

/* From the problem's seeds. */
disr_status disr_outcome_from_seeds(const disr_graph_problem *problem, const disr_setting *setting,
                                    disr_graph_outcome *outcome, disr_error *error);

/* From one seed, who is any unblocked user. An outbreak needs a part of more than √N users. */
disr_status disr_outcome_from_one_seed(const disr_graph_problem *problem,
                                       const disr_setting *setting, disr_graph_outcome *outcome,
                                       disr_error *error);

#endif
