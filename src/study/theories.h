/* Which theories a study uses, and whether they take its options. */
#ifndef DISR_STUDY_THEORIES_H
#define DISR_STUDY_THEORIES_H

#include "study/study.h"

/* Picks the theories if none were given, and checks every value of the model against each. */
disr_status disr_settle_theories(disr_study *study, disr_error *error);

/* Adds to an error of this theory what else can do the job. */
void disr_advise_other_ways(const disr_study *study, disr_theory theory, disr_error *error);

#endif
