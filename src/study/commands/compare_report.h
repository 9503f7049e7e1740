/* What decides a comparison, as text for a terminal. */
#ifndef DISR_STUDY_COMMANDS_COMPARE_REPORT_H
#define DISR_STUDY_COMMANDS_COMPARE_REPORT_H

#include "study/study.h"

/* Sets the summary's report and verdict. `reference` is "the exact theory" or the like. */
disr_status disr_write_report(disr_study *study, const char *reference,
                              const disr_comparison *comparison, disr_error *error);

#endif
