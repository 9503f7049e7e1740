/* The network of each case: layers from formulas whose numbers vary, and how they are joined. */
#ifndef DISR_STUDY_LAYERS_H
#define DISR_STUDY_LAYERS_H

#include "study/study.h"

/* Gives the options of the layers' numbers the lists in their formulas. */
disr_status disr_read_formulas(disr_study *study, disr_error *error);

/* Refuses a combination of those that gives no distribution. */
disr_status disr_try_formulas(disr_study *study, disr_error *error);

/* Why the option of a layer's number would have no effect, or NULL. */
const char *disr_formula_objection(const disr_study *study, disr_option_id option);

/* Completes the run's layers, and checks what could not be without them. */
disr_status disr_take_layers(disr_study *study, disr_study_network *network, disr_error *error);

/* The whole part of k_min in case `index`, or 0 unless layer x is a power law. */
uint32_t disr_case_kmin(const disr_study *study, size_t index, int x);

/* Makes `self` the network of case `index`, unless it is so already. */
disr_status disr_select_network(const disr_study *study, size_t index, disr_case_network *self,
                                disr_error *error);

/* A copy that serves until it selects another network. The lender must not do so meanwhile. */
disr_case_network disr_borrow_network(const disr_case_network *lender);

void disr_release_network(disr_case_network *self);

/* Makes such a copy a thread's workspace, unless it has one. */
disr_status disr_keep_network(const disr_case_network *lender, void **workspace, disr_error *error);

void disr_free_kept_network(void *workspace);

#endif
