/* When to stop an iteration whose changes shrink by a steady factor, and when to leap ahead along
 * the latest change, by Aitken's method. At a threshold, where the changes fall only as 1/n², each
 * leap halves the distance. */
#ifndef DISR_THEORY_GRAPH_SETTLING_H
#define DISR_THEORY_GRAPH_SETTLING_H

#include <stddef.h>

/* Start from the tolerance, the values that are iterated, and room to copy them. */
typedef struct {
    double tolerance;
    size_t count;
    double *values; /* chances */
    double *marked;

    double remaining; /* the estimate of all changes to come */
    int has_leapt;    /* in the latest call */
    double change;
    double ratio;
    double slowest;
    int rounds; /* since the start or the last leap */
    int is_marked;
    int patience;       /* the rounds to wait for the next leap */
    double before_leap; /* what the change would be by now without the last */
} disr_settling;

/* Call it after each round, with the size of that round's change. It may move the values, and
 * returns whether the changes to come add up to no more than `allowed`. */
int disr_has_settled(disr_settling *self, double change, double allowed);

#endif
