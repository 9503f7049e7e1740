/* The exact theory in continuous time, or in steps that are short, one panel at a time.
 *
 * The flux depends on its own past, which CVODE cannot carry. On each panel it is a polynomial that
 * meets the equation at the Radau nodes. That is of order 15, and stays stable where a panel spans
 * many generations, as it does near the threshold. */
#ifndef DISR_THEORY_EXACT_VOLTERRA_H
#define DISR_THEORY_EXACT_VOLTERRA_H

#include "theory/exact/branching.h"
#include "theory/exact/history.h"
#include "theory/exact/quasi_steady.h"
#include <disr/solver.h>

/* Start from zeros and the evaluator's grid. */
typedef struct {
    disr_history history;
    double rcond;       /* errors in the kernel are divided by this in R(∞) */
    double chain_share; /* of the usual errors, that the panels are allowed */
    double next_width;
    size_t next_oldest;

    /* At the end of the last panel: */
    double t;
    double flux[2];
    double growth_rate[2]; /* d ln j/dt */
    double peak[2];
    double passed[2];
    double integral[2]; /* of the flux; kept in steps, from the first panel that is solved */
    int has_integral;
    double informed[2];
    double one_minus_A0[2];
    double reached;
} disr_volterra;

/* Time 0, from the growing mode if there is one, and else from the setting's seeds. */
disr_status disr_volterra_start(disr_volterra *self, const disr_setting *setting,
                                const disr_growing_mode *mode, int for_course, disr_error *error);

/* Takes over from the recursion once its flux is quasi-steady. Its steps need not be short. */
disr_status disr_volterra_resume(disr_volterra *self, const disr_recursion *recursion,
                                 const disr_quasi_steady *steady, disr_error *error);

/* Adds a panel, as wide as the tolerance and `widest` allow. DISR_ERROR_ACCURACY: none is narrow
 * enough; in steps, the rumor changes too fast to be smooth. */
disr_status disr_volterra_step(disr_volterra *self, double widest, disr_error *error);

/* A bound on the share of the users still to be reached, if no part of the flux lasts longer than
 * `slowest`. It is infinite while the rumor grows. */
double disr_volterra_remaining(const disr_volterra *self, double slowest);

/* Fills in `reached` and `spreader` at the state's time, which lies in the last panel. */
disr_status disr_volterra_state(disr_volterra *self, disr_state *state, disr_error *error);

#endif
