#include "network/products.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/classes.h"

#include <math.h>
#include <stdlib.h>

static const double MAX_PRODUCT = 1 << 17;

/* Chebyshev points on panels of this width in ln K interpolate b to rounding for |δ| up to 5. */
static const double PANEL_WIDTH = 0.25;
enum {
    PANEL_POINTS = 16
};

/* `scratch` has room for every class and then a row. */
static disr_status tabulate(disr_products *self, const disr_distribution *distribution,
                            uint32_t *values, double *scratch, disr_error *error)
{
    double *row_scratch = scratch + distribution->summary.classes;
    size_t count = 0;
    for (size_t a = 0; a < distribution->layer[0]->count; a++) {
        const disr_row row = disr_distribution_row(distribution, a, row_scratch);
        for (size_t i = 0; i < row.count; i++) {
            values[count] = (uint32_t)(row.degree_a * row.degree_b[i]);
            scratch[count++] = row.probability[i];
        }
    }
    DISR_TRY(disr_layer_from_table(count, values, scratch, &self->table, error));
    self->pairs = disr_allocate(self->table->count, sizeof *self->pairs);
    if (self->pairs == NULL) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t a = 0; a < distribution->layer[0]->count; a++) {
        const disr_row row = disr_distribution_row(distribution, a, row_scratch);
        for (size_t i = 0; i < row.count; i++) {
            if (row.probability[i] > 0) {
                const size_t at = disr_layer_rank(self->table, row.degree_a * row.degree_b[i]);
                const double share = row.probability[i] / self->table->probability[at];
                self->pairs[at][0] += share * row.degree_a * (row.degree_a - 1);
                self->pairs[at][1] += share * row.degree_b[i] * (row.degree_b[i] - 1);
            }
        }
    }
    return DISR_OK;
}

/* Replaces entries `first` to `end` by Chebyshev points with the same Chebyshev moments. */
static void fold_panel(disr_products *self, size_t first, size_t end)
{
    const disr_layer *table = self->table;
    const double middle = (table->log_degree[end - 1] + table->log_degree[first]) / 2;
    const double radius = table->log_degree[end - 1] - middle;
    double moment[PANEL_POINTS] = {0};
    for (size_t i = first; i < end; i++) {
        const double x = (table->log_degree[i] - middle) / radius;
        double previous = x;
        double current = 1;
        for (int order = 0; order < PANEL_POINTS; order++) {
            const double next = 2 * x * current - previous;
            moment[order] += table->probability[i] * current;
            previous = current;
            current = next;
        }
    }
    for (int point = 0; point < PANEL_POINTS; point++) {
        const double angle = M_PI * (point + 0.5) / PANEL_POINTS;
        double weight = moment[0];
        for (int order = 1; order < PANEL_POINTS; order++) {
            weight += 2 * moment[order] * cos(order * angle);
        }
        self->sketch_log[self->sketch_count] = middle + radius * cos(angle);
        self->sketch_weight[self->sketch_count++] = weight / PANEL_POINTS;
    }
}

static disr_status sketch(disr_products *self, disr_error *error)
{
    const disr_layer *table = self->table;
    self->sketch_log = disr_allocate(2 * table->count, sizeof *self->sketch_log);
    if (self->sketch_log == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self->sketch_weight = self->sketch_log + table->count;
    for (size_t first = table->degree[0] == 0; first < table->count;) {
        const size_t end = disr_layer_rank(table, table->degree[first] * exp(PANEL_WIDTH));
        if (end - first > PANEL_POINTS) {
            fold_panel(self, first, end);
            first = end;
        } else {
            self->sketch_log[self->sketch_count] = table->log_degree[first];
            self->sketch_weight[self->sketch_count++] = table->probability[first++];
        }
    }
    return DISR_OK;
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
                             ? tabulate(self, distribution, values, scratch, error)
                             : DISR_NO_MEMORY(error);
    free(values);
    free(scratch);
    if (status == DISR_OK) {
        status = sketch(self, error);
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
        disr_layer_free(products->table);
        free(products->pairs);
        free(products->sketch_log);
        free(products);
    }
}
