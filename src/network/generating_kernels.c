/* Powers are tabulated for each degree, so the sum over the classes is a small matrix product. */
#include "network/generating_kernels.h"

#include "kernels/lanes.h"

/* One layer's z and z - dz. */
typedef struct {
    lanes z, log_z;
    lanes dz, log_ratio;
} interval;

/* z^k and its derivative k z^(k-1), and by how much each is less at z - dz. */
typedef struct {
    lanes power, d_power;
    lanes slope, d_slope;
} monomial;

/* Where a monomial's members lie in the table for layer B. */
enum {
    POWER = 0,
    D_POWER = LANES,
    SLOPE = 2 * LANES,
    D_SLOPE = 3 * LANES,
    ENTRY_SIZE = 4 * LANES
};

LANE_FUNCTION interval interval_at(const double *one_minus_z, const double *dz)
{
    const double nearly_one = 1 - 0x1p-52; /* keeps the logarithms finite */
    const lanes complement = at_most(load(one_minus_z), nearly_one);
    const lanes z = 1.0 - complement;
    const lanes relative_dz = at_most(load(dz) / z, nearly_one);
    return (interval){z, log_one_minus(complement), relative_dz * z, log_one_minus(relative_dz)};
}

/* z^(k-1), and its relative difference, for each degree k. Two short loops overlap their iterations
 * better than one long one. */
LANE_FUNCTION void find_powers(const interval *at, size_t count, const double *degree,
                               double *table)
{
    for (size_t i = 0; i < count; i++) {
        store(table + i * ENTRY_SIZE + POWER, exponential((degree[i] - 1) * at->log_z));
    }
    for (size_t i = 0; i < count; i++) {
        store(table + i * ENTRY_SIZE + D_POWER, one_minus_exp((degree[i] - 1) * at->log_ratio));
    }
}

LANE_FUNCTION monomial monomial_on(const interval *at, double k, const double *entry)
{
    if (k == 0) {
        return (monomial){all(1), all(0), all(0), all(0)};
    }
    if (k == 1) {
        return (monomial){at->z, at->dz, all(1), all(0)};
    }
    const lanes upper = load(entry + POWER);
    const lanes fall = upper * load(entry + D_POWER);
    return (monomial){upper * at->z, fall * at->z + (upper - fall) * at->dz, k * upper, k * fall};
}

LANE_FUNCTION monomial sum_row(const disr_polynomial *polynomial, size_t a, const double *table)
{
    monomial sum = {{0}, {0}, {0}, {0}};
    for (size_t i = polynomial->row_start[a]; i < polynomial->row_start[a + 1]; i++) {
        const double weight = polynomial->weight[i];
        const double *entry = table + (size_t)polynomial->column[i] * ENTRY_SIZE;
        sum.power += weight * load(entry + POWER);
        sum.d_power += weight * load(entry + D_POWER);
        sum.slope += weight * load(entry + SLOPE);
        sum.d_slope += weight * load(entry + D_SLOPE);
    }
    return sum;
}

void DISR_VARIANT(disr_generating)(const disr_polynomial *polynomial, size_t count,
                                   const disr_points *points, double *scratch)
{
    const double scale[DISR_G_COUNT] = {polynomial->inverse_mean[0], polynomial->inverse_mean[1],
                                        1};
    double *of_a = scratch + polynomial->degrees[1] * ENTRY_SIZE;
    for (size_t i = 0; i < count; i += LANES) {
        const interval in_a = interval_at(points->one_minus_z[0] + i, points->dz[0] + i);
        const interval in_b = interval_at(points->one_minus_z[1] + i, points->dz[1] + i);
        find_powers(&in_a, polynomial->degrees[0], polynomial->degree[0], of_a);
        find_powers(&in_b, polynomial->degrees[1], polynomial->degree[1], scratch);
        for (size_t b = 0; b < polynomial->degrees[1]; b++) {
            double *entry = scratch + b * ENTRY_SIZE;
            const monomial term = monomial_on(&in_b, polynomial->degree[1][b], entry);
            store(entry + POWER, term.power);
            store(entry + D_POWER, term.d_power);
            store(entry + SLOPE, term.slope);
            store(entry + D_SLOPE, term.d_slope);
        }
        lanes value[DISR_G_COUNT] = {{0}};
        lanes dG[DISR_G_COUNT] = {{0}};
        for (size_t row = 0; row < polynomial->degrees[0]; row++) {
            const monomial a =
                monomial_on(&in_a, polynomial->degree[0][row], of_a + row * ENTRY_SIZE);
            const monomial b = sum_row(polynomial, row, scratch);
            value[DISR_G_A] += a.slope * b.power;
            value[DISR_G_B] += a.power * b.slope;
            value[DISR_G_0] += a.power * b.power;
            /* u v - u' v' = (u - u') v + u' (v - v') */
            dG[DISR_G_A] += a.d_slope * b.power + (a.slope - a.d_slope) * b.d_power;
            dG[DISR_G_B] += a.d_power * b.slope + (a.power - a.d_power) * b.d_slope;
            dG[DISR_G_0] += a.d_power * b.power + (a.power - a.d_power) * b.d_power;
        }
        for (int g = 0; g < DISR_G_COUNT; g++) {
            store(points->value[g] + i, scale[g] * value[g]);
            store(points->dG[g] + i, scale[g] * dG[g]);
        }
    }
}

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

void DISR_VARIANT(disr_generating_slopes)(const disr_polynomial *polynomial, size_t count,
                                          const disr_points *points, double *scratch)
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
            const lanes one_minus_z = at_most(load(points->one_minus_z[x] + i), 1 - 0x1p-52);
            z[x] = 1.0 - one_minus_z;
            log_z[x] = log_one_minus(one_minus_z);
        }
        for (size_t b = 0; b < polynomial->degrees[1]; b++) {
            const derivatives term = derivatives_at(z[1], log_z[1], polynomial->degree[1][b]);
            store(scratch + b * STRIDE, term.power);
            store(scratch + b * STRIDE + OF_FIRST, term.first);
            store(scratch + b * STRIDE + OF_SECOND, term.second);
        }
        lanes G_0 = {0}, by_a = {0}, by_b = {0}, by_aa = {0}, by_ab = {0}, by_bb = {0};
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
            G_0 += a.power * b.power;
            by_a += a.first * b.power;
            by_b += a.power * b.first;
            by_aa += a.second * b.power;
            by_ab += a.first * b.first;
            by_bb += a.power * b.second;
        }
        store(points->value[DISR_G_0] + i, G_0);
        store(points->value[DISR_G_A] + i, scale[0] * by_a);
        store(points->value[DISR_G_B] + i, scale[1] * by_b);
        store(points->slope[0][0] + i, scale[0] * by_aa);
        store(points->slope[0][1] + i, scale[0] * by_ab);
        store(points->slope[1][0] + i, scale[1] * by_ab);
        store(points->slope[1][1] + i, scale[1] * by_bb);
    }
}
