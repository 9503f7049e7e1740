/* The mistakes that could explain a difference, and what each would do to a sample. */
#ifndef DISR_ANALYSIS_COMPARE_CAUSES_H
#define DISR_ANALYSIS_COMPARE_CAUSES_H

#include "analysis/compare/samples.h"

typedef struct {
    disr_cause cause; /* DISR_CAUSE_NONE takes the samples as they stand */
    double value;     /* as `fitted` in disr_comparison_summary */
} disr_assumption;

/* A sample as it would have to be read. */
typedef struct {
    disr_model model;
    double beta;
    double scale; /* makes its values shares of all users */
    double users;
    disr_average average;
    double shift;   /* the time that a course calls its start */
    double started; /* the share of the runs whose seed is not blocked */
} disr_reading;

disr_reading disr_read_sample(const disr_sample *sample, const disr_model *stated,
                              disr_average average, disr_assumption assumption);

/* The sample's parameters as they are read, and its mean. The verdict is that it differs. */
disr_compared_point disr_begin_point(const disr_sample *sample, const disr_reading *reading);

/* The word in the column `causes`. Several causes may share one. */
const char *disr_cause_keyword(disr_cause cause);

/* What the simulator would have done, and the remedy. */
void disr_cause_describe(disr_assumption assumption, const disr_model *stated, disr_average average,
                         char *text, size_t size);

#endif
