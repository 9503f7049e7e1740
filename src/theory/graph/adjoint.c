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
#pragma omp simd reduction(* : uninformed)
    for (size_t slot = self->adjacency->start[user]; slot < self->adjacency->start[user + 1];
         slot++) {
        uninformed *= 1 - self->incoming[slot];
    }
    return uninformed;
}

/* The message of a user who is unblocked. */
static double message_at(const disr_adjoint *self, size_t slot, double uninformed)
{
    const double informed_by_others = 1 - uninformed / (1 - self->incoming[slot]);
    return (self->sent != NULL ? self->sent[slot] : 0) +
           self->relayed[slot] * (informed_by_others > 0 ? informed_by_others : 0);
}

/* Each sweep returns its change, and sets *total. */
static double sweep_messages(const disr_adjoint *self, double *total)
{
    const disr_adjacency *adjacency = self->adjacency;
    double change = 0;
    *total = 0;
    for (size_t user = 0; user < adjacency->linked; user++) {
        const double uninformed = uninformed_by_all(self, user), unblocked = self->unblocked[user];
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            self->incoming[adjacency->reverse[slot]] =
                unblocked * message_at(self, slot, uninformed);
        }
        change += unblocked * self->weight[user] * fabs(1 - uninformed - self->chance[user]);
        *total += unblocked * self->weight[user] * (1 - uninformed);
        self->chance[user] = 1 - uninformed;
    }
    return change;
}

/* W_k→i = b_i Π_{n≠k} (1 - m_n→i) [worth_i + Σ_{j≠k} relayed_i→j W_i→j/(1 - m_j→i)] */
static double sweep_adjoint(const disr_adjoint *self, double *total)
{
    const disr_adjacency *adjacency = self->adjacency;
    double change = 0;
    *total = 0;
    for (size_t user = adjacency->linked; user-- > 0;) {
        const size_t first = adjacency->start[user], end = adjacency->start[user + 1];
        const double exposed = self->unblocked[user] * uninformed_by_all(self, user);
        double onward = self->weight[user] / (double)adjacency->users;
#pragma omp simd reduction(+ : onward)
        for (size_t slot = first; slot < end; slot++) {
            onward += self->relayed[slot] * self->W[slot] / (1 - self->incoming[slot]);
        }
        for (size_t slot = first; slot < end; slot++) {
            const double inverse = 1 / (1 - self->incoming[slot]);
            const double back = self->relayed[slot] * self->W[slot] * inverse;
            const double W = exposed * inverse * (onward - back);
            double *held = &self->W[adjacency->reverse[slot]];
            const double bounded = W < 1 ? W : 1; /* nobody reaches more than all */
            change += fabs(bounded - *held);
            *total += bounded;
            *held = bounded;
        }
    }
    return change;
}

static double converge(const disr_adjoint *self, double (*sweep)(const disr_adjoint *, double *),
                       double *values, double allowed, double precision)
{
    disr_convergence convergence = {.tolerance = LEAST_SHRINKING,
                                    .count = self->adjacency->slots,
                                    .values = values,
                                    .previous = self->scratch};
    double total = 0;
    sweep(self, &total); /* a new b shows in the messages before it does in any chance */
    for (int i = 1; i < MAX_SWEEPS; i++) {
        const double change = sweep(self, &total);
        if (disr_has_converged(&convergence, change, allowed + precision * total)) {
            return total;
        }
    }
    sweep(self, &total);
    return total;
}

double disr_adjoint_solve(const disr_adjoint *self, double allowed)
{
    return converge(self, sweep_messages, self->incoming, allowed, 0);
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
