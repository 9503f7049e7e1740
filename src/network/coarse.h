/* A distribution of few classes that stands for one of millions, in sums of smooth functions. */
#ifndef DISR_NETWORK_COARSE_H
#define DISR_NETWORK_COARSE_H

#include "network/classes.h"

/* For blocking with this δ, which may be infinite. The summary is that of `fine` but for the number
 * of classes. *coarse is NULL if it would not pay; the caller frees it whatever the outcome. */
disr_status disr_distribution_coarsen(const disr_distribution *fine, double delta,
                                      disr_distribution **coarse, disr_error *error);

#endif
