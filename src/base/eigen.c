/* The _work routines are used because the others allocate, and print if that fails. Arguments are
 * valid by construction and entries are checked, so LAPACK never calls its own error handler. */
#include "base/eigen.h"

#include "base/error.h"
#include "base/memory.h"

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
    double *real = disr_allocate(order, (2 + WORK_PER_ROW) * sizeof *real);
    if (real == NULL) {
        return DISR_NO_MEMORY(error);
    }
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

disr_status disr_gauss_rule(size_t count, double *nodes, double *couplings, double *weights,
                            disr_error *error)
{
    if (!all_finite(count, nodes) || !all_finite(count - 1, couplings)) {
        return DISR_FAIL(error, DISR_ERROR_SOLVER, "a recurrence has a term that is not finite");
    }
    double work[2 * DISR_MAX_GAUSS_NODES];
    double *vectors = disr_allocate(weights != NULL ? count * count : 1, sizeof *vectors);
    if (vectors == NULL) {
        return DISR_NO_MEMORY(error);
    }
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
