#include "network/class_kernels.h"

#include "kernels/lanes.h"

LANE_FUNCTION lanes hazard(lanes log_hazard)
{
    return exponential(at_most(log_hazard, 10));
}

LANE_FUNCTION void add_moments(lanes kept, lanes rate, lanes sum[3])
{
    sum[0] += kept;
    sum[1] += kept * rate;
    sum[2] += kept * rate * rate;
}

void DISR_VARIANT(disr_survivors)(size_t count, double offset, double slope,
                                  const double *log_degree, const double *probability, double *kept,
                                  double sums[3])
{
    enum {
        BATCH = 32
    };
    lanes sum[3] = {{0}};
    size_t i = 0;
    while (i + LANES <= count) {
        /* Two short loops overlap their iterations better than one long one. */
        lanes hazards[BATCH];
        const size_t registers = (count - i) / LANES < BATCH ? (count - i) / LANES : BATCH;
        for (size_t r = 0; r < registers; r++) {
            hazards[r] = hazard(offset + slope * load(log_degree + i + r * LANES));
        }
        for (size_t r = 0; r < registers; r++, i += LANES) {
            const lanes part = load(probability + i) * exponential(-hazards[r]);
            store(kept + i, part);
            add_moments(part, hazards[r], sum);
        }
    }
    if (i < count) {
        lanes logs = {0};
        lanes part = {0};
        for (size_t lane = 0; i + lane < count; lane++) {
            logs[lane] = log_degree[i + lane];
            part[lane] = probability[i + lane];
        }
        const lanes last = hazard(offset + slope * logs);
        part *= exponential(-last);
        for (size_t lane = 0; i + lane < count; lane++) {
            kept[i + lane] = part[lane];
        }
        add_moments(part, last, sum);
    }
    for (int power = 0; power < 3; power++) {
        sums[power] += total(sum[power]);
    }
}

LANE_FUNCTION void add_row(double weight, const double *row, lanes *sum)
{
    for (size_t r = 0; r < DISR_MAX_LANES / LANES; r++) {
        sum[r] += weight * load(row + r * LANES);
    }
}

void DISR_VARIANT(disr_combine_rows)(size_t count, const double *weight, const uint32_t *column,
                                     const double *table, size_t width, double *sum)
{
    enum {
        REGISTERS = DISR_MAX_LANES / LANES,
        CHAINS = 8 / REGISTERS /* of additions, so that they need not wait in line */
    };
    for (size_t start = 0; start < width; start += DISR_MAX_LANES) {
        lanes part[CHAINS][REGISTERS] = {{{0}}};
        size_t i = 0;
        for (; i + CHAINS <= count; i += CHAINS) {
#pragma GCC unroll 8
            for (size_t chain = 0; chain < CHAINS; chain++) {
                add_row(weight[i + chain], table + column[i + chain] * width + start, part[chain]);
            }
        }
        for (; i < count; i++) {
            add_row(weight[i], table + column[i] * width + start, part[0]);
        }
#pragma GCC unroll 8
        for (size_t chain = 1; chain < CHAINS; chain++) {
            for (size_t r = 0; r < REGISTERS; r++) {
                part[0][r] += part[chain][r];
            }
        }
        for (size_t r = 0; r < REGISTERS; r++) {
            store(sum + start + r * LANES, part[0][r]);
        }
    }
}
