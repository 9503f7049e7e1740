/* Changing a set of users one user or a few at a time, guided by their harm. */
#ifndef DISR_ANALYSIS_BLOCK_EXCHANGE_H
#define DISR_ANALYSIS_BLOCK_EXCHANGE_H

#include "analysis/block/candidates.h"

enum {
    DISR_EXCHANGES = 15
};

typedef struct {
    disr_candidates *candidates;
    disr_choice *best;
    disr_choice trial;
    uint32_t *positions; /* in a choice; these four have room for every candidate */
    uint32_t *listed;    /* users */
    uint32_t *estimated_best;
    uint32_t *detour;
    size_t swaps_left;
    int predicts; /* each trial is judged by a prediction, and not only the outcome */
} disr_search;

void disr_choice_copy(disr_choice *to, const disr_choice *from);

/* Takes out the users at these positions. The others keep their order. */
void disr_choice_release(disr_choice *choice, size_t count, const uint32_t *positions);

/* Makes the trial the best if it is better, and returns whether it was. */
int disr_keep_if_better(disr_search *self);

/* Of those who were unblocked in the latest estimate. Returns how many it has listed. */
size_t disr_list_most_harmful(disr_candidates *all, size_t wanted, uint32_t *users);

/* The positions in `choice`, from the user whose release would do least harm. */
disr_status disr_list_least_harmful(disr_candidates *all, disr_choice choice, uint32_t *positions,
                                    disr_error *error);

/* Looks for a better set of as many users. The size of the best is a prediction, before and after.
 */
disr_status disr_improve(disr_search *self, disr_error *error);

#endif
