/* The rows of `compare`, for one theory. */
#ifndef DISR_STUDY_COMPARED_ROWS_H
#define DISR_STUDY_COMPARED_ROWS_H

#include "study/cases.h"

typedef struct {
    disr_study *study;
    disr_model model;
    disr_compare_options options;
    disr_result_row parameters;
    disr_sink sink;
    disr_error *error;
} disr_comparer;

/* Compares on the study's network. The caller frees *comparison. */
disr_status disr_comparer_run(const disr_comparer *self, const disr_observations *observations,
                              disr_comparison **comparison);

/* An observation with the parameters of a point's case, and nothing else. */
disr_observation disr_case_of_point(const disr_compared_point *point);

/* Emits a row for each point. For a plot it adds β_c, and the theory between the points. */
disr_status disr_comparer_emit(const disr_comparer *self, const disr_comparison *comparison);

#endif
