/* A table with a row for each event becomes one with a row for each span of time. */
#ifndef DISR_ANALYSIS_EVENTS_H
#define DISR_ANALYSIS_EVENTS_H

#include "read/text.h"

/* Adds up the new users of each run in bins. `width` is written as the option bin is. */
disr_status disr_count_events(const disr_text *text, const char *width,
                              disr_observations *observations, disr_error *error);

#endif
