/* Running the recursion on a graph until the rumor has died out. */
#ifndef DISR_THEORY_GRAPH_RUN_H
#define DISR_THEORY_GRAPH_RUN_H

#include "theory/graph/problem.h"

/* It is applied to a long run now and then, and may end it early. */
typedef struct {
    disr_status (*apply)(void *context, double t, int *is_enough, disr_error *error);
    void *context;
} disr_stop_test;

typedef struct {
    /* In the order of the adjacency: each user's chance to be reached, and after those, 1 - θ when
     * the run stopped, by the receiver's slot. */
    double *values;
    double last_step;         /* unless it is 0, the run stops there at the latest */
    disr_stop_test stop_test; /* may be zeros; it finds the values as they are, with no forecast */
} disr_graph_end;

/* From the problem's seeds. */
disr_status disr_graph_run_to_end(const disr_graph_problem *problem, const disr_setting *setting,
                                  const disr_graph_end *end, disr_error *error);

#endif
