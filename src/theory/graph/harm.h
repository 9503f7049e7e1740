/* How much each user adds to R(∞); docs/blocking.md has the equations. */
#ifndef DISR_THEORY_GRAPH_HARM_H
#define DISR_THEORY_GRAPH_HARM_H

#include <disr/graph.h>
#include <disr/model.h>

/* R(∞) from the model's seed fraction, where each user stays unblocked with the given chance.
 * Unless it is NULL, `harm` receives N dR(∞)/db for each user whose chance is above 0. */
disr_status disr_graph_harm(const disr_graph *graph, const disr_model *model, double beta,
                            const double *unblocked, double *r_inf, double *harm,
                            disr_error *error);

#endif
