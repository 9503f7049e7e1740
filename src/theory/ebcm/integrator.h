/* CVODE on the edge-based equations: Adams steps while they are cheap, then BDF. */
#ifndef DISR_THEORY_EBCM_INTEGRATOR_H
#define DISR_THEORY_EBCM_INTEGRATOR_H

#include "theory/ebcm/equations.h"

typedef struct disr_integrator disr_integrator;

typedef enum {
    DISR_EASY, /* far from stiff, and at a moderate tolerance */
    DISR_NONSTIFF,
    DISR_STIFF
} disr_stiffness;

/* The equations are borrowed. */
disr_status disr_integrator_new(disr_ebcm_equations *equations, disr_integrator **integrator,
                                disr_error *error);

void disr_integrator_free(disr_integrator *self);

/* Write the start here before disr_integrator_start; steps and interpolation then update it. */
double *disr_integrator_state(disr_integrator *self);

/* Starts at time 0. Stiff equations take BDF steps from the first. */
disr_status disr_integrator_start(disr_integrator *self, double relative_tolerance,
                                  disr_stiffness stiffness, disr_error *error);

/* One step, to *time. Their number is bounded. */
disr_status disr_integrator_step(disr_integrator *self, double *time, disr_error *error);

/* Sets the state to that at `time`, which lies within the last step. */
disr_status disr_integrator_interpolate(disr_integrator *self, double time, disr_error *error);

/* Evaluates the equations at the state, so that what they leave behind describes it. */
void disr_integrator_refresh(disr_integrator *self);

#endif
