#include "network/sampler.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

disr_status disr_sampler_reserve(disr_sampler *sampler, size_t count, disr_error *error)
{
    if (count <= sampler->capacity) {
        return DISR_OK;
    }
    disr_points *points = &sampler->points;
    double **arrays[] = {&points->deficit[0],  &points->deficit[1],  &points->gap[0],
                         &points->gap[1],      &points->value[0],    &points->value[1],
                         &points->value[2],    &points->drop[0],     &points->drop[1],
                         &points->drop[2],     &points->slope[0][0], &points->slope[0][1],
                         &points->slope[1][0], &points->slope[1][1]};
    const size_t array_count = sizeof arrays / sizeof *arrays;
    const size_t capacity = disr_padded(2 * count);
    const size_t scratch = (sampler->grid->terms.degrees[0] + sampler->grid->terms.degrees[1]) *
                           DISR_GENERATING_SCRATCH;
    double *storage =
        disr_allocate(scratch + array_count * capacity + DISR_MAX_LANES, sizeof *storage);
    if (storage == NULL) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t i = 0; i < array_count; i++) {
        double *moved = (double *)disr_aligned(storage) + scratch + i * capacity;
        if (sampler->capacity > 0) {
            memcpy(moved, *arrays[i], sampler->capacity * sizeof *moved);
        }
        *arrays[i] = moved;
    }
    free(sampler->scratch);
    sampler->scratch = storage;
    sampler->capacity = capacity;
    return DISR_OK;
}

void disr_sampler_release(disr_sampler *sampler)
{
    free(sampler->scratch);
    *sampler = (disr_sampler){.grid = sampler->grid};
}

void disr_sampler_run(disr_sampler *sampler, size_t count)
{
    const disr_grid *grid = sampler->grid;
    DISR_KERNEL(grid->kernels, disr_generating)
    (&grid->terms, count, &sampler->points, disr_aligned(sampler->scratch));
}

void disr_sampler_run_slopes(disr_sampler *sampler, size_t count)
{
    const disr_grid *grid = sampler->grid;
    DISR_KERNEL(grid->kernels, disr_generating_slopes)
    (&grid->terms, count, &sampler->points, disr_aligned(sampler->scratch));
}

void disr_sampler_drop_from_one(disr_sampler *sampler, const double deficit[2],
                                double drop[DISR_G_COUNT])
{
    for (int x = 0; x < 2; x++) {
        sampler->points.deficit[x][0] = 0;
        sampler->points.gap[x][0] = deficit[x];
    }
    disr_sampler_run(sampler, 1);
    for (int g = 0; g < DISR_G_COUNT; g++) {
        drop[g] = sampler->points.drop[g][0];
    }
}
