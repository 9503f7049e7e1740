#include "network/grid.h"

#include "base/error.h"
#include "base/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

disr_status disr_grid_new(const disr_blocking *blocking, const size_t degrees[2],
                          const double *const degree[2], size_t capacity, disr_grid **grid,
                          disr_error *error)
{
    disr_grid *self = *grid = disr_allocate(1, sizeof *self);
    DISR_CHECK_MEMORY(self, error);
    disr_polynomial *terms = &self->terms;
    terms->row_start = disr_allocate(degrees[0] + 1, sizeof *terms->row_start);
    terms->column = disr_allocate(capacity, sizeof *terms->column);
    terms->weight = disr_allocate(capacity + degrees[0] + degrees[1], sizeof *terms->weight);
    if (terms->row_start == NULL || terms->column == NULL || terms->weight == NULL) {
        disr_grid_free(self);
        *grid = NULL;
        return DISR_NO_MEMORY(error);
    }
    self->kernels = blocking->kernels;
    for (int x = 0; x < 2; x++) {
        const double mean = blocking->distribution->summary.mean[x];
        terms->inverse_mean[x] = mean > 0 ? 1 / mean : 0;
        terms->degrees[x] = degrees[x];
        terms->degree[x] = terms->weight + capacity + (x == 0 ? 0 : degrees[0]);
        memcpy(terms->degree[x], degree[x], degrees[x] * sizeof *degree[x]);
    }
    return DISR_OK;
}

void disr_grid_add(disr_grid *grid, size_t a, size_t b, double weight)
{
    grid->terms.row_start[a + 1]++;
    grid->terms.column[grid->count] = (uint32_t)b;
    grid->terms.weight[grid->count++] = weight;
}

/* A node's degree need not be whole. */
static int is_two(double degree)
{
    return fabs(degree - 2) < 0.5;
}

void disr_grid_finish(disr_grid *grid)
{
    disr_polynomial *terms = &grid->terms;
    double squares = 0;
    double cubes = 0;
    double relays = 0, chained = 0;
    for (size_t a = 0; a < terms->degrees[0]; a++) {
        terms->row_start[a + 1] += terms->row_start[a];
        for (size_t i = terms->row_start[a]; i < terms->row_start[a + 1]; i++) {
            const double k[2] = {terms->degree[0][a], terms->degree[1][terms->column[i]]};
            const double weight = terms->weight[i];
            const double degree = k[0] + k[1];
            for (int x = 0; x < 2; x++) {
                const double e = weight * k[x] * terms->inverse_mean[x];
                grid->u[x] += e;
                grid->branching[x][x] += e * (k[x] - 1);
                grid->branching[x][1 - x] += e * k[1 - x];
            }
            if (degree > 1.5) {
                relays += weight;
                chained += is_two(k[0]) || is_two(k[1]) || is_two(degree) ? weight : 0;
            }
            grid->unblocked += weight;
            grid->links += weight * degree;
            squares += weight * degree * degree;
            cubes += weight * degree * degree * degree;
            grid->max_degree = fmax(grid->max_degree, degree);
        }
    }
    grid->unchained = relays > 0 ? 1 - chained / relays : 1;
    grid->hub_degree = squares > 0 ? fmax(1, cubes / squares) : 1;
    for (int x = 0; x < 2; x++) {
        grid->u[x] = fmin(1, fmax(0, grid->u[x]));
    }
}

disr_status disr_grid_from_classes(const disr_blocking *blocking, disr_grid **grid,
                                   disr_error *error)
{
    const disr_distribution *distribution = blocking->summed;
    const size_t classes = distribution->summary.classes;
    const size_t degrees[2] = {distribution->layer[0]->count, distribution->layer[1]->count};
    const double *const degree[2] = {distribution->layer[0]->degree,
                                     distribution->layer[1]->degree};
    *grid = NULL;
    if (classes > DISR_MAX_LISTED_CLASSES) {
        return DISR_BAD_INPUT(error,
                              "%zu classes are over the %d that can be solved one by one; "
                              "compress them, or lower kmax",
                              classes, DISR_MAX_LISTED_CLASSES);
    }
    double *scratch = disr_allocate(degrees[1], sizeof *scratch);
    DISR_CHECK_MEMORY(scratch, error);
    const disr_status status = disr_grid_new(blocking, degrees, degree, classes, grid, error);
    if (status == DISR_OK) {
        for (size_t a = 0; a < degrees[0]; a++) {
            const disr_class_row row = disr_blocking_row(blocking, a, scratch);
            for (size_t i = 0; i < row.count; i++) {
                if (row.probability[i] != 0) {
                    disr_grid_add(*grid, a, row.column[i], row.probability[i]);
                }
            }
        }
        disr_grid_finish(*grid);
    }
    free(scratch);
    return status;
}

void disr_grid_free(disr_grid *grid)
{
    if (grid != NULL) {
        free(grid->terms.row_start);
        free(grid->terms.column);
        free(grid->terms.weight);
        free(grid);
    }
}
