/* The test of a time course as a whole. */
#ifndef DISR_ANALYSIS_COMPARE_COURSE_TEST_H
#define DISR_ANALYSIS_COMPARE_COURSE_TEST_H

#include "analysis/compare/judge.h"

/* Finds the course's distance from the reading's prediction. Sets *takes_draw if the course passes
 * only as one whose runs share their blocked users. The evidence has the course's own network. */
disr_status disr_test_course(const disr_evidence *evidence, const disr_reading *reading,
                             disr_mean_course *course, disr_finding *found, bool *takes_draw,
                             disr_error *error);

#endif
