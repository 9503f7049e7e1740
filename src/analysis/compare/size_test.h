/* The tests of the final sizes at one point. */
#ifndef DISR_ANALYSIS_COMPARE_SIZE_TEST_H
#define DISR_ANALYSIS_COMPARE_SIZE_TEST_H

#include "analysis/compare/judge.h"

/* Fills in the point, with a verdict that rests on this sample alone. */
disr_finding disr_test_sizes(const disr_evidence *evidence, const disr_sample *sample,
                             const disr_reading *reading, const disr_expectation *expected,
                             disr_compared_point *point);

#endif
