/* One register of the type REAL, for the kernels that are built in both precisions. */
#ifndef DISR_KERNELS_REALS_H
#define DISR_KERNELS_REALS_H

#define INLINE static inline __attribute__((always_inline))

typedef REAL real;
typedef real reals __attribute__((vector_size(LANES * sizeof(double)), may_alias));

typedef __typeof__((reals){0} > 0) marks;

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

INLINE double sum_of_lanes(reals value)
{
    real sum = 0;
    for (int lane = 0; lane < WIDTH; lane++) {
        sum += value[lane];
    }
    return (double)sum;
}

#endif
