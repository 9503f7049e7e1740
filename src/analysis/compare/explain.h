/* A diagnosis in words. */
#ifndef DISR_ANALYSIS_COMPARE_EXPLAIN_H
#define DISR_ANALYSIS_COMPARE_EXPLAIN_H

#include "analysis/compare/diagnose.h"
#include "base/message.h"

typedef struct {
    char keywords[DISR_MARKED_SIZE];
    char marked[DISR_MARKED_SIZE];
    char text[DISR_MARKED_SIZE]; /* the same, without the marks */
} disr_explanation;

/* `description` is that of disagreement.h, for when no cause fits. */
disr_status disr_explain(const disr_evidence *evidence, const char *description,
                         const disr_diagnosis *diagnosis, disr_explanation *self,
                         disr_error *error);

/* For a message, in place of the summary's. */
const char *disr_marked_explanation(const disr_comparison *comparison);

#endif
