/* The _work routines are used because the others allocate, and print if that fails. Arguments are
 * valid by construction and entries are checked, so LAPACK never calls its own error handler. */
#include "base/eigen.h"

#include "base/error.h"
#include "base/memory.h"

#include <gsl/gsl_linalg.h>
#include <lapacke.h>
#include <math.h>
#include <stdlib.h>

/* Workspace per row: enough for LAPACK's blocked reduction. */
enum {
    WORK_PER_ROW = 64
};

static int all_finite(size_t count, const double *values)
{
    int finite = 1;
    for (size_t i = 0; i < count; i++) {
        finite &= isfinite(values[i]) != 0;
    }
    return finite;
}

disr_status disr_leading_eigenvalue(size_t order, double *matrix, double *value, disr_error *error)
{
    if (!all_finite(order * order, matrix)) {
        return DISR_FAIL(error, DISR_ERROR_SOLVER, "a matrix has an entry that is not finite");
    }
    /* A scan of thresholds has thousands of these, whose closed form cancels no digits. */
    if (order == 2 && fmin(fmin(matrix[0], matrix[1]), fmin(matrix[2], matrix[3])) >= 0) {
        *value = (matrix[0] + matrix[3]) / 2 +
                 hypot((matrix[0] - matrix[3]) / 2, sqrt(matrix[1]) * sqrt(matrix[2]));
        return DISR_OK;
    }
    double *real = disr_allocate(order, (2 + WORK_PER_ROW) * sizeof *real);
    DISR_CHECK_MEMORY(real, error);
    const lapack_int n = (lapack_int)order;
    const lapack_int info =
        LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', n, matrix, n, real, real + order, NULL, 1,
                           NULL, 1, real + 2 * order, WORK_PER_ROW * n);
    *value = real[0];
    for (size_t i = 1; i < order; i++) {
        *value = fmax(*value, real[i]);
    }
    free(real);
    return info == 0 ? DISR_OK
                     : DISR_FAIL(error, DISR_ERROR_SOLVER, "LAPACK's dgeev failed (%d)", (int)info);
}

disr_status disr_sorted_schur_form(size_t order, size_t sorted, double *matrix, double *rotation,
                                   disr_error *error)
{
    if (!all_finite(order * order, matrix)) {
        return DISR_FAIL(error, DISR_ERROR_SOLVER, "a matrix has an entry that is not finite");
    }
    double real[DISR_MAX_SCHUR_ORDER], imaginary[DISR_MAX_SCHUR_ORDER];
    double work[3 * DISR_MAX_SCHUR_ORDER];
    const lapack_int n = (lapack_int)order;
    lapack_int selected = 0;
    const lapack_int info =
        LAPACKE_dgees_work(LAPACK_COL_MAJOR, 'V', 'N', NULL, n, matrix, n, &selected, real,
                           imaginary, rotation, n, work, 3 * n, NULL);
    if (info != 0) {
        return DISR_FAIL(error, DISR_ERROR_SOLVER, "LAPACK's dgees failed (%d)", (int)info);
    }
    /* The diagonal holds the real parts. A swap fails only for eigenvalues that nearly coincide. */
    for (size_t place = 0; place < sorted && place < order; place++) {
        size_t best = place;
        for (size_t i = place + 1; i < order; i++) {
            best = matrix[i * (order + 1)] > matrix[best * (order + 1)] ? i : best;
        }
        lapack_int from = (lapack_int)best + 1, to = (lapack_int)place + 1;
        (void)LAPACKE_dtrexc_work(LAPACK_COL_MAJOR, 'V', n, matrix, n, rotation, n, &from, &to,
                                  work);
    }
    return DISR_OK;
}

disr_status disr_gauss_rule(size_t count, double *nodes, double *couplings, double *weights,
                            disr_error *error)
{
    if (!all_finite(count, nodes) || !all_finite(count - 1, couplings)) {
        return DISR_FAIL(error, DISR_ERROR_SOLVER, "a recurrence has a term that is not finite");
    }
    double work[2 * DISR_MAX_GAUSS_NODES];
    double *vectors = disr_allocate(weights != NULL ? count * count : 1, sizeof *vectors);
    DISR_CHECK_MEMORY(vectors, error);
    const lapack_int n = (lapack_int)count;
    const lapack_int info = LAPACKE_dstev_work(LAPACK_COL_MAJOR, weights != NULL ? 'V' : 'N', n,
                                               nodes, couplings, vectors, n, work);
    for (size_t i = 0; weights != NULL && i < count; i++) {
        weights[i] = vectors[i * count] * vectors[i * count];
    }
    free(vectors);
    return info == 0 ? DISR_OK
                     : DISR_FAIL(error, DISR_ERROR_SOLVER, "LAPACK's dstev failed (%d)", (int)info);
}

disr_status disr_legendre_rule(size_t count, double *nodes, double *weights, disr_error *error)
{
    double couplings[DISR_MAX_GAUSS_NODES] = {0};
    for (size_t i = 0; i < count; i++) {
        const double k = (double)i + 1;
        nodes[i] = 0.5;
        couplings[i] = k / 2 / sqrt(4 * k * k - 1);
    }
    return disr_gauss_rule(count, nodes, couplings, weights, error);
}

/* GSL's LU, because OpenBLAS's wakes its threads for any size. */
int disr_solve_linear(size_t order, double *matrix, double *vector)
{
    size_t rows[DISR_MAX_LINEAR_ORDER];
    gsl_permutation permutation = {order, rows};
    gsl_matrix_view factors = gsl_matrix_view_array(matrix, order, order);
    gsl_vector_view solution = gsl_vector_view_array(vector, order);
    int sign = 0;
    gsl_linalg_LU_decomp(&factors.matrix, &permutation, &sign);
    for (size_t i = 0; i < order; i++) {
        if (!isnormal(matrix[i * order + i])) {
            return 0; /* GSL would call its error handler */
        }
    }
    gsl_linalg_LU_svx(&factors.matrix, &permutation, &solution.vector);
    return all_finite(order, vector);
}
