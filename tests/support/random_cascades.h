/* Small graphs with directions and weights, each with a model to solve on it. */
#ifndef DISR_TESTS_RANDOM_CASCADES_H
#define DISR_TESTS_RANDOM_CASCADES_H

#include "support/graphs.h"

enum {
    CASCADE_USERS = 80,
    CASCADE_ROWS = 5 * CASCADE_USERS,
    CASCADE_ORDERS = 4
};

typedef struct {
    test_graph graph;
    disr_model model; /* it points to the two lists below */
    double beta;
    uint32_t sources[3];
    uint32_t blocked[CASCADE_USERS];
    disr_layer_links layer[2]; /* and these to the three arrays */
    uint32_t from[2][CASCADE_ROWS];
    uint32_t to[2][CASCADE_ROWS];
    double weight[2][CASCADE_ROWS];
} cascade;

/* Each CASCADE_ORDERS trials in a row are one case, with its users in different orders. */
void draw_cascade(long trial, cascade *self);

#endif
