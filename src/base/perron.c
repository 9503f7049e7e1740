#include "base/perron.h"

#include "base/eigen.h"
#include "base/error.h"
#include "base/igraph_guard.h"
#include "base/memory.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_DENSE_ORDER = 100, /* ARPACK needs more rows than vectors, and is no faster here */
    LARGE_ORDER = 20000,   /* beyond it, fewer vectors save more time and memory than they cost */
    VECTORS = 24,
    VECTORS_IF_LARGE = 10
};

/* The start has this much of the uniform vector, so that no part of the matrix goes unseen. */
static const double UNIFORM_SHARE = 0.03;

typedef struct {
    size_t order;
    disr_operator multiply;
    void *context;
    double precision;
    double *vector;
    double root;
    disr_status status;
    disr_error *error;
} problem;

static disr_status solve_densely(problem *self)
{
    const size_t order = self->order;
    double *unit = disr_allocate(order + 1, order * sizeof *unit);
    if (unit == NULL) {
        return DISR_NO_MEMORY(self->error);
    }
    double *matrix = unit + order;
    disr_status status = DISR_OK;
    for (size_t column = 0; column < order && status == DISR_OK; column++) {
        unit[column] = 1;
        status = self->multiply(self->context, unit, matrix + column * order, self->error);
        unit[column] = 0;
    }
    if (status == DISR_OK) {
        status = disr_leading_eigenvalue(order, matrix, &self->root, self->error);
    }
    free(unit);
    return status;
}

static igraph_error_t multiply_for_arpack(igraph_real_t *to, const igraph_real_t *from, int order,
                                          void *context)
{
    (void)order;
    problem *self = context;
    self->status = self->multiply(self->context, from, to, self->error);
    return self->status == DISR_OK ? IGRAPH_SUCCESS : IGRAPH_FAILURE;
}

static igraph_error_t run_arpack(problem *self, igraph_matrix_t *values, igraph_matrix_t *vectors)
{
    igraph_arpack_options_t options;
    igraph_arpack_options_init(&options);
    options.n = (int)self->order;
    options.nev = 1;
    options.ncv = self->order > LARGE_ORDER ? VECTORS_IF_LARGE : VECTORS;
    options.which[0] = 'L';
    options.which[1] = 'R';
    options.tol = self->precision;
    options.mxiter = INT_MAX - 1;
    options.start = 1;
    const double uniform = UNIFORM_SHARE / sqrt((double)self->order);
    for (size_t i = 0; i < self->order; i++) {
        MATRIX(*vectors, (igraph_integer_t)i, 0) = fabs(self->vector[i]) + uniform;
    }
    const igraph_error_t code =
        igraph_arpack_rnsolve(multiply_for_arpack, self, &options, NULL, values, vectors);
    if (code == IGRAPH_SUCCESS) {
        self->root = hypot(MATRIX(*values, 0, 0), MATRIX(*values, 0, 1));
        memcpy(self->vector, &MATRIX(*vectors, 0, 0), self->order * sizeof *self->vector);
    }
    return code;
}

static igraph_error_t solve_sparsely(void *context)
{
    problem *self = context;
    igraph_matrix_t values, vectors;
    igraph_error_t code = igraph_matrix_init(&values, 0, 0);
    if (code != IGRAPH_SUCCESS) {
        return code;
    }
    code = igraph_matrix_init(&vectors, (igraph_integer_t)self->order, 1);
    if (code == IGRAPH_SUCCESS) {
        code = run_arpack(self, &values, &vectors);
        igraph_matrix_destroy(&vectors);
    }
    igraph_matrix_destroy(&values);
    return code;
}

disr_status disr_perron_root(size_t order, disr_operator multiply, void *context, double precision,
                             double *vector, double *root, disr_error *error)
{
    problem self = {order, multiply, context, precision, vector, 0, DISR_OK, error};
    disr_error failure = {DISR_OK, "the matrix is too large for ARPACK"};
    disr_status status = DISR_ERROR_SOLVER;
    if (order <= MAX_DENSE_ORDER) {
        self.status = order > 0 ? solve_densely(&self) : DISR_OK;
        status = DISR_OK;
    } else if (order <= INT_MAX / VECTORS_IF_LARGE) {
        status = disr_with_igraph(solve_sparsely, &self, NULL, &failure);
    }
    *root = self.root;
    if (self.status != DISR_OK || status == DISR_OK) {
        return self.status;
    }
    return status == DISR_ERROR_MEMORY
               ? DISR_NO_MEMORY(error)
               : DISR_FAIL(error, DISR_ERROR_SOLVER, "the leading eigenvalue was not found: %s",
                           failure.message);
}
