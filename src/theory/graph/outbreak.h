#ifndef DISR_THEORY_GRAPH_OUTBREAK_H
#define DISR_THEORY_GRAPH_OUTBREAK_H

#include "theory/graph/problem.h"

/* Each user's chance to start an outbreak in the branching process, if unblocked and the only seed.
 * `guess` has percolation's figure for each. Where that is next to nothing, the chance is left at
 * 0. */
disr_status disr_graph_outbreak(const disr_graph_problem *problem, const disr_setting *setting,
                                const double *guess, double *chance, disr_error *error);

#endif
