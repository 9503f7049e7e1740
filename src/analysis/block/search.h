/* The search for a good set of users to block; docs/blocking.md describes it. */
#ifndef DISR_ANALYSIS_BLOCK_SEARCH_H
#define DISR_ANALYSIS_BLOCK_SEARCH_H

#include "analysis/block/candidates.h"

/* How many single swaps take a fraction of a second. With fewer sets than that, all are tried. */
size_t disr_usual_swaps(const disr_candidates *candidates);

/* The options' count is at most the number of candidates, and their target can be reached. The
 * size of `best` is a prediction, and no rival rule's is less. */
disr_status disr_search_users(disr_candidates *candidates, const disr_block_options *options,
                              size_t swaps, disr_choice *best, disr_error *error);

#endif
