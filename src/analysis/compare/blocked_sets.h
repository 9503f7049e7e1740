/* How a prediction scatters from one drawn set of blocked users to the next. */
#ifndef DISR_ANALYSIS_COMPARE_BLOCKED_SETS_H
#define DISR_ANALYSIS_COMPARE_BLOCKED_SETS_H

#include "analysis/compare/judge.h"
#include "theory/solver.h"

/* What the links that a set leaves add to its effect, as a share of what their number does. */
#define DISR_WIRING_SHARE 0.3

typedef struct {
    size_t values;
    /* The solver's network holds this share of the users. The first call comes alone, and the
     * others from several threads. */
    disr_status (*predict)(void *context, disr_solver *solver, double share, double *values,
                           disr_error *error);
    void *context;
} disr_predictor;

/* Fills `shifts` with a row of values for each set: its prediction less their `mean`, over
 * √(sets - 1), so that S'S is their covariance. Both are 0 if no theory can solve the sets. */
disr_status disr_scatter_of_sets(const disr_evidence *evidence, const disr_reading *reading,
                                 const disr_predictor *predictor, size_t sets, double *mean,
                                 double *shifts, disr_error *error);

#endif
