#ifndef DISR_THEORY_GRAPH_OUTBREAK_H
#define DISR_THEORY_GRAPH_OUTBREAK_H

#include "theory/graph/problem.h"

/* The chance that one spreader starts an outbreak, above the threshold. `each` may be NULL, and
 * else receives it for each user of the mesh. */
disr_status disr_graph_outbreak(const disr_graph_problem *problem, const disr_setting *setting,
                                double *mean, double *each, disr_error *error);

#endif
