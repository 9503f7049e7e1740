/* The powers l^d, g^d and h^d on vectors. Most time goes to network/generating_kernels.c. */
#ifndef DISR_THEORY_EXACT_KERNELS_H
#define DISR_THEORY_EXACT_KERNELS_H

#include "kernels/kernels.h"

/* to = e^(-rate from), padded. */
DISR_DECLARE_KERNEL(void, disr_decay, size_t count, double rate, const double *from, double *to);

#endif
