/* The way into CVODE, in version 6 and 7 alike. */
#ifndef DISR_THEORY_EBCM_SUNDIALS_H
#define DISR_THEORY_EBCM_SUNDIALS_H

#include <disr/status.h>

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>
#include <stdbool.h>

typedef struct {
    SUNContext context;
    N_Vector state;
    SUNNonlinearSolver fixed_point; /* made when first needed */
} disr_sundials;

/* Returns whether there was the memory. Release it in any case. */
bool disr_sundials_init(disr_sundials *self, size_t unknowns);

void disr_sundials_release(disr_sundials *self);

/* From the state at time 0, or NULL without memory. CV_BDF still needs a linear solver. */
void *disr_cvode_new(disr_sundials *self, int method, CVRhsFn find_rates, void *context);

disr_status disr_cvode_step(void *cvode, N_Vector state, sunrealtype *time, disr_error *error);

#endif
