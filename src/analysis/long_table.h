/* Observations from a table with a row for each time and state. */
#ifndef DISR_ANALYSIS_LONG_TABLE_H
#define DISR_ANALYSIS_LONG_TABLE_H

#include <disr/observations.h>

#include <stdbool.h>

/* Joins the rows of each time, which have one count at most. A state without a row there counts 0,
 * unless rows were skipped, which may have been its own. */
void disr_widen_long_table(disr_observations *observations, bool has_skipped_rows);

#endif
