#include "theory/graph/adjoint.h"

#include "theory/graph/convergence.h"

#include <math.h>

/* At a threshold the result stays rough, which is enough to rank the users. */
enum {
    MAX_SWEEPS = 60
};

/* Caps the sweeps that a change is taken to go on for. */
static const double LEAST_SHRINKING = 1e-3;

static double uninformed_by_all(const disr_adjoint *self, size_t user)
{
    double uninformed = 1;
    for (size_t slot = self->adjacency->start[user]; slot < self->adjacency->start[user + 1];
         slot++) {
        uninformed *= 1 - self->incoming[slot];
    }
    return uninformed;
}

/* The message of a user who is unblocked. */
static double message_at(const disr_adjoint *self, size_t slot, double uninformed)
{
    const double informed_by_others = fabs(1 - uninformed / (1 - self->incoming[slot]));
    return (self->sent != NULL ? self->sent[slot] : 0) + self->relayed[slot] * informed_by_others;
}

/* Over the users who have been visited. */
typedef struct {
    double change, total;
} sums;

/* All that leaves and blocked users send is the same whatever they receive, so they are left out of
 * the iteration. A sweep visits either those, or the users who relay. */
static inline int relays(const disr_adjoint *self, size_t user)
{
    return user < self->adjacency->inner && self->unblocked[user] > 0;
}

static sums sweep_messages(const disr_adjoint *shared, int of_relays)
{
    const disr_adjoint copy = *shared, *self = &copy; /* which no store can alias */
    const uint32_t *start = self->adjacency->start, *reverse = self->adjacency->reverse;
    const size_t end = of_relays ? self->adjacency->inner : self->adjacency->linked;
    sums sum = {0, 0};
    for (size_t user = 0; user < end; user++) {
        if (relays(self, user) != of_relays) {
            continue;
        }
        const double uninformed = uninformed_by_all(self, user), unblocked = self->unblocked[user];
        for (size_t slot = start[user]; slot < start[user + 1]; slot++) {
            self->incoming[reverse[slot]] = unblocked * message_at(self, slot, uninformed);
        }
        sum.change += unblocked * self->weight[user] * fabs(1 - uninformed - self->chance[user]);
        sum.total += unblocked * self->weight[user] * (1 - uninformed);
        self->chance[user] = 1 - uninformed;
    }
    return sum;
}

/* W_k→i = b_i Π_{n≠k} (1 - m_n→i) [worth_i + Σ_{j≠k} relayed_i→j W_i→j/(1 - m_j→i)] */
static sums sweep_adjoint(const disr_adjoint *shared, int of_relays)
{
    const disr_adjoint copy = *shared, *self = &copy;
    const uint32_t *start = self->adjacency->start, *reverse = self->adjacency->reverse;
    const double per_user = 1 / (double)self->adjacency->users;
    sums sum = {0, 0};
    for (size_t user = of_relays ? self->adjacency->inner : self->adjacency->linked; user-- > 0;) {
        if (relays(self, user) != of_relays) {
            continue;
        }
        double exposed = self->unblocked[user], onward = self->weight[user] * per_user;
        for (size_t slot = start[user]; slot < start[user + 1]; slot++) {
            exposed *= 1 - self->incoming[slot];
            onward += self->relayed[slot] * self->W[slot] / (1 - self->incoming[slot]);
        }
        for (size_t slot = start[user]; slot < start[user + 1]; slot++) {
            const double inverse = 1 / (1 - self->incoming[slot]);
            const double back = self->relayed[slot] * self->W[slot] * inverse;
            const double W = exposed * inverse * (onward - back);
            double *held = &self->W[reverse[slot]];
            const double bounded = W < 1 ? W : 1; /* nobody reaches more than all */
            sum.change += fabs(bounded - *held);
            sum.total += bounded;
            *held = bounded;
        }
    }
    return sum;
}

static double converge(const disr_adjoint *self, sums (*sweep)(const disr_adjoint *, int),
                       double *values, double allowed, double precision)
{
    disr_convergence convergence = {.tolerance = LEAST_SHRINKING,
                                    .count = self->adjacency->start[self->adjacency->inner],
                                    .values = values,
                                    .previous = self->scratch};
    sweep(self, 0);
    sweep(self, 1); /* a new b shows in the messages before it does in any chance */
    for (int i = 1; i < MAX_SWEEPS; i++) {
        const sums sum = sweep(self, 1);
        if (disr_has_converged(&convergence, sum.change, allowed + precision * sum.total)) {
            return sum.total;
        }
    }
    return sweep(self, 1).total;
}

double disr_adjoint_solve(const disr_adjoint *self, double allowed, double precision)
{
    /* The leaves' chances change along with the others'. */
    const double share = (double)self->adjacency->inner / fmax(1, (double)self->adjacency->linked);
    const double total = converge(self, sweep_messages, self->incoming, share * allowed, precision);
    return total + sweep_messages(self, 0).total;
}

void disr_adjoint_add_slopes(const disr_adjoint *self, double precision, double factor,
                             double *slopes)
{
    const disr_adjacency *adjacency = self->adjacency;
    converge(self, sweep_adjoint, self->W, 0, precision);
    for (size_t user = 0; user < adjacency->linked; user++) {
        const double uninformed = uninformed_by_all(self, user);
        double onward = 0;
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            onward += self->W[slot] * message_at(self, slot, uninformed);
        }
        slopes[user] +=
            factor * (self->weight[user] * (1 - uninformed) + (double)adjacency->users * onward);
    }
}
