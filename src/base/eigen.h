/* Small dense problems: eigenvalues, Gauss rules and linear systems. */
#ifndef DISR_BASE_EIGEN_H
#define DISR_BASE_EIGEN_H

#include <disr/status.h>

#include <stddef.h>

/* The largest real part of an eigenvalue. The matrix is overwritten. */
disr_status disr_leading_eigenvalue(size_t order, double *matrix, double *value, disr_error *error);

enum {
    DISR_MAX_SCHUR_ORDER = 32
};

/* Overwrites a matrix A, given column by column, with its real Schur form Q' A Q, and sets Q. The
 * first `sorted` eigenvalues are those with the largest real parts, in falling order. */
disr_status disr_sorted_schur_form(size_t order, size_t sorted, double *matrix, double *rotation,
                                   disr_error *error);

enum {
    DISR_MAX_GAUSS_NODES = 128
};

/* The Gauss rule of a three-term recurrence (Golub and Welsch). `nodes` holds the diagonal of the
 * Jacobi matrix and becomes the rising nodes; `couplings`, beside the diagonal, is overwritten.
 * `weights`, which add up to 1, may be NULL. */
disr_status disr_gauss_rule(size_t count, double *nodes, double *couplings, double *weights,
                            disr_error *error);

/* Gauss and Legendre's rule, from 0 to 1. */
disr_status disr_legendre_rule(size_t count, double *nodes, double *weights, disr_error *error);

enum {
    DISR_MAX_LINEAR_ORDER = 32
};

/* Overwrites `vector` with the solution, and the matrix, which is given row by row. Returns 0 if
 * the matrix is singular or the solution not finite. */
int disr_solve_linear(size_t order, double *matrix, double *vector);

#endif
