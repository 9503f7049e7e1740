/* Products over a user's neighbours, each of whom gives a factor A and the difference B - A. */
#ifndef DISR_THEORY_GRAPH_PRODUCTS_H
#define DISR_THEORY_GRAPH_PRODUCTS_H

#include "kernels/reals.h"

#include <stdint.h>

/* Π A and Π B - Π A over some neighbours. Joining two takes no difference and no quotient. */
typedef struct {
    reals A;
    reals B_minus_A;
} product;

INLINE product empty_product(void)
{
    return (product){everywhere(1), ZEROS};
}

INLINE reals joint_difference(product left, product right)
{
    return left.B_minus_A * (right.A + right.B_minus_A) + left.A * right.B_minus_A;
}

INLINE product join(product left, product right)
{
    return (product){left.A * right.A, joint_difference(left, right)};
}

/* Joins `factor` to `start` so many times in each lane, by squaring. No count exceeds `most`. */
INLINE product join_repeatedly(product start, product factor, marks times, uint32_t most)
{
    for (; most > 0; most /= 2, times >>= 1) {
        const marks is_due = -(times & 1);
        const product joined = join(start, factor);
        start.A = choose(is_due, joined.A, start.A);
        start.B_minus_A = choose(is_due, joined.B_minus_A, start.B_minus_A);
        factor = join(factor, factor);
    }
    return start;
}

/* A hub's lanes are parts of one product. Joins the other lanes' to *others in each, and returns
 * the whole. */
INLINE product join_lanes(product total, product *others)
{
#pragma GCC unroll 4
    for (int distance = 1; distance < WIDTH; distance *= 2) {
        const marks partner = lane_numbers() ^ distance;
        const product across = {shuffle(total.A, total.A, partner),
                                shuffle(total.B_minus_A, total.B_minus_A, partner)};
        *others = join(*others, across);
        total = join(total, across);
    }
    return total;
}

#endif
