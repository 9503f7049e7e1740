#ifndef DISR_NETWORK_LAYER_H
#define DISR_NETWORK_LAYER_H

#include <disr/distribution.h>

/* The degrees that occur, in rising order. The three arrays share one allocation. */
struct disr_layer {
    size_t count;
    double *degree;
    double *log_degree;
    double *probability;
};

/* The sum of a table's weights (NULL: 1 each), after checking them and the degrees. */
disr_status disr_table_check(size_t count, const uint32_t *degrees, const double *weights,
                             double *total, disr_error *error);

/* With `count` degrees, all 0. */
disr_status disr_layer_new(size_t count, disr_layer **layer, disr_error *error);

disr_status disr_layer_copy(const disr_layer *source, disr_layer **layer, disr_error *error);

/* The number of the layer's degrees that are below `degree`. */
size_t disr_layer_rank(const disr_layer *layer, double degree);

#endif
