#include "support/enumeration.h"

#include <math.h>
#include <string.h>

static chain_role role(int state, int user)
{
    return (chain_role)(state >> 2 * user & 3);
}

/* The chance that a user moves on to the next role, given those in `moved` who are just informed.
 */
static double chance_to_move(const chain *self, int state, int moved, int user)
{
    double stays = role(state, user) == SPREADER ? 1 - self->model.forget : 1;
    for (int other = 0; other < self->users; other++) {
        const int is_fresh = role(state, other) == IGNORANT && (moved >> other & 1);
        const int is_cut =
            self->t >= self->model.block_at && (self->is_late[user] || self->is_late[other]);
        if (role(state, user) == IGNORANT && role(state, other) == SPREADER && !is_cut) {
            stays *= self->l[other][user];
        } else if (role(state, user) == SPREADER &&
                   (role(state, other) >= SPREADER ||
                    (is_fresh && self->model.stifling == DISR_STIFLING_SAME_STEP))) {
            for (int link = 0; link < self->links[user][other]; link++) {
                stays *= 1 - self->model.gamma;
            }
        }
    }
    return 1 - stays;
}

void chain_step(chain *self)
{
    double next[CHAIN_STATES] = {0};
    for (int state = 0; state < 1 << 2 * self->users; state++) {
        for (int moved = 0; moved < 1 << self->users && self->chance[state] > 1e-15; moved++) {
            double chance = self->chance[state];
            int after = state;
            for (int user = 0; user < self->users && chance > 0; user++) {
                const double moves = chance_to_move(self, state, moved, user);
                chance *= moved >> user & 1 ? moves : 1 - moves;
                after += (moved >> user & 1) << 2 * user;
            }
            next[chance > 0 ? after : 0] += chance;
        }
    }
    memcpy(self->chance, next, sizeof next);
    self->t++;
}

void chain_start(chain *self)
{
    self->t = 0;
    for (int state = 0; state < 1 << 2 * self->users; state++) {
        self->chance[state] = 1;
        for (int user = 0; user < self->users; user++) {
            const double b = 1 - self->blocked[user], seeded = self->seeded[user];
            self->chance[state] *=
                (double[]){1 - b, b * (1 - seeded), b * seeded, 0}[role(state, user)];
        }
    }
}

double chain_chance(const chain *self, int user, chain_role first, chain_role last)
{
    double sum = 0;
    for (int state = 0; state < 1 << 2 * self->users; state++) {
        sum += role(state, user) >= first && role(state, user) <= last ? self->chance[state] : 0;
    }
    return sum;
}
