/* The networks of a simulation that draws its own. */
#ifndef DISR_SIMULATE_DRAW_H
#define DISR_SIMULATE_DRAW_H

#include <disr/simulate.h>

/* Network number `index`. The first is that of disr_graph_draw, unless it keeps the degrees. */
disr_status disr_draw_network(const disr_simulation_options *options, size_t index,
                              disr_graph **graph, disr_error *error);

#endif
