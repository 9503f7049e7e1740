/* The verdict on each sample, read as it stands or under some assumption about a mistake. */
#ifndef DISR_ANALYSIS_COMPARE_JUDGE_H
#define DISR_ANALYSIS_COMPARE_JUDGE_H

#include "analysis/compare/causes.h"
#include "analysis/compare/reference.h"

typedef struct {
    const disr_distribution *distribution;
    disr_model model;
    disr_compare_options options;
    const disr_sample *samples;
    size_t count;
    double critical;   /* a test fails beyond this normal deviate */
    int has_dead_runs; /* among its single runs */
} disr_evidence;

/* How well all the samples together fit. */
typedef struct {
    double tests;
    double surprise; /* the sum of the squared deviates, with the usual share of each allowance */
    double misfit;   /* a sum of squares that is smooth enough to fit a parameter by */
} disr_fit;

/* The deviate that a right file of `count` samples passes, in all of its tests, nearly always. */
double disr_critical_deviate(size_t count);

/* Fills in a point for each sample. */
disr_status disr_judge(const disr_evidence *evidence, disr_assumption assumption,
                       disr_compared_point *points, disr_fit *fit, disr_error *error);

#endif
