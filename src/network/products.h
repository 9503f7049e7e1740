/* The distribution of K = k_A k_B, which is all that blocking and the paper's threshold need. */
#ifndef DISR_NETWORK_PRODUCTS_H
#define DISR_NETWORK_PRODUCTS_H

#include "network/layer.h"

typedef struct disr_products {
    disr_layer *table;
    double (*pairs)[2]; /* the mean of k_x (k_x - 1) for each K */

    /* A shorter table of the K > 0, whose weights may be negative. It sums functions that are
     * smooth in ln K almost exactly. */
    size_t sketch_count;
    double *sketch_log; /* one allocation, with the next */
    double *sketch_weight;
} disr_products;

/* *products is NULL if K gets too large for a table to pay. */
disr_status disr_products_new(const disr_distribution *distribution, disr_products **products,
                              disr_error *error);

void disr_products_free(disr_products *products);

#endif
