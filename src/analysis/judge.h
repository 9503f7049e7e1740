/* The verdict on each sample, read as it stands or under some assumption about a mistake. */
#ifndef DISR_ANALYSIS_JUDGE_H
#define DISR_ANALYSIS_JUDGE_H

#include "analysis/samples.h"

typedef struct {
    const disr_distribution *distribution;
    disr_model model;
    disr_compare_options options;
    disr_sample *samples;
    size_t count;
} disr_evidence;

typedef struct {
    disr_cause cause; /* DISR_CAUSE_NONE takes the samples as they stand */
    double fitted;    /* as in disr_comparison_summary */
} disr_assumption;

/* Fills in a point for each sample. */
disr_status disr_judge(const disr_evidence *evidence, disr_assumption assumption,
                       disr_compared_point *points, disr_error *error);

/* How far a point may be from the prediction and still agree. */
double disr_leeway(const disr_evidence *evidence, const disr_compared_point *point);

#endif
