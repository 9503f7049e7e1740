/* The two eigenvalue problems that go to LAPACKE. */
#ifndef DISR_BASE_EIGEN_H
#define DISR_BASE_EIGEN_H

#include <disr/status.h>

#include <stddef.h>

/* The largest real part of an eigenvalue. The matrix is overwritten. */
disr_status disr_leading_eigenvalue(size_t order, double *matrix, double *value, disr_error *error);

enum {
    DISR_MAX_GAUSS_NODES = 128
};

/* The Gauss rule of a three-term recurrence (Golub and Welsch). `nodes` holds the diagonal of the
 * Jacobi matrix and becomes the rising nodes; `couplings`, beside the diagonal, is overwritten.
 * `weights`, which add up to 1, may be NULL. */
disr_status disr_gauss_rule(size_t count, double *nodes, double *couplings, double *weights,
                            disr_error *error);

#endif
