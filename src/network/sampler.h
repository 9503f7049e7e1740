/* Room to evaluate a grid's generating functions at a list of points. */
#ifndef DISR_NETWORK_SAMPLER_H
#define DISR_NETWORK_SAMPLER_H

#include "network/grid.h"

/* Start from {.grid = grid}, and reserve before use. */
typedef struct {
    const disr_grid *grid;
    disr_points points;
    size_t capacity;
    double *scratch; /* before it is aligned; one allocation, with the points */
} disr_sampler;

/* Makes room for `count` points, and keeps those that are there. */
disr_status disr_sampler_reserve(disr_sampler *sampler, size_t count, disr_error *error);

void disr_sampler_release(disr_sampler *sampler);

/* Fills in the values and drops of the first `count` points. */
void disr_sampler_run(disr_sampler *sampler, size_t count);

/* The same, with slopes in place of drops. */
void disr_sampler_run_slopes(disr_sampler *sampler, size_t count);

/* G(1) - G(1 - deficit) for each generating function. It overwrites the first point. */
void disr_sampler_drop_from_one(disr_sampler *sampler, const double deficit[2],
                                double drop[DISR_G_COUNT]);

#endif
