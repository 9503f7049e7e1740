/* Who is reached, in a theory on degrees. An unblocked user of class k is, with the chance
 *
 *     1 - (1 - ε) θ_A^k_A θ_B^k_B,
 *
 * where θ is that of the end, or the paper's ζ. */
#ifndef DISR_THEORY_BY_DEGREE_H
#define DISR_THEORY_BY_DEGREE_H

#include "theory/solver.h"

/* Those of R(∞) who have links in each layer. The grid may be NULL if nobody is reached. */
void disr_reached_in_layers(const disr_blocking *blocking, const disr_grid *grid,
                            double seed_fraction, const double passed[2], double in_layer[2]);

/* The solver's model, with the tolerance that a single class needs. */
disr_model disr_model_for_classes(const disr_solver *solver);

/* The share of a class that is banned from one layer, and the degrees that it is left with. */
typedef struct {
    double share;
    uint32_t k_a, k_b;
} disr_banned_class;

disr_banned_class disr_class_after_ban(const disr_solver *solver, uint32_t k_a, uint32_t k_b);

/* As a theory's `risk`, with NaN for the chances of an outbreak. */
disr_status disr_class_risk(disr_solver *solver, double beta, const disr_risk *risk,
                            disr_error *error);

#endif
