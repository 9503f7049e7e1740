/* Room to evaluate a grid's generating functions at a list of points. */
#ifndef DISR_NETWORK_EVALUATOR_H
#define DISR_NETWORK_EVALUATOR_H

#include "network/grid.h"

/* Start from {.grid = grid}, and reserve before use. */
typedef struct {
    const disr_grid *grid;
    disr_points points;
    size_t capacity;
    double *scratch; /* before it is aligned; one allocation, with the points */
} disr_evaluator;

/* Makes room for `count` points, and keeps those that are there. */
disr_status disr_evaluator_reserve(disr_evaluator *evaluator, size_t count, disr_error *error);

void disr_evaluator_release(disr_evaluator *evaluator);

/* Fills in the values and dG of the first `count` points. */
void disr_evaluate(disr_evaluator *evaluator, size_t count);

/* The same, with slopes in place of dG. */
void disr_evaluate_slopes(disr_evaluator *evaluator, size_t count);

/* dG = G(1) - G(z) for each generating function. It overwrites the first point. */
void disr_evaluate_from_one(disr_evaluator *evaluator, const double one_minus_z[2],
                            double dG[DISR_G_COUNT]);

#endif
