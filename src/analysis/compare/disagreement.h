/* What can be said of a disagreement without knowing its cause. */
#ifndef DISR_ANALYSIS_COMPARE_DISAGREEMENT_H
#define DISR_ANALYSIS_COMPARE_DISAGREEMENT_H

#include "analysis/compare/judge.h"
#include "base/message.h"

/* The part of the process to which the settings narrow it down. */
disr_suspect disr_find_suspect(const disr_evidence *evidence, const disr_compared_point *points);

/* Appends sentences on what differs and by how much, and on the runs that would narrow it down.
 * Each starts with the full stop of the one before. */
void disr_describe_disagreement(const disr_evidence *evidence, const disr_judgement *judgement,
                                char text[DISR_MARKED_SIZE]);

#endif
