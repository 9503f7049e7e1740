/* How far a right simulation on N users may lie from the theory, beyond chance. */
#ifndef DISR_ANALYSIS_COMPARE_ALLOWANCE_H
#define DISR_ANALYSIS_COMPARE_ALLOWANCE_H

#include "analysis/compare/reference.h"
#include "theory/solver.h"

/* The unblocked users of a finite network. */
typedef struct {
    double users;
    double unblocked;
    double hub_degree;    /* ⟨k³⟩/⟨k²⟩ */
    double heterogeneity; /* ⟨k³⟩⟨k⟩/⟨k²⟩², which is 1 if all degrees are equal */
    double scatter; /* of k² over its mean, which sets how far β_c moves from draw to draw */
    double fringe; /* the share with at most one unblocked neighbour, whose fate the wiring seals */
    int has_own_degrees;
} disr_finite_network;

disr_status disr_survey(disr_solver *solver, double users, disr_finite_network *network,
                        disr_error *error);

/* The factors of the terms in disr_allow. They bound what right simulations of 1,000 to 30,000
 * users show; benchmarks/allowances.c finds the least that each could be. */
typedef struct {
    double dead_users, dead_near_threshold; /* for the size of a run that dies out */
    double subcritical_spreads, most_subcritical_chance;
    double threshold_shift;
    double size_near_threshold, size_by_heterogeneity, size_by_fringe, size_users, size_by_hubs;
    double chance_near_threshold, chance_users;
    double spread;
    double least_scatter, most_formula_spreads;
} disr_allowances;

extern const disr_allowances disr_fitted_allowances;

/* Sets the point's allowances and spread, from its size, chance, slopes and distance. */
void disr_allow(const disr_allowances *by, const disr_finite_network *network, double seeds,
                disr_expectation *point);

#endif
