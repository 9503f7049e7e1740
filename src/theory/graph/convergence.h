/* When to stop an iteration whose changes shrink by a steady factor, and when to extrapolate along
 * the latest change, by Aitken's method. At a threshold, where the changes fall only as 1/n², each
 * extrapolation halves the distance. An iteration that makes no progress is under-relaxed. */
#ifndef DISR_THEORY_GRAPH_CONVERGENCE_H
#define DISR_THEORY_GRAPH_CONVERGENCE_H

#include <stddef.h>

/* Of the tolerance: a chance that is this close to 1 counts as certain. */
#define DISR_CERTAINTY_SHARE 0.01

/* Start from the tolerance, the values that are iterated, and room to copy them. */
typedef struct {
    double tolerance;
    size_t count;
    double *values;      /* chances */
    double *previous;    /* the values a round ago, when they may be extrapolated */
    size_t longest_path; /* a change may take so many rounds to arrive everywhere */
    int is_cautious;     /* it goes on a little, in case a quick change hides a slow one */

    double remaining; /* the estimate of all changes to come */
    int has_moved;    /* the values, in the latest call */
    int is_stuck;
    size_t useful_rounds;  /* until the change last halved */
    size_t stalled_rounds; /* since then */
    double least_change;
    double change;
    double ratio;
    double slowest;      /* the changes to come, in latest changes, at the last extrapolation */
    int rounds;          /* since the start or the last extrapolation */
    int quiet_rounds;    /* in a row, with little enough to come */
    int may_extrapolate; /* in the next call */
    int is_relaxed;
    int delay;              /* the rounds to wait for the next one */
    double expected_change; /* what the change would be by now without the last */
} disr_convergence;

/* Call it after each round, with the size of that round's change. It may move the values, and
 * returns whether the changes to come add up to no more than `allowed`, or else it is stuck. */
int disr_has_converged(disr_convergence *self, double change, double allowed);

#endif
