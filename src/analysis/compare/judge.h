/* The verdict on each sample, read as it stands or under some assumption about a mistake. */
#ifndef DISR_ANALYSIS_COMPARE_JUDGE_H
#define DISR_ANALYSIS_COMPARE_JUDGE_H

#include "analysis/compare/causes.h"
#include "analysis/compare/reference.h"

/* A cause, or one blocked set, explains the samples if the truth would fit worse this often. */
#define DISR_LEAST_LIKELIHOOD 0.002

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
    bool allows_draw; /* the runs of a setting may all have had the same blocked users */
} disr_evidence;

typedef enum {
    DISR_MEASURE_SIZE,   /* of the outbreaks */
    DISR_MEASURE_CHANCE, /* of an outbreak */
    DISR_MEASURE_MEAN    /* over all runs */
} disr_measure;

typedef struct {
    disr_measure measure;
    double deviate; /* of what exceeds the allowance */
    double error;   /* by which a right simulator is typically off */
} disr_test;

/* The outcome of a sample's tests. */
typedef struct {
    size_t tests;
    disr_test test[2]; /* only for final sizes */
    double deviate;    /* the largest */
    double chi_square; /* the sum of the squared deviates, with the usual share of each allowance */
    double misfit;     /* a sum of squares that is smooth enough to fit a parameter by */
    double residual[DISR_MAX_TESTED]; /* its roots */
    double outbreaks; /* among its single runs from one seed; NaN without such runs */
    double distance;  /* |ln(β/β_c)|, or 0 if the reference has no β_c */
} disr_finding;

/* For a λ above 1. */
static inline disr_finding disr_impossible_finding(void)
{
    return (disr_finding){.tests = 1,
                          .deviate = INFINITY,
                          .chi_square = INFINITY,
                          .misfit = INFINITY,
                          .residual = {INFINITY},
                          .outbreaks = NAN};
}

/* How well all the samples together fit. */
typedef struct {
    disr_compared_point *points; /* the caller gives these two room for every sample */
    disr_finding *findings;
    double tests;
    double chi_square;
    double misfit;
    bool disagrees;
    bool has_few_outbreaks; /* in all samples together */
    bool takes_draw;        /* some setting is held against one blocked set */
    bool needs_draw;        /* and would differ otherwise */
} disr_judgement;

/* The deviate that a right file of `count` samples passes, in all of its tests, nearly always. */
double disr_critical_deviate(size_t count);

/* What is expected under the assumption, of `count` final sizes that differ only in β. */
disr_status disr_expect_curve(const disr_evidence *evidence, disr_assumption assumption,
                              const disr_sample *samples, size_t count, disr_expectation *expected,
                              disr_error *error);

disr_status disr_judge(const disr_evidence *evidence, disr_assumption assumption,
                       disr_judgement *judgement, disr_error *error);

#endif
