#include "network/products.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/classes.h"
#include "network/segments.h"

#include <stdlib.h>

static const double MAX_PRODUCT = 1 << 17;

/* `scratch` has room for every class and then a row. */
static disr_status tabulate(disr_score_table *self, const disr_distribution *distribution,
                            uint32_t *values, double *scratch, disr_error *error)
{
    double *row_scratch = scratch + distribution->summary.classes;
    size_t count = 0;
    for (size_t a = 0; a < distribution->layer[0]->count; a++) {
        const disr_class_row row = disr_distribution_row(distribution, a, row_scratch);
        for (size_t i = 0; i < row.count; i++) {
            values[count] = (uint32_t)(row.degree_a * row.degree_b[i]);
            scratch[count++] = row.probability[i];
        }
    }
    DISR_TRY(disr_layer_from_table(count, values, scratch, &self->table, error));
    self->pairs = disr_allocate(3 * self->table->count, sizeof *self->pairs);
    const size_t ranks = self->table->count;
    uint32_t *rank = disr_allocate((size_t)self->table->degree[ranks - 1] + 1, sizeof *rank);
    if (self->pairs == NULL || rank == NULL) {
        free(rank);
        return DISR_NO_MEMORY(error);
    }
    for (uint32_t i = 0; i < ranks; i++) {
        rank[(size_t)self->table->degree[i]] = i;
    }
    for (size_t a = 0; a < distribution->layer[0]->count; a++) {
        const disr_class_row row = disr_distribution_row(distribution, a, row_scratch);
        for (size_t i = 0; i < row.count; i++) {
            if (row.probability[i] > 0) {
                const size_t at = rank[(size_t)(row.degree_a * row.degree_b[i])];
                disr_add_pairs(self, at, row.probability[i], row.degree_a, row.degree_b[i]);
            }
        }
    }
    free(rank);
    return DISR_OK;
}

disr_status disr_sketch(const disr_score_table *whole, disr_score_table *self, disr_error *error)
{
    disr_segments segments;
    disr_status status =
        disr_segments_init(&segments, whole->table, DISR_SEGMENT_WIDTH / DISR_SKETCH_DELTA, error);
    if (status == DISR_OK && whole->pairs != NULL) {
        self->pairs = disr_allocate(3 * segments.coarse->count, sizeof *self->pairs);
        status = self->pairs != NULL ? DISR_OK : DISR_NO_MEMORY(error);
        if (status == DISR_OK) {
            disr_segments_fold(&segments, 3, whole->pairs, self->pairs);
        }
    }
    self->table = segments.coarse;
    segments.coarse = NULL;
    disr_segments_release(&segments);
    return status;
}

disr_status disr_products_new(const disr_distribution *distribution, disr_products **products,
                              disr_error *error)
{
    const disr_distribution_summary *summary = &distribution->summary;
    *products = NULL;
    if ((double)summary->max[0] * summary->max[1] > MAX_PRODUCT) {
        return DISR_OK;
    }
    disr_products *self = disr_allocate(1, sizeof *self);
    uint32_t *values = disr_allocate(summary->classes, sizeof *values);
    double *scratch =
        disr_allocate(summary->classes + distribution->layer[1]->count, sizeof *scratch);
    disr_status status = self != NULL && values != NULL && scratch != NULL
                             ? tabulate(&self->whole, distribution, values, scratch, error)
                             : DISR_NO_MEMORY(error);
    free(values);
    free(scratch);
    if (status == DISR_OK) {
        status = disr_sketch(&self->whole, &self->sketch, error);
    }
    if (status != DISR_OK) {
        disr_products_free(self);
        return status;
    }
    *products = self;
    return DISR_OK;
}

void disr_products_free(disr_products *products)
{
    if (products != NULL) {
        disr_layer_free(products->whole.table);
        disr_layer_free(products->sketch.table);
        free(products->whole.pairs);
        free(products->sketch.pairs);
        free(products);
    }
}
