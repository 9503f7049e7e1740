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

void DISR_VARIANT(disr_combine_rows)(size_t count, const double *weight, const uint32_t *column,
                                     const double *table, size_t width, double *sum)
{
    enum {
        REGISTERS = DISR_MAX_LANES / LANES
    };
    for (size_t start = 0; start < width; start += DISR_MAX_LANES) {
        lanes part[REGISTERS] = {{0}};
        for (size_t i = 0; i < count; i++) {
            const double *row = table + column[i] * width + start;
            for (size_t r = 0; r < REGISTERS; r++) {
                part[r] += weight[i] * load(row + r * LANES);
            }
        }
        memcpy(sum + start, part, sizeof part);
    }
}
