/* GSL's nonlinear least squares within bounds, and the linear algebra that goes with a fit. */
#ifndef DISR_BASE_LEAST_SQUARES_H
#define DISR_BASE_LEAST_SQUARES_H

#include <disr/status.h>

#include <stddef.h>

/* The unknowns are on a scale on which 1 is a large change, as logarithms are. */
typedef struct {
    size_t residuals;
    size_t unknowns;
    /* A residual that is not finite marks a point that cannot be taken. */
    disr_status (*evaluate)(void *context, const double *x, double *residuals, disr_error *error);
    void *context;
    const double *low;
    const double *high;
    double probe;     /* the step for the slopes */
    double precision; /* a smaller step ends the search */
    /* Unless it is 0, evaluations are costly. The search then takes no step once it has made this
     * many, saves some by Broyden's update, and is content with less. */
    size_t budget;
} disr_squares;

/* Moves `x` downhill by Levenberg and Marquardt's method. An unknown may end on a bound. *sum is
 * infinite if the start cannot be taken. `jacobian`, row by row, may be NULL. */
disr_status disr_least_squares(const disr_squares *problem, double *x, double *sum,
                               double *jacobian, disr_error *error);

/* Overwrites a symmetric matrix with its factor L. Returns 0 unless it is positive definite. */
int disr_cholesky(size_t order, double *matrix);

/* These overwrite `vector` with L⁻¹ times it, and with (L L')⁻¹ times it. */
void disr_cholesky_whiten(size_t order, const double *factor, double *vector);
void disr_cholesky_solve(size_t order, const double *factor, double *vector);

#endif
