/* Orders of blocking that look at the links alone. Each fills in the first `count` users of one. */
#ifndef DISR_ANALYSIS_BLOCK_RULES_H
#define DISR_ANALYSIS_BLOCK_RULES_H

#include "analysis/block/candidates.h"

/* Any order but DISR_ORDER_CHOSEN. */
disr_status disr_order_by_rule(disr_candidates *candidates, disr_block_order rule, size_t count,
                               uint32_t *users, disr_error *error);

/* The user with most links to unblocked users, again and again. */
disr_status disr_order_adaptively(const disr_candidates *candidates, size_t count, uint32_t *users,
                                  disr_error *error);

/* The two rules that a choice is compared with. */
static inline disr_block_order disr_rival(const disr_candidates *candidates, int which)
{
    static const disr_block_order rules[2][2] = {{DISR_ORDER_PRODUCT, DISR_ORDER_SUM},
                                                 {DISR_ORDER_OUT_DEGREE, DISR_ORDER_NEIGHBOURS}};
    return rules[candidates->named.sources != NULL][which];
}

#endif
