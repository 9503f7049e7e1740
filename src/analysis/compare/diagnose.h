/* The search for mistakes that would explain why samples differ. */
#ifndef DISR_ANALYSIS_COMPARE_DIAGNOSE_H
#define DISR_ANALYSIS_COMPARE_DIAGNOSE_H

#include "analysis/compare/judge.h"

enum {
    DISR_MAX_CAUSES = 14 /* one for each keyword */
};

typedef struct {
    size_t count;
    disr_assumption fits[DISR_MAX_CAUSES]; /* those without a fitted number first, then by misfit */
    double rank[DISR_MAX_CAUSES];
    int has_loops;     /* so many that no theory is tight enough to find a cause by */
    int theory_is_off; /* disr's own runs on the graph differ from it too */
    const char *fall;  /* unless NULL, that of a course; then no other cause is sought */
} disr_diagnosis;

/* `points` are the verdicts on the samples as they stand. */
disr_status disr_diagnose(const disr_evidence *evidence, const disr_compared_point *points,
                          disr_diagnosis *diagnosis, disr_error *error);

/* The evidence as the search sees it: silent, and no more exact than a simulation needs. */
disr_evidence disr_rough_evidence(const disr_evidence *evidence);

#endif
