#include "theory/graph/convergence.h"

#include "base/extrapolate.h"

#include <string.h>

/* Extrapolation needs a ratio above this, which has moved by less than STEADY times its distance
 * from 1. */
static const double LEAST_EXTRAPOLATED_RATIO = 0.5;
static const double STEADY = 0.1;

/* A chance of 0 could never recover. */
static const double LEAST_SHARE = 0.05;

/* After an extrapolation, quicker changes hide the slow one for about this many rounds. */
static const int HIDDEN_ROUNDS = 6;

static const int CAUTIOUS_ROUNDS = 3;

/* Rounds without progress: after which it under-relaxes, and, beyond the useful ones, is stuck. */
static const size_t ROUNDS_TO_RELAX = 30;
static const size_t ROUNDS_TO_GIVE_UP = 2000;

/* A change that circles a cycle looks steady at its peak, and extrapolating there can start it anew
 * for ever. After so many rounds without progress, each extrapolation delays the next. */
static const size_t ROUNDS_TO_DELAY = 300;

static void move_ahead(disr_convergence *self, double ahead)
{
    for (size_t i = 0; i < self->count; i++) {
        const double value = self->values[i];
        const double moved = value + ahead * (value - self->previous[i]);
        const double least = LEAST_SHARE * value, most = 1 - LEAST_SHARE * (1 - value);
        self->values[i] = moved < least ? least : moved > most ? most : moved;
    }
    self->has_moved = 1;
}

/* A front that moves along a chain has a steady change too, with a ratio of all but 1. */
static void extrapolate(disr_convergence *self, double ratio)
{
    self->slowest = fmin(disr_aitken_rest(1, ratio), 1 / (DISR_CERTAINTY_SHARE * self->tolerance));
    self->expected_change = self->change;
    self->rounds = 0;
    move_ahead(self, self->slowest);
}

static void note_progress(disr_convergence *self, double change)
{
    self->stalled_rounds++;
    if (self->least_change == 0 || 2 * change < self->least_change) {
        self->least_change = change;
        self->useful_rounds += self->stalled_rounds;
        self->stalled_rounds = 0;
    }
    self->is_stuck =
        self->stalled_rounds > ROUNDS_TO_GIVE_UP + self->longest_path + self->useful_rounds;
}

int disr_has_converged(disr_convergence *self, double change, double allowed)
{
    const double ratio = ++self->rounds > 1 ? change / self->change : 1;
    const int is_steady =
        ratio > LEAST_EXTRAPOLATED_RATIO && fabs(ratio - self->ratio) < STEADY * (1 - ratio);
    /* Rounding can keep a tiny change from falling any further. */
    const double ahead = fmin(1 / self->tolerance, disr_aitken_rest(1, fmax(ratio, self->ratio)));
    self->remaining =
        change * (2 * fmax(ahead, self->rounds <= HIDDEN_ROUNDS ? self->slowest : 0) + 1);
    self->change = change;
    self->ratio = ratio;
    self->has_moved = 0;
    self->quiet_rounds =
        self->rounds > 2 && self->remaining <= allowed ? self->quiet_rounds + 1 : 0;
    if (change == 0 || self->quiet_rounds > (self->is_cautious ? CAUTIOUS_ROUNDS : 0)) {
        return 1;
    }
    note_progress(self, change);
    if (self->is_stuck) {
        return 1;
    }
    /* Where many modes are slow, extrapolating along one disturbs the others. */
    self->expected_change *= self->slowest / (self->slowest + 1);
    const int is_futile = change > self->expected_change ||
                          self->stalled_rounds > ROUNDS_TO_DELAY + self->longest_path;
    if (self->rounds == HIDDEN_ROUNDS && self->slowest > 0 && is_futile) {
        self->delay = 4 * self->delay + 2 * HIDDEN_ROUNDS;
    }
    const int has_waited = self->slowest == 0 || self->rounds + 1 >= HIDDEN_ROUNDS + self->delay;
    /* Unequal messages can circle a directed cycle for ever, unless each is mixed with the last. */
    if (self->is_relaxed) {
        move_ahead(self, -0.5);
    }
    const int extrapolates = self->may_extrapolate && is_steady && self->quiet_rounds == 0;
    if (extrapolates) {
        extrapolate(self, ratio);
    }
    self->may_extrapolate =
        !extrapolates && has_waited && ratio > LEAST_EXTRAPOLATED_RATIO && ratio < 1;
    self->is_relaxed |= self->stalled_rounds > ROUNDS_TO_RELAX + self->longest_path;
    if (self->may_extrapolate || self->is_relaxed) {
        memcpy(self->previous, self->values, self->count * sizeof *self->previous);
    }
    return 0;
}
