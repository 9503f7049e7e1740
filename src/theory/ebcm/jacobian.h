/* The paper's Jacobian at the start of the rumor, assembled in full: four rows for each class. */
#ifndef DISR_THEORY_EBCM_JACOBIAN_H
#define DISR_THEORY_EBCM_JACOBIAN_H

#include "theory/solver.h"

disr_status disr_jacobian_assemble(disr_solver *solver, double lambda, size_t *order,
                                   disr_error *error);

/* Its leading eigenvalue ν. */
disr_status disr_jacobian_eigenvalue(disr_solver *solver, double lambda, double *nu,
                                     disr_error *error);

/* The λ at which ν leaves 0, or infinity. */
disr_status disr_jacobian_threshold(disr_solver *solver, double *lambda_c, disr_error *error);

#endif
