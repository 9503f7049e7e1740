#include "network/evaluator.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

disr_status disr_evaluator_reserve(disr_evaluator *evaluator, size_t count, disr_error *error)
{
    if (count <= evaluator->capacity) {
        return DISR_OK;
    }
    disr_points *points = &evaluator->points;
    double **arrays[] = {&points->one_minus_z[0], &points->one_minus_z[1], &points->dz[0],
                         &points->dz[1],          &points->value[0],       &points->value[1],
                         &points->value[2],       &points->dG[0],          &points->dG[1],
                         &points->dG[2],          &points->slope[0][0],    &points->slope[0][1],
                         &points->slope[1][0],    &points->slope[1][1]};
    const size_t array_count = sizeof arrays / sizeof *arrays;
    const size_t capacity = disr_padded(2 * count);
    const size_t scratch = (evaluator->grid->terms.degrees[0] + evaluator->grid->terms.degrees[1]) *
                           DISR_GENERATING_SCRATCH;
    double *storage =
        disr_allocate(scratch + array_count * capacity + DISR_MAX_LANES, sizeof *storage);
    DISR_CHECK_MEMORY(storage, error);
    for (size_t i = 0; i < array_count; i++) {
        double *moved = (double *)disr_aligned(storage) + scratch + i * capacity;
        if (evaluator->capacity > 0) {
            memcpy(moved, *arrays[i], evaluator->capacity * sizeof *moved);
        }
        *arrays[i] = moved;
    }
    free(evaluator->scratch);
    evaluator->scratch = storage;
    evaluator->capacity = capacity;
    return DISR_OK;
}

void disr_evaluator_release(disr_evaluator *evaluator)
{
    free(evaluator->scratch);
    *evaluator = (disr_evaluator){.grid = evaluator->grid};
}

void disr_evaluate(disr_evaluator *evaluator, size_t count)
{
    const disr_grid *grid = evaluator->grid;
    DISR_KERNEL(grid->kernels, disr_generating)
    (&grid->terms, count, &evaluator->points, disr_aligned(evaluator->scratch));
}

void disr_evaluate_slopes(disr_evaluator *evaluator, size_t count)
{
    const disr_grid *grid = evaluator->grid;
    DISR_KERNEL(grid->kernels, disr_generating_slopes)
    (&grid->terms, count, &evaluator->points, disr_aligned(evaluator->scratch));
}

void disr_evaluate_from_one(disr_evaluator *evaluator, const double one_minus_z[2],
                            double dG[DISR_G_COUNT])
{
    for (int x = 0; x < 2; x++) {
        evaluator->points.one_minus_z[x][0] = 0;
        evaluator->points.dz[x][0] = one_minus_z[x];
    }
    disr_evaluate(evaluator, 1);
    for (int g = 0; g < DISR_G_COUNT; g++) {
        dG[g] = evaluator->points.dG[g][0];
    }
}
