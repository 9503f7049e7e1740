/* Which of the usual mistakes would make the differing points agree? */
#ifndef DISR_ANALYSIS_DIAGNOSE_H
#define DISR_ANALYSIS_DIAGNOSE_H

#include "analysis/judge.h"

/* `points` are the verdicts on the samples as they stand. */
disr_status disr_diagnose(const disr_evidence *evidence, const disr_compared_point *points,
                          disr_assumption *diagnosis, disr_error *error);

/* The cause and its remedy, in words. */
void disr_explain(const disr_evidence *evidence, disr_assumption diagnosis,
                  char text[DISR_MESSAGE_SIZE]);

#endif
