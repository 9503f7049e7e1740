/* The distribution of K = k_A k_B, which is all that blocking and the paper's threshold need. */
#ifndef DISR_NETWORK_PRODUCTS_H
#define DISR_NETWORK_PRODUCTS_H

#include "network/layer.h"

/* Up to this |δ| the sketch stands for the whole table. */
#define DISR_SKETCH_DELTA 5.0

typedef struct disr_score_table {
    disr_layer *table;
    /* Unless NULL: for each K, Σ P k_A (k_A - 1); then likewise k_B (k_B - 1), and k_A k_B. */
    double *pairs;
} disr_score_table;

typedef struct disr_products {
    disr_score_table whole;
    disr_score_table sketch;
} disr_products;

/* Counts a share P of the users, whose K is entry `at` of the table. */
static inline void disr_add_pairs(const disr_score_table *self, size_t at, double P, double k_a,
                                  double k_b)
{
    self->pairs[at] += P * k_a * (k_a - 1);
    self->pairs[self->table->count + at] += P * k_b * (k_b - 1);
    self->pairs[2 * self->table->count + at] += P * k_a * k_b;
}

/* A table on segments. The caller frees its parts whatever the outcome. */
disr_status disr_sketch(const disr_score_table *whole, disr_score_table *self, disr_error *error);

/* *products is NULL if K gets too large for a table to pay. */
disr_status disr_products_new(const disr_distribution *distribution, disr_products **products,
                              disr_error *error);

void disr_products_free(disr_products *products);

#endif
