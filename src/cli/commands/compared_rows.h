/* The rows of `compare`, for one theory. */
#ifndef CLI_COMPARED_ROWS_H
#define CLI_COMPARED_ROWS_H

#include "commands/network.h"
#include "output/row.h"

typedef struct {
    const request *asked;
    network *net;
    disr_model model;
    disr_compare_options options;
    row parameters;
    row_sink sink;
    const char *causes;
} comparer;

/* Compares on the network's own r_s, and reports any error. The caller frees *comparison. */
outcome comparer_run(const comparer *self, const disr_observations *observations,
                     disr_comparison **comparison);

/* Emits a row for each point. For a plot it adds β_c, and the theory between the points. */
outcome comparer_emit(const comparer *self, const disr_comparison *comparison);

#endif
