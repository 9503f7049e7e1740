/* A solver's blocking, and what it has worked out from it so far. */
#ifndef DISR_THEORY_SOLVER_H
#define DISR_THEORY_SOLVER_H

#include "network/grid.h"
#include "network/named_users.h"
#include "theory/onset.h"
#include "theory/theory.h"

#include <disr/solver.h>

typedef enum {
    DISR_GRID_FOR_SIZES,     /* as fine as the tolerance needs */
    DISR_GRID_FOR_THRESHOLD, /* as fine as β_c needs, or a time course, whose errors add up */
    DISR_GRID_FOR_JACOBIAN,  /* the smallest that keeps the paper's eigenvalue */
    DISR_GRID_PURPOSES
} disr_grid_purpose;

/* Every member after `blocking` is made on first use, so a threshold scan pays for none of them. */
struct disr_solver {
    disr_model model;
    const disr_theory_type *type;
    disr_named_users named;  /* the model's rho and seed fraction are then their shares */
    const disr_graph *graph; /* the distribution's, or `after_ban` */
    disr_graph *after_ban;
    double work_per_slot; /* see disr_graph_problem; a search of many points may set it */
    disr_blocking blocking;
    disr_next_generation B; /* B_xy = ∂G_x/∂z_y at 1 */
    double branching;       /* its Λ, or NaN until both are known */
    double lambda_c;        /* of the model's theory, or NaN */
    disr_grid *grid[DISR_GRID_PURPOSES];
    double *jacobian;
    void *own; /* the theory's */
    int told_of_compressed_jacobian;
    int has_advised;
};

/* The chance that a user of the graph is never blocked or banned. */
double disr_solver_spares(const disr_solver *solver, size_t user);

/* b of that user: the chance to take part when the rumor starts. */
double disr_solver_unblocked(const disr_solver *solver, size_t user);

/* Refuses a λ that a weight of the graph turns into a chance above 1. */
disr_status disr_solver_check_lambda(const disr_solver *solver, const disr_setting *setting,
                                     disr_error *error);

/* Λ, the leading eigenvalue of B. It fills in the solver's B too. */
disr_status disr_solver_branching(disr_solver *self, double *branching, disr_error *error);

/* The grid belongs to the solver. */
disr_status disr_solver_grid(disr_solver *self, disr_grid_purpose purpose, const disr_grid **grid,
                             disr_error *error);

/* The threshold of the model's theory, or infinity. */
disr_status disr_solver_lambda_c(disr_solver *self, double *lambda_c, disr_error *error);

/* Fills in a curve, with the progress of the solver's model. */
disr_status disr_solver_solve(disr_solver *solver, disr_curve curve, disr_error *error);

/* The theory's `advise`, once. Every call that gives a result starts with it. */
disr_status disr_solver_advise(disr_solver *self, disr_error *error);

#endif
