#include "base/band.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/subnormals.h"

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

static const double TYPICAL_BISECTIONS = 20;

typedef struct {
    const disr_band *band;
    size_t span;     /* of a row, whose middle entry is on the diagonal */
    double *entries; /* row by row */
    double *upper;   /* the last `width` eliminated rows, right of the pivot and divided by it */
    double *row;
    double *from;
    double *to;
} workspace;

double disr_band_size(const disr_band *band)
{
    const double order = (double)band->order, width = (double)band->width;
    return (order + 1) * (2 * width + 1) + width * width + 2 * order;
}

double disr_band_multiplications(const disr_band *band)
{
    return TYPICAL_BISECTIONS * (double)band->order * (double)band->width * (double)band->width;
}

/* Columns that are a span apart share no row, so one product reads them all (Curtis, Powell and
 * Reid 1974). */
static disr_status load(const workspace *self, disr_operator multiply, void *context,
                        disr_error *error)
{
    const disr_band *band = self->band;
    for (size_t column = 0; column < self->span; column++) {
        for (size_t i = 0; i < band->order; i++) {
            self->from[i] = band->position[i] % self->span == column;
        }
        DISR_TRY(multiply(context, self->from, self->to, error));
        for (size_t i = 0; i < band->order; i++) {
            const size_t row = band->position[i];
            const size_t offset =
                (column + band->width + self->span - row % self->span) % self->span;
            self->entries[row * self->span + offset] = fmax(0, self->to[i]);
        }
    }
    return DISR_OK;
}

/* Off the diagonal it holds the entries of σI - A without their sign, and so only ever adds. */
static bool is_below(const workspace *self, double sigma)
{
    const size_t width = self->band->width;
    double *row = self->row;
    for (size_t i = 0; i < self->band->order; i++) {
        memcpy(row, self->entries + i * self->span, self->span * sizeof *row);
        for (size_t k = i < width ? width - i : 0; k < width; k++) {
            const double factor = row[k], *upper = self->upper + (i + k) % width * width;
            if (factor > 0) {
#pragma omp simd
                for (size_t j = 0; j < width; j++) {
                    row[k + 1 + j] += factor * upper[j];
                }
            }
        }
        const double pivot = sigma - row[width];
        if (!(pivot > 0)) {
            return false;
        }
        for (size_t j = 0; j < width; j++) {
            self->upper[i % width * width + j] = row[width + 1 + j] / pivot;
        }
    }
    return true;
}

/* The root lies between the least and the greatest sum of a row. */
static double bisect(const workspace *self, double precision, double slack)
{
    double low = INFINITY, high = 0;
    for (size_t i = 0; i < self->band->order; i++) {
        double sum = 0;
        for (size_t j = 0; j < self->span; j++) {
            sum += self->entries[i * self->span + j];
        }
        low = fmin(low, sum);
        high = fmax(high, sum);
    }
    while (high - low > fmax(precision * fmax(1, low) / 2, slack * fmax(low - 1, 1 - high))) {
        const double middle = high > 4 ? sqrt(fmax(1, low) * high) : (low + high) / 2;
        *(is_below(self, middle) ? &high : &low) = middle;
    }
    return (low + high) / 2;
}

disr_status disr_band_root(const disr_band *band, disr_operator multiply, void *context,
                           double precision, double slack, double *root, disr_error *error)
{
    double *storage = disr_allocate((size_t)disr_band_size(band), sizeof *storage), *rest = storage;
    DISR_CHECK_MEMORY(storage, error);
    workspace self = {.band = band, .span = 2 * band->width + 1};
    self.entries = disr_take(&rest, band->order * self.span);
    self.upper = disr_take(&rest, band->width * band->width);
    self.row = disr_take(&rest, self.span);
    self.from = disr_take(&rest, band->order);
    self.to = disr_take(&rest, band->order);
    const disr_status status = load(&self, multiply, context, error);
    if (status == DISR_OK) {
        const unsigned host = disr_subnormals_off();
        *root = bisect(&self, precision, slack);
        disr_subnormals_restore(host);
    }
    free(storage);
    return status;
}
