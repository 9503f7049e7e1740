/* The distribution of K = k_A k_B, which is all that blocking and the paper's threshold need. */
#ifndef DISR_NETWORK_PRODUCTS_H
#define DISR_NETWORK_PRODUCTS_H

#include "network/layer.h"

/* Up to this |δ| the sketch stands for the whole table. */
#define DISR_SKETCH_DELTA 5.0

typedef struct disr_scores {
    disr_layer *table;
    double *pairs; /* for each K, Σ P k_A (k_A - 1); then likewise k_B (k_B - 1), and k_A k_B */
} disr_scores;

typedef struct disr_products {
    disr_scores whole;
    disr_scores sketch; /* on segments */
} disr_products;

/* *products is NULL if K gets too large for a table to pay. */
disr_status disr_products_new(const disr_distribution *distribution, disr_products **products,
                              disr_error *error);

void disr_products_free(disr_products *products);

#endif
