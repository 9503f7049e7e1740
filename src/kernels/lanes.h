/* Arithmetic on one register of doubles, in the vector extensions of GCC and Clang. */
#ifndef DISR_KERNELS_LANES_H
#define DISR_KERNELS_LANES_H

#include <stdint.h>
#include <string.h>

#ifndef LANES
#define LANES 2
#endif

#define LANE_FUNCTION static inline __attribute__((always_inline, unused))

typedef double lanes __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t lane_bits __attribute__((vector_size(LANES * sizeof(double))));

/* ln 2, split so that a whole multiple of the first part is exact. */
static const double LN2_HIGH = 0x1.62e42feep-1;
static const double LN2_LOW = 0x1.a39ef35793c76p-33;

LANE_FUNCTION lanes all(double value)
{
    return value - (lanes){0};
}

LANE_FUNCTION lanes load(const double *from)
{
    lanes value;
    memcpy(&value, from, sizeof value);
    return value;
}

LANE_FUNCTION void store(double *to, lanes value)
{
    memcpy(to, &value, sizeof value);
}

LANE_FUNCTION double total(lanes value)
{
    /* By halves, so that the additions need not wait in line. */
    typedef double pair __attribute__((vector_size(2 * sizeof(double))));
    pair parts[LANES / 2];
    memcpy(parts, &value, sizeof value);
    for (int half = LANES / 4; half > 0; half /= 2) {
        for (int i = 0; i < half; i++) {
            parts[i] += parts[i + half];
        }
    }
    return parts[0][0] + parts[0][1];
}

LANE_FUNCTION lanes choose(lane_bits condition, lanes yes, lanes no)
{
    return (lanes)((condition & (lane_bits)yes) | (~condition & (lane_bits)no));
}

LANE_FUNCTION lanes at_least(lanes value, double bound)
{
    return choose((lane_bits)(value < bound), all(bound), value);
}

LANE_FUNCTION lanes at_most(lanes value, double bound)
{
    return choose((lane_bits)(value > bound), all(bound), value);
}

LANE_FUNCTION lanes magnitude(lanes value)
{
    return (lanes)((lane_bits)value & (UINT64_MAX >> 1));
}

/* e^x = scale (1 + result), for x up to 700. The scale is 0 below e^-200, which is nothing beside
 * any tolerance, and keeps products away from the slow subnormal numbers. */
LANE_FUNCTION lanes split_exp(lanes x, lanes *scale)
{
    const double rounder = 0x1.8p52 + 1023; /* leaves the biased exponent in the low bits */
    const lane_bits visible = ~(lane_bits)(x < -200.0);
    x = (lanes)((lane_bits)x & visible);
    const lanes rounded = x * 0x1.71547652b82fep0 + rounder;
    const lanes n = rounded - rounder;
    *scale = (lanes)(((lane_bits)rounded << 52) & visible);

    /* Taylor's series for |r| ≤ ln 2/2, grouped so that the products need not wait in line. */
    const lanes r = x - n * LN2_HIGH - n * LN2_LOW;
    const lanes r2 = r * r;
    const lanes r4 = r2 * r2;
    const lanes low = (1. / 2 + r * (1. / 6)) + r2 * (1. / 24 + r * (1. / 120));
    const lanes middle = (1. / 720 + r * (1. / 5040)) + r2 * (1. / 40320 + r * (1. / 362880));
    const lanes high = (1. / 3628800 + r * (1. / 39916800)) + r2 * (1. / 479001600);
    return r + r2 * (low + r4 * (middle + r4 * high));
}

LANE_FUNCTION lanes exponential(lanes x)
{
    lanes scale;
    const lanes fraction = split_exp(x, &scale);
    return scale * fraction + scale;
}

/* 1 - e^x, with all its digits near x = 0. */
LANE_FUNCTION lanes one_minus_exp(lanes x)
{
    lanes scale;
    const lanes fraction = split_exp(x, &scale);
    return (1.0 - scale) - scale * fraction;
}

/* ln(1 - x) for x < 1, with all its digits near x = 0. */
LANE_FUNCTION lanes log_one_minus(lanes x)
{
    /* 1 - x = 2^n (1 + f), with 1 + f between sqrt(1/2) and sqrt(2). */
    const lane_bits exponent = (lane_bits)((1.0 - x) * 0x1.6a09e667f3bcdp0) >> 52;
    const lanes n = (lanes)(exponent | (lane_bits)all(0x1p52)) - (0x1p52 + 1023);
    const lanes inverse = (lanes)((2046 - exponent) << 52);
    const lanes f = choose((lane_bits)(n == 0.0), -x, (1.0 - x) * inverse - 1.0);

    /* ln(1 + f) = 2 atanh(s) */
    const lanes s = f / (2.0 + f);
    const lanes s2 = s * s;
    const lanes s4 = s2 * s2;
    const lanes s8 = s4 * s4;
    const lanes low = (2. / 3 + s2 * (2. / 5)) + s4 * (2. / 7 + s2 * (2. / 9));
    const lanes high = (2. / 11 + s2 * (2. / 13)) + s4 * (2. / 15 + s2 * (2. / 17));
    const lanes series = low + s8 * (high + s8 * (2. / 19));
    return n * LN2_HIGH + (2.0 * s + (s * s2 * series + n * LN2_LOW));
}

#endif
