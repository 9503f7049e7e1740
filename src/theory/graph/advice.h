/* The shapes of graph on which the theory should not be trusted. */
#ifndef DISR_THEORY_GRAPH_ADVICE_H
#define DISR_THEORY_GRAPH_ADVICE_H

#include "theory/graph/problem.h"

/* Sends at most one warning to the model's `note`. */
disr_status disr_graph_advise(const disr_graph_problem *problem, const disr_graph *graph,
                              const disr_model *model, disr_error *error);

#endif
