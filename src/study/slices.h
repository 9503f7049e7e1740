/* Fills in a map's table from a few of its points; docs/numerics.md has the method. */
#ifndef DISR_STUDY_SLICES_H
#define DISR_STUDY_SLICES_H

#include "study/map_table.h"

/* The table holds whole groups, and every value of the study's axes. */
disr_status disr_map_fill(const disr_map_table *table, const disr_means *means, disr_error *error);

#endif
