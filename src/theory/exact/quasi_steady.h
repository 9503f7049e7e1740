/* Notices when the recursion's flux is quasi-steady: it changes little within a spreader's
 * lifetime, so that panels can take over. That is so near the threshold, and while seeds wait on
 * the links of a slow layer. */
#ifndef DISR_THEORY_EXACT_QUASI_STEADY_H
#define DISR_THEORY_EXACT_QUASI_STEADY_H

#include "theory/exact/recursion.h"
#include "theory/exact/series.h"

/* The flux at even strides through a window of steps, which is longer than a spreader lasts. */
typedef struct {
    double ages;   /* of the cohorts that can matter */
    double stride; /* infinite if there are too many of those to keep */
    double due;    /* the step of the next sample */
    int samples;
    double flux[2][DISR_NODES + 1];
} disr_quasi_steady;

/* Starts to watch at the recursion's present step. */
disr_quasi_steady disr_quasi_steady_watch(const disr_recursion *recursion);

static inline double disr_quasi_steady_window(const disr_quasi_steady *self)
{
    return DISR_NODES * self->stride;
}

/* To be called at each step. Returns whether a window has just ended in which the flux was slow. */
int disr_quasi_steady_found(disr_quasi_steady *self, const disr_recursion *recursion);

/* The flux at a position from 0 to 1 in that window. */
double disr_quasi_steady_flux(const disr_quasi_steady *self, int layer, double position);

#endif
