/* A diagnosis in words. */
#ifndef DISR_ANALYSIS_COMPARE_EXPLAIN_H
#define DISR_ANALYSIS_COMPARE_EXPLAIN_H

#include "analysis/compare/diagnose.h"

typedef struct {
    char keywords[128];
    char text[2 * DISR_MESSAGE_SIZE];
} disr_explanation;

disr_status disr_explain(const disr_evidence *evidence, const disr_diagnosis *diagnosis,
                         disr_explanation *self, disr_error *error);

#endif
