/* The generating functions and their derivatives, one point in each lane. Part of variant.c. */
#ifndef DISR_KERNELS_SLOPE_LOOPS_H
#define DISR_KERNELS_SLOPE_LOOPS_H

#include "kernels/kernels.h"
#include "kernels/lanes.h"

/* z^k and its first two derivatives. */
typedef struct {
    lanes power, first, second;
} derivatives;

LANE_FUNCTION derivatives derivatives_at(lanes z, lanes log_z, double k)
{
    if (k == 0 || k == 1) {
        return (derivatives){k == 0 ? all(1) : z, all(k), all(0)};
    }
    const lanes lowest = exponential((k - 2) * log_z);
    return (derivatives){lowest * z * z, k * lowest * z, k * (k - 1) * lowest};
}

static void slopes(const disr_polynomial *polynomial, size_t count, const disr_points *points,
                   double *scratch)
{
    enum {
        OF_FIRST = LANES,
        OF_SECOND = 2 * LANES,
        STRIDE = 3 * LANES
    };
    const double *scale = polynomial->inverse_mean;
    for (size_t i = 0; i < count; i += LANES) {
        lanes z[2], log_z[2];
        for (int x = 0; x < 2; x++) {
            const lanes deficit = at_most(load(points->deficit[x] + i), 1 - 0x1p-52);
            z[x] = 1.0 - deficit;
            log_z[x] = log_one_minus(deficit);
        }
        for (size_t b = 0; b < polynomial->degrees[1]; b++) {
            const derivatives term = derivatives_at(z[1], log_z[1], polynomial->degree[1][b]);
            store(scratch + b * STRIDE, term.power);
            store(scratch + b * STRIDE + OF_FIRST, term.first);
            store(scratch + b * STRIDE + OF_SECOND, term.second);
        }
        lanes plain = {0}, by_a = {0}, by_b = {0}, by_aa = {0}, by_ab = {0}, by_bb = {0};
        for (size_t row = 0; row < polynomial->degrees[0]; row++) {
            const derivatives a = derivatives_at(z[0], log_z[0], polynomial->degree[0][row]);
            derivatives b = {{0}, {0}, {0}};
            for (size_t term = polynomial->row_start[row]; term < polynomial->row_start[row + 1];
                 term++) {
                const double weight = polynomial->weight[term];
                const double *entry = scratch + (size_t)polynomial->column[term] * STRIDE;
                b.power += weight * load(entry);
                b.first += weight * load(entry + OF_FIRST);
                b.second += weight * load(entry + OF_SECOND);
            }
            plain += a.power * b.power;
            by_a += a.first * b.power;
            by_b += a.power * b.first;
            by_aa += a.second * b.power;
            by_ab += a.first * b.first;
            by_bb += a.power * b.second;
        }
        store(points->value[DISR_G_0] + i, plain);
        store(points->value[DISR_G_A] + i, scale[0] * by_a);
        store(points->value[DISR_G_B] + i, scale[1] * by_b);
        store(points->slope[0][0] + i, scale[0] * by_aa);
        store(points->slope[0][1] + i, scale[0] * by_ab);
        store(points->slope[1][0] + i, scale[1] * by_ab);
        store(points->slope[1][1] + i, scale[1] * by_bb);
    }
}

static void decay(size_t count, double rate, const double *from, double *to)
{
    for (size_t i = 0; i < count; i += LANES) {
        store(to + i, exponential(-rate * load(from + i)));
    }
}

#endif
