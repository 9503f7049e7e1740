/* The generating functions G_A, G_B and G_0 at many points, one point in each lane. */
#ifndef DISR_NETWORK_GENERATING_KERNELS_H
#define DISR_NETWORK_GENERATING_KERNELS_H

#include "kernels/kernels.h"

/* The polynomial G_0(z) = Σ weight z_A^k_A z_B^k_B. The terms with the a-th degree of layer A are
 * entries row_start[a] to row_start[a + 1]; `column` indexes the degrees of layer B. */
typedef struct {
    size_t degrees[2];
    double *degree[2];
    size_t *row_start;
    uint32_t *column;
    double *weight;
    double inverse_mean[2]; /* 1/⟨k_x⟩, or 0 for an empty layer */
} disr_polynomial;

/* Indexes the three generating functions. */
enum {
    DISR_G_A,
    DISR_G_B,
    DISR_G_0,
    DISR_G_COUNT
};

/* Points z, with G(z) and the difference dG = G(z) - G(z - dz), which keeps its digits however
 * small dz is. Every array is padded, and the padding is finite. */
typedef struct {
    double *one_minus_z[2];
    double *dz[2];
    double *value[DISR_G_COUNT];
    double *dG[DISR_G_COUNT];
    double *slope[2][2]; /* ∂G_x/∂z_y */
} disr_points;

/* Doubles of scratch space that the kernels need for each degree of either layer. */
enum {
    DISR_GENERATING_SCRATCH = 4 * DISR_MAX_LANES
};

/* The values and dG. */
DISR_DECLARE_KERNEL(void, disr_generating, const disr_polynomial *polynomial, size_t count,
                    const disr_points *points, double *scratch);

/* The values and the slopes; it ignores dz. */
DISR_DECLARE_KERNEL(void, disr_generating_slopes, const disr_polynomial *polynomial, size_t count,
                    const disr_points *points, double *scratch);

#endif
