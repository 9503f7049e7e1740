/* The dot product of two vectors. */
#ifndef DISR_BASE_DOT_H
#define DISR_BASE_DOT_H

#include <stddef.h>

static inline double disr_dot(size_t count, const double *left, const double *right)
{
    double sum = 0;
#pragma omp simd simdlen(8) reduction(+ : sum)
    for (size_t i = 0; i < count; i++) {
        sum += left[i] * right[i];
    }
    return sum;
}

#endif
