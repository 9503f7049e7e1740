/* The reproduction number on a graph, and the λ at which it is 1. */
#ifndef DISR_THEORY_GRAPH_THRESHOLD_H
#define DISR_THEORY_GRAPH_THRESHOLD_H

#include "theory/graph/problem.h"

disr_status disr_graph_reproduction(const disr_graph_problem *problem, const disr_setting *setting,
                                    double *r0, disr_error *error);

/* The setting's own λ is ignored. */
disr_status disr_graph_threshold(const disr_graph_problem *problem, const disr_setting *setting,
                                 double *lambda_c, disr_error *error);

#endif
