/* Checks the graph theory by a short simulation. A command offers its points as it solves them,
 * and after the last row, those that are most likely to be wrong are simulated. */
#ifndef DISR_STUDY_SPOT_CHECK_H
#define DISR_STUDY_SPOT_CHECK_H

#include "simulate/verdict.h"
#include "study/sweep.h"

/* Start from all zeros. */
struct disr_spot_check {
    struct disr_spot *spots;
    size_t count;
    size_t capacity;
    double solves;
};

/* Does nothing under no-check, or for a theory without links. `model` is the case's, but for its
 * rho, seed fraction and blocked users, which are copied. The forecast needs r_inf or r_mean.
 * `solves` is how many points of a curve the result cost at least, and earns the check its time. */
disr_status disr_spot_check_offer(const disr_case *one, const disr_model *model, double beta,
                                  disr_forecast forecast, double solves);

/* Warns of each simulated point that differs from its forecast. */
disr_status disr_spot_check_run(disr_study *study, disr_error *error);

void disr_spot_check_release(disr_spot_check *self);

#endif
