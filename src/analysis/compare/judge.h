/* The verdict on each sample, read as it stands or under some assumption about a mistake. */
#ifndef DISR_ANALYSIS_COMPARE_JUDGE_H
#define DISR_ANALYSIS_COMPARE_JUDGE_H

#include "analysis/compare/causes.h"
#include "analysis/compare/reference.h"

/* The test of a time course needs runs of our own, so a search spares them where it can. */
typedef enum {
    DISR_TEST_AFRESH,
    DISR_TEST_ROUGHLY,  /* without them; only a gross difference fails */
    DISR_TEST_AS_BEFORE /* with those of the course's latest test afresh */
} disr_replication;

typedef struct {
    const disr_distribution *distribution;
    disr_model model;
    disr_compare_options options;
    const disr_sample *samples;
    size_t count;
    double critical;   /* a test fails beyond this normal deviate */
    int has_dead_runs; /* among its single runs */
    disr_replication replication;
} disr_evidence;

/* How well all the samples together fit. */
typedef struct {
    double tests;
    double chi_square; /* the sum of the squared deviates, with the usual share of each allowance */
    double misfit;     /* a sum of squares that is smooth enough to fit a parameter by */
    double *residuals; /* unless NULL, gets its roots: DISR_MAX_TESTED for each sample */
} disr_closeness;

/* The deviate that a right file of `count` samples passes, in all of its tests, nearly always. */
double disr_critical_deviate(size_t count);

/* The sample's parameters as they are read, and its mean. The verdict is that it differs. */
disr_compared_point disr_begin_point(const disr_sample *sample, const disr_reading *reading);

/* Fills in a point for each sample, and all of `fit` but the pointer. */
disr_status disr_judge(const disr_evidence *evidence, disr_assumption assumption,
                       disr_compared_point *points, disr_closeness *fit, disr_error *error);

#endif
