#include "base/perron.h"

#include "base/dot.h"
#include "base/eigen.h"
#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    VECTORS = 24,
    VECTORS_IF_LARGE = 10,
    LARGE_ORDER = 20000, /* beyond it, fewer vectors save more time and memory than they cost */
    SMALL_ORDER = 2000,  /* up to it, a product costs less than a look at the Ritz values */
    BLOCK = 512          /* rows that stay in the cache while every vector passes */
};

/* The start has at most this much of the uniform vector, so that no part goes unseen. */
static const double UNIFORM_SHARE = 0.03;

/* A product that shrinks by more than this is orthogonalised again. */
static const double CANCELLATION = 0.01;

/* A V = V H + (the next vector) × (the next row of H), for the first `count` vectors V. */
struct disr_perron {
    size_t order;
    disr_operator multiply;
    void *context;
    size_t room;
    size_t count;
    double *basis;
    double projection[VECTORS][VECTORS + 1]; /* H, column by column */
    double schur[VECTORS * VECTORS];         /* Q' H Q */
    double rotation[VECTORS * VECTORS];      /* Q */
    double rows[VECTORS][BLOCK];
};

disr_status disr_perron_new(size_t order, disr_operator multiply, void *context, disr_perron **self,
                            disr_error *error)
{
    const size_t room = order > LARGE_ORDER ? VECTORS_IF_LARGE : order < VECTORS ? order : VECTORS;
    *self = disr_allocate(1, sizeof **self);
    DISR_CHECK_MEMORY(*self, error);
    (*self)->order = order;
    (*self)->multiply = multiply;
    (*self)->context = context;
    (*self)->room = room;
    (*self)->basis = disr_allocate_large(order, (room + 1) * sizeof(double));
    return (*self)->basis != NULL ? DISR_OK : DISR_NO_MEMORY(error);
}

void disr_perron_free(disr_perron *self)
{
    if (self != NULL) {
        free(self->basis);
        free(self);
    }
}

static double *vector_of(const disr_perron *self, size_t index)
{
    return self->basis + index * self->order;
}

static size_t rows_from(const disr_perron *self, size_t first)
{
    return self->order - first < BLOCK ? self->order - first : BLOCK;
}

static void add_multiple(size_t count, double factor, const double *from, double *to)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        to[i] += factor * from[i];
    }
}

static void divide(size_t count, double *vector, double length)
{
    const double factor = length > 0 ? 1 / length : 0;
    for (size_t i = 0; i < count; i++) {
        vector[i] *= factor;
    }
}

/* Gram and Schmidt. It adds to H's last column, and returns the share of the length that is left.
 */
static double orthogonalise(disr_perron *self)
{
    const size_t count = self->count;
    double *next = vector_of(self, count), *column = self->projection[count - 1];
    double overlap[VECTORS + 1] = {0}, left = 0;
    for (size_t first = 0; first < self->order; first += BLOCK) {
        for (size_t k = 0; k <= count; k++) {
            overlap[k] +=
                disr_dot(rows_from(self, first), vector_of(self, k) + first, next + first);
        }
    }
    for (size_t first = 0; first < self->order; first += BLOCK) {
        const size_t rows = rows_from(self, first);
        for (size_t k = 0; k < count; k++) {
            add_multiple(rows, -overlap[k], vector_of(self, k) + first, next + first);
        }
        left += disr_dot(rows, next + first, next + first);
    }
    add_multiple(count, 1, overlap, column);
    column[count] = sqrt(left);
    return left > 0 ? sqrt(left / overlap[count]) : 0;
}

/* Arnoldi's step. The new row of H is 0 if the vectors span an invariant subspace. */
static disr_status extend(disr_perron *self, disr_error *error)
{
    double *next = vector_of(self, self->count + 1), *column = self->projection[self->count];
    DISR_TRY(self->multiply(self->context, vector_of(self, self->count), next, error));
    self->count++;
    const int has_cancelled = orthogonalise(self) < CANCELLATION;
    if ((has_cancelled && orthogonalise(self) < CANCELLATION) || self->count == self->order) {
        column[self->count] = 0;
    }
    divide(self->order, next, column[self->count]);
    return DISR_OK;
}

/* What is left of A times this Schur vector, outside the basis. */
static double residual_of(const disr_perron *self, size_t index)
{
    double sum = 0;
    for (size_t k = 0; k < self->count; k++) {
        sum += self->projection[k][self->count] * self->rotation[k + index * self->count];
    }
    return sum;
}

/* Replaces the first vectors by the leading Schur vectors. */
static void rotate(disr_perron *self, size_t kept)
{
    for (size_t first = 0; first < self->order; first += BLOCK) {
        const size_t rows = rows_from(self, first);
        for (size_t j = 0; j < kept; j++) {
            memset(self->rows[j], 0, rows * sizeof(double));
            for (size_t k = 0; k < self->count; k++) {
                add_multiple(rows, self->rotation[k + j * self->count], vector_of(self, k) + first,
                             self->rows[j]);
            }
        }
        for (size_t j = 0; j < kept; j++) {
            memcpy(vector_of(self, j) + first, self->rows[j], rows * sizeof(double));
        }
    }
}

static void restart(disr_perron *self, size_t kept)
{
    const size_t count = self->count;
    kept += self->schur[kept + (kept - 1) * count] != 0; /* a complex pair stays together */
    double residual[VECTORS];
    for (size_t j = 0; j < kept; j++) {
        residual[j] = residual_of(self, j);
    }
    rotate(self, kept);
    memcpy(vector_of(self, kept), vector_of(self, count), self->order * sizeof(double));
    memset(self->projection, 0, sizeof self->projection);
    for (size_t j = 0; j < kept; j++) {
        memcpy(self->projection[j], self->schur + j * count, kept * sizeof(double));
        self->projection[j][kept] = residual[j];
    }
    self->count = kept;
}

void disr_perron_start(disr_perron *self, double change)
{
    const double uniform = fmin(UNIFORM_SHARE, change + 1e-15) / sqrt((double)self->order);
    for (size_t i = 0; i < self->order; i++) {
        self->basis[i] = fabs(self->basis[i]) + uniform;
    }
    divide(self->order, self->basis, sqrt(disr_dot(self->order, self->basis, self->basis)));
    memset(self->projection, 0, sizeof self->projection);
    self->count = 0;
}

/* The Ritz value with the largest real part, and the residual of its vector or pair of vectors. */
static disr_status find_ritz_value(disr_perron *self, size_t sorted, double *value,
                                   double *residual, disr_error *error)
{
    const size_t count = self->count;
    for (size_t j = 0; j < count; j++) {
        memcpy(self->schur + j * count, self->projection[j], count * sizeof(double));
    }
    DISR_TRY(disr_sorted_schur_form(count, sorted, self->schur, self->rotation, error));
    const int is_complex = count > 1 && self->schur[1] != 0;
    *value = fmax(0, self->schur[0]);
    *residual = hypot(residual_of(self, 0), is_complex ? residual_of(self, 1) : 0);
    return DISR_OK;
}

disr_status disr_perron_step(disr_perron *self, double precision, double slack, double *root,
                             disr_error *error)
{
    *root = NAN;
    DISR_TRY(extend(self, error));
    const int is_full = self->count == self->room;
    const int is_invariant = self->projection[self->count - 1][self->count] == 0;
    if (self->order <= SMALL_ORDER && self->count % 4 != 0 && !is_full && !is_invariant) {
        return DISR_OK;
    }
    const size_t kept = is_full ? (self->room + 2) / 3 : 1;
    double value = 0, residual = 0;
    DISR_TRY(find_ritz_value(self, kept, &value, &residual, error));
    if (residual <= fmax(precision * fmax(1, value), slack * fabs(value - 1))) {
        *root = value;
        rotate(self, 1);
    } else if (is_full) {
        restart(self, kept);
    }
    return DISR_OK;
}
