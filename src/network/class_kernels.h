/* Vector loops over the rows of a distribution. */
#ifndef DISR_NETWORK_CLASS_KERNELS_H
#define DISR_NETWORK_CLASS_KERNELS_H

#include "kernels/kernels.h"

/* kept = probability exp(-h), with h = exp(offset + slope log_degree), unpadded. It adds Σ kept h^n
 * to sums[n]. */
DISR_DECLARE_KERNEL(void, disr_survivors, size_t count, double offset, double slope,
                    const double *log_degree, const double *probability, double *kept,
                    double sums[3]);

/* sum = Σ_i weight[i] (row column[i] of `table`), for rows of padded length `width`. */
DISR_DECLARE_KERNEL(void, disr_combine_rows, size_t count, const double *weight,
                    const uint32_t *column, const double *table, size_t width, double *sum);

#endif
