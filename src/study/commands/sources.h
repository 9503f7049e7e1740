/* What risk and block say of the listed sources. */
#ifndef DISR_STUDY_COMMANDS_SOURCES_H
#define DISR_STUDY_COMMANDS_SOURCES_H

#include "study/study.h"

/* Warns if the sources that have most of the links stifle one another at once. */
disr_status disr_warn_of_stifled_sources(const disr_study *study, disr_error *error);

#endif
