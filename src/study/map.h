/* Runs a study whose long lists are interpolated, in a theory on degrees. */
#ifndef DISR_STUDY_MAP_H
#define DISR_STUDY_MAP_H

#include "study/map_table.h"
#include "study/sweep.h"

/* Beside sizes, the thresholds are only good enough to be drawn. */
typedef struct {
    disr_map_table thresholds;
    disr_map_table results; /* the sizes of curve, or the unblocked thresholds of threshold */
} disr_map;

/* `emit` finds a disr_map in its case's context. What cannot be interpolated goes to `pointwise`,
 * and so does a part in which a point fails, to be reported in its place. */
disr_status disr_map_run(const disr_sweep *pointwise, disr_case_function emit,
                         disr_map_quantity results, disr_study *study, disr_sink sink,
                         disr_error *error);

#endif
