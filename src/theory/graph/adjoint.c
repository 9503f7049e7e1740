#include "theory/graph/adjoint.h"

#include "theory/graph/settling.h"

#include <math.h>

/* At a threshold the result stays rough, which is enough to rank the users. */
enum {
    MAX_SWEEPS = 60
};

/* Caps the sweeps that a change is taken to go on for. */
static const double LEAST_SHRINKING = 1e-3;

static double miss_all(const disr_adjoint *self, size_t user)
{
    double miss = 1;
#pragma omp simd reduction(* : miss)
    for (size_t slot = self->adjacency->start[user]; slot < self->adjacency->start[user + 1];
         slot++) {
        miss *= 1 - self->arriving[slot];
    }
    return miss;
}

/* The message of a user who is unblocked. */
static double message_at(const disr_adjoint *self, size_t slot, double miss)
{
    const double told = 1 - miss / (1 - self->arriving[slot]);
    return (self->sent != NULL ? self->sent[slot] : 0) +
           self->relayed[slot] * (told > 0 ? told : 0);
}

/* Each sweep returns its change, and sets *total. */
static double sweep_messages(const disr_adjoint *self, double *total)
{
    const disr_adjacency *adjacency = self->adjacency;
    double change = 0;
    *total = 0;
    for (size_t user = 0; user < adjacency->linked; user++) {
        const double miss = miss_all(self, user), unblocked = self->unblocked[user];
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            self->arriving[adjacency->reverse[slot]] = unblocked * message_at(self, slot, miss);
        }
        change += unblocked * self->worth[user] * fabs(1 - miss - self->chance[user]);
        *total += unblocked * self->worth[user] * (1 - miss);
        self->chance[user] = 1 - miss;
    }
    return change;
}

/* W_k→i = b_i Π_{n≠k} (1 - m_n→i) [worth_i + Σ_{j≠k} relayed_i→j W_i→j/(1 - m_j→i)] */
static double sweep_influence(const disr_adjoint *self, double *total)
{
    const disr_adjacency *adjacency = self->adjacency;
    double change = 0;
    *total = 0;
    for (size_t user = adjacency->linked; user-- > 0;) {
        const size_t first = adjacency->start[user], end = adjacency->start[user + 1];
        const double exposed = self->unblocked[user] * miss_all(self, user);
        double onward = self->worth[user] / (double)adjacency->users;
#pragma omp simd reduction(+ : onward)
        for (size_t slot = first; slot < end; slot++) {
            onward += self->relayed[slot] * self->influence[slot] / (1 - self->arriving[slot]);
        }
        for (size_t slot = first; slot < end; slot++) {
            const double inverse = 1 / (1 - self->arriving[slot]);
            const double back = self->relayed[slot] * self->influence[slot] * inverse;
            const double influence = exposed * inverse * (onward - back);
            double *held = &self->influence[adjacency->reverse[slot]];
            const double bounded = influence < 1 ? influence : 1; /* nobody reaches more than all */
            change += fabs(bounded - *held);
            *total += bounded;
            *held = bounded;
        }
    }
    return change;
}

static double settle(const disr_adjoint *self, double (*sweep)(const disr_adjoint *, double *),
                     double *values, double allowed, double precision)
{
    disr_settling settling = {.tolerance = LEAST_SHRINKING,
                              .count = self->adjacency->slots,
                              .values = values,
                              .marked = self->scratch};
    double total = 0;
    sweep(self, &total); /* a new b shows in the messages before it does in any chance */
    for (int i = 1; i < MAX_SWEEPS; i++) {
        const double change = sweep(self, &total);
        if (disr_has_settled(&settling, change, allowed + precision * total)) {
            return total;
        }
    }
    sweep(self, &total);
    return total;
}

double disr_adjoint_solve(const disr_adjoint *self, double allowed)
{
    return settle(self, sweep_messages, self->arriving, allowed, 0);
}

void disr_adjoint_add_slopes(const disr_adjoint *self, double precision, double factor,
                             double *slopes)
{
    const disr_adjacency *adjacency = self->adjacency;
    settle(self, sweep_influence, self->influence, 0, precision);
    for (size_t user = 0; user < adjacency->linked; user++) {
        const double miss = miss_all(self, user);
        double onward = 0;
        for (size_t slot = adjacency->start[user]; slot < adjacency->start[user + 1]; slot++) {
            onward += self->influence[slot] * message_at(self, slot, miss);
        }
        slopes[user] +=
            factor * (self->worth[user] * (1 - miss) + (double)adjacency->users * onward);
    }
}
