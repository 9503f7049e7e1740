/* The leading eigenvalue of a band matrix without negative entries, however close the others lie.
 * It is below σ exactly if σI - A is an M-matrix, that is, if elimination without pivoting meets
 * only positive pivots (Berman and Plemmons 1979). So bisection finds it. */
#ifndef DISR_BASE_BAND_H
#define DISR_BASE_BAND_H

#include "base/perron.h"

#include <stdint.h>

/* With row and column i moved to position[i], no entry is more than `width` from the diagonal. */
typedef struct {
    size_t order;
    size_t width;
    uint32_t *position;
} disr_band;

/* The doubles that a root needs, and about how many multiplications it takes besides products. */
double disr_band_size(const disr_band *band);
double disr_band_multiplications(const disr_band *band);

/* `precision` and `slack` are those of disr_perron_step. It takes 2 width + 1 products. */
disr_status disr_band_root(const disr_band *band, disr_operator multiply, void *context,
                           double precision, double slack, double *root, disr_error *error);

#endif
