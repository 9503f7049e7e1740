/* G_A, G_B and G_0 at many points, one point in each lane. Part of variant.c.
 *
 * Powers are tabulated for each degree, so the sum over the classes is a small matrix product. */
#ifndef DISR_KERNELS_GENERATING_LOOPS_H
#define DISR_KERNELS_GENERATING_LOOPS_H

#include "kernels/kernels.h"
#include "kernels/lanes.h"

/* One layer's z and z - gap. */
typedef struct {
    lanes z, log_z;
    lanes gap, log_ratio;
} interval;

/* z^k and its derivative k z^(k-1), and how far each drops from z to z - gap. */
typedef struct {
    lanes power, power_drop;
    lanes slope, slope_drop;
} monomial;

/* Where a monomial's members lie in the table for layer B. */
enum {
    POWER = 0,
    POWER_DROP = LANES,
    SLOPE = 2 * LANES,
    SLOPE_DROP = 3 * LANES,
    ENTRY_SIZE = 4 * LANES
};

LANE_FUNCTION interval interval_at(const double *deficits, const double *gaps)
{
    const double nearly_one = 1 - 0x1p-52; /* keeps the logarithms finite */
    const lanes deficit = at_most(load(deficits), nearly_one);
    const lanes z = 1.0 - deficit;
    const lanes relative_gap = at_most(load(gaps) / z, nearly_one);
    return (interval){z, log_one_minus(deficit), relative_gap * z, log_one_minus(relative_gap)};
}

/* z^(k-1), and its relative drop, for each degree k. Two short loops overlap their iterations
 * better than one long one. */
LANE_FUNCTION void find_powers(const interval *at, size_t count, const double *degree,
                               double *table)
{
    for (size_t i = 0; i < count; i++) {
        store(table + i * ENTRY_SIZE + POWER, exponential((degree[i] - 1) * at->log_z));
    }
    for (size_t i = 0; i < count; i++) {
        store(table + i * ENTRY_SIZE + POWER_DROP, one_minus_exp((degree[i] - 1) * at->log_ratio));
    }
}

LANE_FUNCTION monomial monomial_on(const interval *at, double k, const double *entry)
{
    if (k == 0) {
        return (monomial){all(1), all(0), all(0), all(0)};
    }
    if (k == 1) {
        return (monomial){at->z, at->gap, all(1), all(0)};
    }
    const lanes upper = load(entry + POWER);
    const lanes drop = upper * load(entry + POWER_DROP);
    return (monomial){upper * at->z, drop * at->z + (upper - drop) * at->gap, k * upper, k * drop};
}

LANE_FUNCTION monomial sum_row(const disr_polynomial *polynomial, size_t a, const double *table)
{
    monomial sum = {{0}, {0}, {0}, {0}};
    for (size_t i = polynomial->row_start[a]; i < polynomial->row_start[a + 1]; i++) {
        const double weight = polynomial->weight[i];
        const double *entry = table + (size_t)polynomial->column[i] * ENTRY_SIZE;
        sum.power += weight * load(entry + POWER);
        sum.power_drop += weight * load(entry + POWER_DROP);
        sum.slope += weight * load(entry + SLOPE);
        sum.slope_drop += weight * load(entry + SLOPE_DROP);
    }
    return sum;
}

static void generating(const disr_polynomial *polynomial, size_t count, const disr_points *points,
                       double *scratch)
{
    const double scale[DISR_G_COUNT] = {polynomial->inverse_mean[0], polynomial->inverse_mean[1],
                                        1};
    double *of_a = scratch + polynomial->degrees[1] * ENTRY_SIZE;
    for (size_t i = 0; i < count; i += LANES) {
        const interval in_a = interval_at(points->deficit[0] + i, points->gap[0] + i);
        const interval in_b = interval_at(points->deficit[1] + i, points->gap[1] + i);
        find_powers(&in_a, polynomial->degrees[0], polynomial->degree[0], of_a);
        find_powers(&in_b, polynomial->degrees[1], polynomial->degree[1], scratch);
        for (size_t b = 0; b < polynomial->degrees[1]; b++) {
            double *entry = scratch + b * ENTRY_SIZE;
            const monomial term = monomial_on(&in_b, polynomial->degree[1][b], entry);
            store(entry + POWER, term.power);
            store(entry + POWER_DROP, term.power_drop);
            store(entry + SLOPE, term.slope);
            store(entry + SLOPE_DROP, term.slope_drop);
        }
        lanes value[DISR_G_COUNT] = {{0}};
        lanes drop[DISR_G_COUNT] = {{0}};
        for (size_t row = 0; row < polynomial->degrees[0]; row++) {
            const monomial a =
                monomial_on(&in_a, polynomial->degree[0][row], of_a + row * ENTRY_SIZE);
            const monomial b = sum_row(polynomial, row, scratch);
            value[DISR_G_A] += a.slope * b.power;
            value[DISR_G_B] += a.power * b.slope;
            value[DISR_G_0] += a.power * b.power;
            /* u v - u' v' = (u - u') v + u' (v - v') */
            drop[DISR_G_A] += a.slope_drop * b.power + (a.slope - a.slope_drop) * b.power_drop;
            drop[DISR_G_B] += a.power_drop * b.slope + (a.power - a.power_drop) * b.slope_drop;
            drop[DISR_G_0] += a.power_drop * b.power + (a.power - a.power_drop) * b.power_drop;
        }
        for (int g = 0; g < DISR_G_COUNT; g++) {
            store(points->value[g] + i, scale[g] * value[g]);
            store(points->drop[g] + i, scale[g] * drop[g]);
        }
    }
}

#endif
