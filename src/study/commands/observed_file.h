/* The FILE of compare and fit. */
#ifndef DISR_STUDY_COMMANDS_OBSERVED_FILE_H
#define DISR_STUDY_COMMANDS_OBSERVED_FILE_H

#include "study/study.h"

/* Refuses a missing file, and a list of several values for anything but the theory. */
disr_status disr_check_observed_file(const disr_study *study, disr_error *error);

/* The caller frees *observations. */
disr_status disr_read_observed_file(const disr_study *study, disr_observations **observations,
                                    disr_error *error);

#endif
