/* Where the transition lies: for the default range of β, and for the marks on a plot. */
#ifndef DISR_STUDY_TRANSITION_H
#define DISR_STUDY_TRANSITION_H

#include "study/sweep.h"

/* β_c of one model, for callers that have no solver. The second gives no warnings. */
disr_status disr_threshold_of(const disr_distribution *joint, const disr_model *model,
                              double *beta_c, disr_error *error);
disr_status disr_find_transition(const disr_distribution *joint, const disr_model *model,
                                 double *beta_c, disr_error *error);

/* Fills in the study's β, in round steps from 0 to beyond every β_c. */
disr_status disr_choose_rates(disr_study *study, disr_error *error);

/* Adds β_c and λ_c to the case's parameters. */
void disr_set_transition(disr_case *one, double beta_c);

/* Finds and adds them, if a plot will mark them and they are not there yet. */
disr_status disr_mark_transition(disr_case *one);

/* Whether a plot has a place for β_c: on an axis of rates, or across a map. */
bool disr_shows_transition(const disr_study *study);

#endif
