#include "read/degrees/rows.h"

#include "base/memory.h"

#include <math.h>
#include <stdlib.h>

disr_status disr_degree_rows_add(disr_degree_rows *self, const double degrees[2], double weight,
                                 disr_error *error)
{
    for (size_t x = 0; x < self->layers; x++) {
        if (!(degrees[x] >= 0 && degrees[x] <= DISR_MAX_DEGREE) ||
            degrees[x] != floor(degrees[x])) {
            return DISR_BAD_INPUT(error,
                                  "a degree is %.15g; it must be a whole number from 0 to %d, so "
                                  "correct it, or choose other columns with --columns",
                                  degrees[x], DISR_MAX_DEGREE);
        }
        uint32_t *list =
            disr_reserve(self->degrees[x], &self->capacity[x], self->count + 1, sizeof *list);
        if (list == NULL) {
            return DISR_NO_MEMORY(error);
        }
        list[self->count] = (uint32_t)degrees[x];
        self->degrees[x] = list;
    }
    if (weight < 0 || isinf(weight)) {
        return DISR_BAD_INPUT(
            error,
            "a weight is %g; give counts or probabilities, which are finite and not negative",
            weight);
    }
    if (!isnan(weight)) {
        double *weights =
            disr_reserve(self->weights, &self->capacity[2], self->count + 1, sizeof *weights);
        if (weights == NULL) {
            return DISR_NO_MEMORY(error);
        }
        weights[self->count] = weight;
        self->weights = weights;
    }
    self->count++;
    return DISR_OK;
}

void disr_degree_rows_release(disr_degree_rows *self)
{
    free(self->degrees[0]);
    free(self->degrees[1]);
    free(self->weights);
}
