/* Orders of blocking that look at degrees alone. Each fills in the first `count` users of one. */
#ifndef DISR_ANALYSIS_BLOCK_RULES_H
#define DISR_ANALYSIS_BLOCK_RULES_H

#include "analysis/block/candidates.h"

void disr_order_by_score(disr_candidates *candidates, disr_block_by by, size_t count,
                         uint32_t *users);

/* The user with most links to unblocked users, again and again. */
disr_status disr_order_adaptively(const disr_candidates *candidates, size_t count, uint32_t *users,
                                  disr_error *error);

#endif
