/* Polynomials on [-1, 1] through the extrema of a Chebyshev polynomial. The points of one degree
 * are every other point of twice that degree. */
#ifndef DISR_BASE_CHEBYSHEV_H
#define DISR_BASE_CHEBYSHEV_H

#include <stddef.h>

enum {
    DISR_MAX_CHEBYSHEV = 40
};

typedef struct {
    size_t degree;
    double coefficient[DISR_MAX_CHEBYSHEV + 1];
} disr_chebyshev;

/* Point `index` of degree + 1, rising from -1 to 1. */
double disr_chebyshev_point(size_t index, size_t degree);

/* Through values[0], values[stride], … at those points. */
disr_chebyshev disr_chebyshev_fit(size_t degree, const double *values, size_t stride);

double disr_chebyshev_at(const disr_chebyshev *self, double x);

/* The most that the terms from `first` on add anywhere. */
double disr_chebyshev_tail(const disr_chebyshev *self, size_t first);

#endif
