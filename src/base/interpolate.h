/* Many values of a smooth function from a few of them; docs/numerics.md has the method. */
#ifndef DISR_BASE_INTERPOLATE_H
#define DISR_BASE_INTERPOLATE_H

#include "base/progress.h"

#include <stdbool.h>

enum {
    DISR_MAX_FUNCTIONS = 3,
    DISR_LEAST_INTERPOLATED = 24 /* fewer values are solved as quickly one by one */
};

/* Where one of the wanted values lies. */
typedef struct {
    double x;          /* a variable in which the function is smooth; NaN to solve it in any case */
    double preference; /* up to 1; less for one that is costly to solve */
} disr_abscissa;

typedef struct {
    size_t count;
    double *values[DISR_MAX_FUNCTIONS]; /* from 0 to 1; the last ones may be NULL */
    bool starts_at_zero;                /* they are 0 at x = 0, and no x is less */
    double tolerance;
    disr_progress progress;
    disr_abscissa (*abscissa)(void *context, size_t index);
    /* Fills in the values at these indices. */
    disr_status (*solve)(void *context, size_t count, const size_t *indices, double tolerance,
                         const disr_progress *progress, disr_error *error);
    void *context;
    bool has_kinks; /* many small ones, which no single polynomial can follow */
} disr_interpolation;

/* Fills in every value. What cannot be interpolated within the tolerance is solved. */
disr_status disr_interpolate(const disr_interpolation *problem, disr_error *error);

#endif
