/* A random simple graph with given degrees. */
#ifndef DISR_SIMULATE_WIRING_H
#define DISR_SIMULATE_WIRING_H

#include "network/graph.h"

#include <gsl/gsl_rng.h>

/* `links` has room for half the sum of the degrees. *possible is 0 if there is no such graph. */
disr_status disr_wire(size_t users, const uint32_t *degree, gsl_rng *random, disr_link *links,
                      int *possible, disr_error *error);

#endif
