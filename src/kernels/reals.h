/* One register of the type REAL, for the kernels that are built in both precisions. */
#ifndef DISR_KERNELS_REALS_H
#define DISR_KERNELS_REALS_H

#define INLINE static inline __attribute__((always_inline))

typedef REAL real;
typedef real reals __attribute__((vector_size(LANES * sizeof(double)), may_alias));

/* Whole numbers of the same width, which a comparison gives. */
typedef __typeof__(((reals){0} > 0)[0]) mark;
typedef mark marks __attribute__((vector_size(sizeof(reals)), may_alias));

enum {
    WIDTH = LANES * sizeof(double) / sizeof(real)
};

#define ZEROS ((reals){0})

INLINE reals everywhere(double value)
{
    return (real)value - ZEROS;
}

INLINE reals choose(marks condition, reals yes, reals no)
{
    return (reals)((condition & (marks)yes) | (~condition & (marks)no));
}

INLINE reals larger(reals left, reals right)
{
    return choose(left > right, left, right);
}

INLINE marks lane_numbers(void)
{
    marks numbers = {0};
#pragma GCC unroll 16
    for (int lane = 0; lane < WIDTH; lane++) {
        numbers[lane] = lane;
    }
    return numbers;
}

/* Picks from the lanes of two registers, numbered in a row. Constant picks take one instruction. */
INLINE reals shuffle(reals first, reals second, marks pick)
{
#ifdef __clang__
    reals picked;
    for (int lane = 0; lane < WIDTH; lane++) {
        picked[lane] = pick[lane] < WIDTH ? first[pick[lane]] : second[pick[lane] - WIDTH];
    }
    return picked;
#else
    return __builtin_shuffle(first, second, pick);
#endif
}

INLINE double sum_of_lanes(reals value)
{
    real sum = 0;
    for (int lane = 0; lane < WIDTH; lane++) {
        sum += value[lane];
    }
    return (double)sum;
}

#endif
