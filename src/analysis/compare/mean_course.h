/* The mean of the observed time courses that share their parameters. */
#ifndef DISR_ANALYSIS_COMPARE_MEAN_COURSE_H
#define DISR_ANALYSIS_COMPARE_MEAN_COURSE_H

#include "analysis/timeline.h"

#include <disr/compare.h>

enum {
    DISR_COURSE_TIMES = 200, /* more are thinned */
    DISR_TESTED_TIMES = 16,
    DISR_MAX_TESTED = 2 * DISR_TESTED_TIMES
};

/* How a right simulator's tested values would scatter around the prediction. */
typedef struct {
    double offset[DISR_MAX_TESTED];                   /* what a finite network adds to a theory */
    double factor[DISR_MAX_TESTED * DISR_MAX_TESTED]; /* Cholesky's, of their covariance */
    double mean;                                      /* of their squared Mahalanobis distance */
    double variance;
    double largest;
    bool theory_is_off; /* disr's own runs are further from it than finite size explains */
} disr_course_noise;

/* The three states add up, so two quantities say all that there is to say. Values are shares. */
typedef struct {
    size_t times;
    size_t quantities;
    disr_quantity quantity[2];
    double t[DISR_COURSE_TIMES];
    double observed[2][DISR_COURSE_TIMES];
    double standard_error[2][DISR_COURSE_TIMES]; /* NaN if it is unknown */
    double runs;
    double resolution; /* of the numbers as they were written */
    double seeds;      /* the share reached at t = 0, or NaN */
    bool seeds_vary;
    char fall[160]; /* where the reached first falls in a run, in words; else empty */
    size_t tested_times;
    size_t tested[DISR_TESTED_TIMES];

    /* Each test leaves these. */
    double predicted[2][DISR_COURSE_TIMES];
    double expected_error[2][DISR_COURSE_TIMES];
    disr_course_noise noise;
} disr_mean_course;

/* `unit` is what the rows call all users. */
disr_status disr_mean_course_of(const disr_timeline *timeline, size_t count, double unit,
                                double users, const disr_model *model, disr_mean_course *self,
                                disr_error *error);

#endif
