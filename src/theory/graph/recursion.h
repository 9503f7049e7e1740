/* The recursion on a graph, one step at a time. */
#ifndef DISR_THEORY_GRAPH_RECURSION_H
#define DISR_THEORY_GRAPH_RECURSION_H

#include "theory/graph/ellpack.h"

/* How a run goes through time; time_change.h makes it. */
typedef struct {
    int for_course;
    double last_time; /* that is wanted; may be infinite */
    double seed_rate; /* at which the most lasting seeds stop, or find a stifler */
    double seeds_end; /* the time by which they all have, within the tolerance */
    double onset;     /* the step from which the seeds' time runs ahead */
    double n;         /* of that time change; 0 for none */
} disr_schedule;

static inline double disr_steps_until(const disr_schedule *schedule, double time)
{
    return schedule->n > 0 && time > schedule->onset
               ? schedule->onset + schedule->n * log1p((time - schedule->onset) / schedule->n)
               : time;
}

typedef struct {
    const disr_graph_problem *problem;
    const disr_ellpack *ellpack;
    disr_ellpack *own_ellpack;
    disr_setting setting;
    disr_schedule schedule;
    disr_step step; /* after a step, `before` holds its messages */
    double t;       /* in steps */
    double time;    /* of the process, which is t without a time change */
    double work;
    double expected_steps;
    double flux_life;       /* the steps for which a message may go on rising at its present rate */
    double lambda_range[2]; /* of the half-links that can inform */

    disr_pair_rates *rates;
    size_t batch_count;
    disr_batch *batches;
    char *messages[2];
    char *storage; /* the step's links and cohorts, then each thread's scratch space */
    char *scratch;
    size_t scratch_size;
} disr_graph_recursion;

/* Takes step 0, unless the work ahead would pass the bound. Release it even if this fails. */
disr_status disr_graph_recursion_start(disr_graph_recursion *self,
                                       const disr_graph_problem *problem,
                                       const disr_setting *setting, const disr_schedule *schedule,
                                       disr_error *error);

disr_status disr_graph_recursion_step(disr_graph_recursion *self, disr_error *error);

/* 1 - θ, by the receiver's slot. */
void disr_graph_recursion_collect(const disr_graph_recursion *self, double *incoming);

void disr_graph_recursion_release(disr_graph_recursion *self);

#endif
