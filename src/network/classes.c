#include "network/classes.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

disr_status disr_distribution_list(disr_distribution *self, const disr_class *entries, size_t count,
                                   disr_error *error)
{
    const disr_layer *b = self->layer[1];
    self->row_start = disr_allocate(self->layer[0]->count + 1, sizeof *self->row_start);
    self->every_column = disr_allocate(b->count, sizeof *self->every_column);
    self->column = disr_allocate(count, sizeof *self->column);
    self->degree_b = disr_allocate(3 * count, sizeof *self->degree_b);
    DISR_CHECK_MEMORY(self->row_start && self->every_column && self->column && self->degree_b,
                      error);
    self->log_degree_b = self->degree_b + count;
    self->probability = self->degree_b + 2 * count;
    for (size_t i = 0; i < count; i++) {
        self->row_start[entries[i].a + 1]++;
        self->column[i] = entries[i].b;
        self->degree_b[i] = b->degree[entries[i].b];
        self->log_degree_b[i] = b->log_degree[entries[i].b];
        self->probability[i] = entries[i].probability;
    }
    for (size_t a = 0; a < self->layer[0]->count; a++) {
        self->row_start[a + 1] += self->row_start[a];
    }
    for (uint32_t i = 0; i < b->count; i++) {
        self->every_column[i] = i;
    }
    return DISR_OK;
}

disr_class_row disr_distribution_row(const disr_distribution *distribution, size_t a,
                                     double *scratch)
{
    const disr_layer *layer_a = distribution->layer[0];
    const disr_layer *layer_b = distribution->layer[1];
    const size_t start = distribution->row_start[a];
    disr_class_row row = {
        .count = distribution->row_start[a + 1] - start,
        .degree_a = layer_a->degree[a],
        .log_degree_a = layer_a->log_degree[a],
        .column = distribution->column + start,
        .degree_b = distribution->degree_b + start,
        .log_degree_b = distribution->log_degree_b + start,
        .probability = distribution->probability + start,
    };
    if (distribution->independent_share > 0) {
        const double factor = distribution->independent_share * layer_a->probability[a];
        for (size_t b = 0; b < layer_b->count; b++) {
            scratch[b] = factor * layer_b->probability[b];
        }
        for (size_t i = 0; i < row.count; i++) {
            scratch[row.column[i]] += row.probability[i];
        }
        const size_t first = a == 0 ? distribution->absent : 0;
        row.count = layer_b->count - first;
        row.column = distribution->every_column + first;
        row.degree_b = layer_b->degree + first;
        row.log_degree_b = layer_b->log_degree + first;
        row.probability =
            first > 0 ? memmove(scratch, scratch + first, row.count * sizeof *scratch) : scratch;
    }
    return row;
}

static size_t row_of_entry(const disr_distribution *self, size_t index)
{
    size_t low = 0;
    for (size_t high = self->layer[0]->count; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        if (self->row_start[middle] <= index) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return low;
}

static int by_column(const void *left, const void *right)
{
    const uint32_t first = *(const uint32_t *)left, second = *(const uint32_t *)right;
    return (first > second) - (first < second);
}

/* The listed entry of a class, or SIZE_MAX. */
static size_t find_entry(const disr_distribution *self, size_t a, size_t b)
{
    const size_t start = self->row_start[a];
    const uint32_t *listed = bsearch(&(uint32_t){(uint32_t)b}, self->column + start,
                                     self->row_start[a + 1] - start, sizeof *listed, by_column);
    return listed != NULL ? (size_t)(listed - self->column) : SIZE_MAX;
}

size_t disr_distribution_find(const disr_distribution *distribution, double degree_a,
                              double degree_b)
{
    const disr_layer *layer_a = distribution->layer[0];
    const disr_layer *layer_b = distribution->layer[1];
    const size_t a = disr_layer_rank(layer_a, degree_a), b = disr_layer_rank(layer_b, degree_b);
    if (a == layer_a->count || layer_a->degree[a] != degree_a || b == layer_b->count ||
        layer_b->degree[b] != degree_b || a + b < distribution->absent) {
        return SIZE_MAX;
    }
    return distribution->independent_share > 0 ? a * layer_b->count + b - distribution->absent
                                               : find_entry(distribution, a, b);
}

disr_status disr_distribution_class(const disr_distribution *distribution, size_t index,
                                    uint32_t *degree_a, uint32_t *degree_b, double *probability,
                                    disr_error *error)
{
    const disr_layer *layer_a = distribution->layer[0];
    const disr_layer *layer_b = distribution->layer[1];
    if (index >= distribution->summary.classes) {
        return DISR_BAD_INPUT(error, "there is no class %zu; they run from 0 to %zu", index,
                              distribution->summary.classes - 1);
    }
    const int full = distribution->independent_share > 0;
    index += distribution->absent;
    const size_t a = full ? index / layer_b->count : row_of_entry(distribution, index);
    const size_t b = full ? index % layer_b->count : distribution->column[index];
    *degree_a = (uint32_t)layer_a->degree[a];
    *degree_b = (uint32_t)layer_b->degree[b];
    *probability =
        distribution->independent_share * layer_a->probability[a] * layer_b->probability[b];
    const size_t entry = find_entry(distribution, a, b);
    *probability += entry != SIZE_MAX ? distribution->probability[entry] : 0;
    return DISR_OK;
}
