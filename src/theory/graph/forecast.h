/* The end of the rumor, foreseen by Aitken's method from equal spans of steps. Each user has a
 * forecast, because a clique may still be growing slowly when the rest has died out. */
#ifndef DISR_THEORY_GRAPH_FORECAST_H
#define DISR_THEORY_GRAPH_FORECAST_H

#include "theory/graph/recursion.h"

typedef struct {
    disr_graph_recursion recursion;
    double span;     /* even, because the rumor may go to and fro */
    double *earlier; /* by rank: reached, a span ago; one allocation, with the next two */
    double *gain;    /* in that span */
    double *final;
    double isolated; /* the seeds among the users without neighbours */

    double r_inf;
    double remaining;
    double error;         /* of R(∞) */
    double largest_error; /* of a user */
    double largest_rest;
    double last_error[2];
} disr_graph_forecast;

/* Starts the recursion. Release it even if this fails. */
disr_status disr_graph_forecast_start(disr_graph_forecast *self, const disr_graph_problem *problem,
                                      const disr_setting *setting, const disr_schedule *schedule,
                                      disr_error *error);

void disr_graph_forecast_release(disr_graph_forecast *self);

/* Takes a step, and updates the forecast if that ends a span. */
disr_status disr_graph_forecast_step(disr_graph_forecast *self, disr_error *error);

/* Under a time change the seeds' flux rises until their end, and no forecast holds before that. */
static inline int disr_awaits_seeds(const disr_graph_forecast *self)
{
    const disr_schedule *schedule = &self->recursion.schedule;
    return schedule->n > 0 && self->recursion.time < schedule->seeds_end;
}

/* Whether it is within the tolerance. */
int disr_graph_forecast_holds(const disr_graph_forecast *self);

#endif
