/* How compare and fit turn the time courses of runs into one. */
#ifndef DISR_ANALYSIS_MEAN_OF_RUNS_H
#define DISR_ANALYSIS_MEAN_OF_RUNS_H

#include "analysis/timeline.h"
#include "simulate/statistics.h"

#include <disr/compare.h>

double disr_value_of(const disr_observation *row, disr_quantity quantity);

/* From here on `newly_reached` is the sum since the first row. A row may come again, as it does for
 * each agent in Mesa, but must then say the same. */
disr_status disr_accumulate(const disr_timeline *timeline, disr_error *error);

/* Nobody who was reached, or has stopped, goes back. Says in words where the count first falls by
 * more than this share of itself and `slack`, and else leaves `text` alone. */
void disr_find_fall(const disr_timeline *timeline, double share, double slack, char *text,
                    size_t size);

/* The one that ends last. */
const disr_timeline *disr_longest(const disr_timeline *timeline, size_t count);

/* Over the runs, of which a row may be the mean of several. One that has ended keeps its last
 * value.
 */
disr_tally disr_mean_at(const disr_timeline *timeline, size_t count, disr_quantity quantity,
                        double t);

#endif
