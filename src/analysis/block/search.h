/* The search for a good set of users to block; docs/blocking.md describes it. */
#ifndef DISR_ANALYSIS_BLOCK_SEARCH_H
#define DISR_ANALYSIS_BLOCK_SEARCH_H

#include "analysis/block/candidates.h"

/* The options' count is at most the number of candidates, and their target can be reached. */
disr_status disr_search_blockers(disr_candidates *candidates, const disr_block_options *options,
                                 disr_choice *best, disr_error *error);

#endif
