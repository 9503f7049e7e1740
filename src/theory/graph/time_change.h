/* A seed has no informer to stifle it, and so may wait 1/λ steps on a weak link. A time change
 * skips that wait: from its onset, one step at time T counts as K = 1 + (T - onset)/n steps for the
 * seeds, so the steps grow only as n ln(1/λ). The error is a power series in 1/n, and Richardson's
 * extrapolation removes it. */
#ifndef DISR_THEORY_GRAPH_TIME_CHANGE_H
#define DISR_THEORY_GRAPH_TIME_CHANGE_H

#include "theory/graph/recursion.h"

/* Results that one run of the recursion gives. All are chances. */
typedef struct {
    /* Fills in `values`. *steps receives how many it took. */
    disr_status (*run)(void *context, const disr_setting *setting, const disr_schedule *schedule,
                       double *values, double *steps, disr_error *error);
    void *context;
    size_t count;
    size_t tested;  /* the first ones, which must keep the tolerance */
    double divisor; /* it holds for their sum over this; with 0, for each of them */
} disr_run_results;

/* The plain schedule, up to `last_time`, which may be infinite. */
disr_status disr_plan_schedule(const disr_graph_problem *problem, const disr_setting *setting,
                               int for_course, double last_time, disr_schedule *schedule,
                               disr_error *error);

/* Runs once on the plain schedule, or several times with a time change if that is quicker. */
disr_status disr_run_on_schedule(const disr_run_results *results, const disr_setting *setting,
                                 const disr_schedule *plain, double *values, disr_error *error);

#endif
