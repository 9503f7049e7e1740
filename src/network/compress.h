/* Folding the classes onto a few nodes, with a check of the error. */
#ifndef DISR_NETWORK_COMPRESS_H
#define DISR_NETWORK_COMPRESS_H

#include "network/grid.h"

/* A grid on which G(1) - G(z) is right to the relative `accuracy`, for all three generating
 * functions over a spread of z. It holds the classes themselves where they are fewer. */
disr_status disr_grid_compress(const disr_blocking *blocking, double accuracy, disr_grid **grid,
                               disr_error *error);

#endif
