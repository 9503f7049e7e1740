/* The likeliest single path from a seed to each user. Percolation reaches the user at least that
 * often, however many loops there are. */
#ifndef DISR_THEORY_GRAPH_PATHS_H
#define DISR_THEORY_GRAPH_PATHS_H

#include "theory/graph/problem.h"

/* Fills in each user's chance to be reached along that path, if unblocked. `tau` has τ by slot.
 * A path whose chance is below `negligible` is not followed further. */
disr_status disr_find_best_paths(const disr_graph_problem *problem, const double *tau,
                                 double negligible, double *chance, disr_error *error);

#endif
