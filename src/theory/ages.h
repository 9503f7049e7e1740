/* Sums over a spreader's age d = 0, 1, 2…, at a cost that grows only with the logarithm of their
 * length. The terms are smooth and decay, so each doubling of the age takes one Gauss rule for the
 * whole numbers in it. */
#ifndef DISR_THEORY_AGES_H
#define DISR_THEORY_AGES_H

#include <disr/status.h>

#include <stddef.h>

enum {
    DISR_SINGLE_AGES = 16,    /* summed one by one */
    DISR_AGES_PER_PANEL = 10, /* sums any exponential to about 1e-13 */
    DISR_MAX_AGES = DISR_SINGLE_AGES + 60 * DISR_AGES_PER_PANEL
};

/* Start from {0}. It grows as longer sums are asked for. */
typedef struct {
    size_t count;
    double age[DISR_MAX_AGES];
    double weight[DISR_MAX_AGES];
} disr_ages;

/* *count is how many of the first ages sum everything up to `horizon`. */
disr_status disr_ages_cover(disr_ages *ages, double horizon, size_t *count, disr_error *error);

#endif
