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
    double x;          /* a variable in which the function is smooth; NaN to leave the value out */
    double preference; /* up to 1; less for one that is costly to solve */
    size_t piece;      /* there is a kink between values that differ in this */
} disr_abscissa;

typedef struct {
    size_t count;
    /* The last ones may be NULL. The first is NaN where the values are not known, and those that
     * are known serve as nodes. */
    double *values[DISR_MAX_FUNCTIONS];
    bool are_chances;    /* they lie from 0 to 1, and small ones need their own digits */
    bool starts_at_zero; /* they are 0 at x = 0, and no x is less */
    bool has_kinks;      /* many small ones, which no single polynomial can follow */
    bool may_ripple;     /* faintly, and in a part of the range that few nodes see */
    double tolerance;
    disr_progress progress;
    disr_abscissa (*abscissa)(void *context, size_t index);
    /* Fills in the values at these indices. If it is NULL, the known ones have to do. */
    disr_status (*solve)(void *context, size_t count, const size_t *indices, double tolerance,
                         const disr_progress *progress, disr_error *error);
    void *context;
    bool *lacks_nodes; /* without `solve`, it is set if they did not do */
} disr_interpolation;

/* Solves some values, and fills in those that follow from them within the tolerance. The others
 * stay NaN. */
disr_status disr_interpolate(const disr_interpolation *problem, disr_error *error);

#endif
