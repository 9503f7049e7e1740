/* Where the transition lies: for the default range of β, and for the marks on a plot. */
#ifndef CLI_TRANSITION_H
#define CLI_TRANSITION_H

#include "commands/sweep.h"

/* β_c of one model, for callers that have no solver. */
disr_status transition_find(const disr_distribution *joint, const disr_model *model, double *beta_c,
                            disr_error *error);

/* Fills in the request's rates, with up to `steps` round steps from 0 to beyond every β_c. */
outcome transition_choose_rates(request *asked, network *net, size_t steps);

/* Adds β_c and λ_c to the case's parameters, if a plot will mark them. */
disr_status transition_mark(sweep_case *one);

#endif
