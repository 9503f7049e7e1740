/* The test of a time course as a whole. */
#ifndef DISR_ANALYSIS_COMPARE_COURSE_TEST_H
#define DISR_ANALYSIS_COMPARE_COURSE_TEST_H

#include "analysis/compare/judge.h"

/* Sets the normal deviate of the course's distance from the reading's prediction, and up to
 * DISR_MAX_TESTED residuals whose squares add up to the square of that distance. */
disr_status disr_test_course(const disr_evidence *evidence, const disr_distribution *distribution,
                             const disr_reading *reading, disr_mean_course *course, double *deviate,
                             double *residuals, disr_error *error);

#endif
