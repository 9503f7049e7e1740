/* What the theories solve on: the classes with their weights P(k) b(k), or a few nodes that stand
 * for them. A node's degrees need not be whole, and its weight may be negative. */
#ifndef DISR_NETWORK_GRID_H
#define DISR_NETWORK_GRID_H

#include "network/blocking.h"
#include "network/generating_kernels.h"

typedef struct {
    disr_polynomial terms;
    disr_kernel_set kernels;
    size_t count;           /* of classes or nodes */
    double unblocked;       /* q = G_0(1) */
    double u[2];            /* u_x = G_x(1) */
    double branching[2][2]; /* B_xy = ∂G_x/∂z_y at 1 */
    double unchained;  /* of the users who can pass a rumor on, the share that is not in a chain */
    double links;      /* Σ P b (k_A + k_B) */
    double hub_degree; /* the mean of k_A + k_B, weighted by its square */
    double max_degree; /* of k_A + k_B */
} disr_grid;

/* An empty grid on these degrees, with room for `capacity` terms. */
disr_status disr_grid_new(const disr_blocking *blocking, const size_t degrees[2],
                          const double *const degree[2], size_t capacity, disr_grid **grid,
                          disr_error *error);

/* Appends a term; they must come in rising order of `a`. */
void disr_grid_add(disr_grid *grid, size_t a, size_t b, double weight);

/* Ends the adding. */
void disr_grid_finish(disr_grid *grid);

/* Every class that has unblocked users. */
disr_status disr_grid_from_classes(const disr_blocking *blocking, disr_grid **grid,
                                   disr_error *error);

void disr_grid_free(disr_grid *grid);

#endif
