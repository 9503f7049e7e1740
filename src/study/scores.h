/* A study's scores: the values of block-by, and the caller's own scores behind some of them. */
#ifndef DISR_STUDY_SCORES_H
#define DISR_STUDY_SCORES_H

#include "study/study.h"

/* Reads the option block-by, or fills in its default. */
disr_status disr_read_block_by(disr_study *study, disr_error *error);

/* Gives a model the scores that its block_by needs, if any. */
void disr_attach_scores(const disr_case_network *network, disr_model *model);

/* Ranks a network by each given score that is in use. */
disr_status disr_rank_network(const disr_study *study, disr_case_network *network,
                              disr_error *error);

void disr_forget_rankings(disr_scores *scores);

#endif
