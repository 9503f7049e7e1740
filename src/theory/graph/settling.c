#include "theory/graph/settling.h"

#include <math.h>
#include <string.h>

/* A leap needs a ratio above this, which has moved by less than STEADY times its distance from 1.
 */
static const double WORTH_A_LEAP = 0.5;
static const double STEADY = 0.1;

/* A chance of 0 could never recover. */
static const double LEAST_SHARE = 0.05;

/* After a leap, quicker changes hide the slow one for about this many rounds. */
static const int HIDDEN_ROUNDS = 6;

static void leap(disr_settling *self, double ahead)
{
    for (size_t i = 0; i < self->count; i++) {
        const double value = self->values[i];
        const double moved = value + ahead * (value - self->marked[i]);
        const double least = LEAST_SHARE * value, most = 1 - LEAST_SHARE * (1 - value);
        self->values[i] = moved < least ? least : moved > most ? most : moved;
    }
    self->slowest = ahead;
    self->before_leap = self->change;
    self->rounds = 0;
}

int disr_has_settled(disr_settling *self, double change, double allowed)
{
    const double ratio = ++self->rounds > 1 ? change / self->change : 1;
    const int is_steady = ratio > WORTH_A_LEAP && fabs(ratio - self->ratio) < STEADY * (1 - ratio);
    /* Rounding can keep a tiny change from falling any further. */
    const double slower = fmax(ratio, self->ratio);
    const double ahead =
        fmin(1 / self->tolerance, slower < 1 ? slower / (1 - slower) : (double)INFINITY);
    self->remaining =
        change * (2 * fmax(ahead, self->rounds <= HIDDEN_ROUNDS ? self->slowest : 0) + 1);
    self->change = change;
    self->ratio = ratio;
    self->has_leapt = 0;
    if (change == 0 || (self->rounds > 2 && self->remaining <= allowed)) {
        return 1;
    }
    /* Where many modes are slow, a leap along one stirs up the others. */
    self->before_leap *= self->slowest / (self->slowest + 1);
    if (self->rounds == HIDDEN_ROUNDS && self->slowest > 0 && change > self->before_leap) {
        self->patience = 4 * self->patience + 2 * HIDDEN_ROUNDS;
    }
    const int may_leap = self->slowest == 0 || self->rounds + 1 >= HIDDEN_ROUNDS + self->patience;
    self->has_leapt = self->is_marked && is_steady;
    self->is_marked = !self->has_leapt && may_leap && ratio > WORTH_A_LEAP && ratio < 1;
    if (self->has_leapt) {
        leap(self, ratio / (1 - ratio));
    } else if (self->is_marked) {
        memcpy(self->marked, self->values, self->count * sizeof *self->marked);
    }
    return 0;
}
