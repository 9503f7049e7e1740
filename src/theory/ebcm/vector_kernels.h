/* The vector operations on which CVODE spends its time. Distributions may ship SUNDIALS
 * unoptimised, and never for the wider instruction sets. */
#ifndef DISR_THEORY_EBCM_VECTOR_KERNELS_H
#define DISR_THEORY_EBCM_VECTOR_KERNELS_H

#include "kernels/kernels.h"

#include <nvector/nvector_serial.h>

/* Replaces the busy operations of a serial vector of padded length, and so of its clones. */
DISR_DECLARE_KERNEL(void, disr_accelerate, N_Vector vector);

/* weight = importance/(relative |y| + absolute), padded. */
DISR_DECLARE_KERNEL(void, disr_error_weights, size_t count, const double *y,
                    const double *importance, double relative, double absolute, double *weight);

#endif
