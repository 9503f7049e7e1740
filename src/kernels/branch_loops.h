/* One generation of the branching process on a graph, one age in each lane. Part of variant.c. */
#ifndef DISR_KERNELS_BRANCH_LOOPS_H
#define DISR_KERNELS_BRANCH_LOOPS_H

#include "kernels/kernels.h"
#include "kernels/lanes.h"

/* Where a slot's values lie in the scratch space. */
enum {
    FACTOR = 0,
    FACTOR_GAP = LANES,
    BEFORE = 2 * LANES,
    BEFORE_GAP = 3 * LANES,
    SLOT_SUM = 4 * LANES,
    NEIGHBOUR_UNBLOCKED = 5 * LANES,
    NEIGHBOUR_ENDLESS,
    SLOT_SIZE
};

/* With e = b - w, a neighbour's v is 1 - b (1 - l^d - m_d) - e m_d, and v - v' is e λ l^d. Then
 * e_i→j = b_i Σ_d (g h)^d [Π v - Π v'], over all neighbours but j. */
static double branch(const disr_mesh *mesh, const disr_generation *generation, size_t user,
                     const double *endless, double *next, double *scratch)
{
    const size_t first = mesh->start[user];
    const size_t count = mesh->start[user + 1] - first;
    const uint8_t *kind = mesh->kind + first;
    const double saturation = generation->saturation;
    for (size_t i = 0; i < count; i++) {
        double *slot = scratch + i * SLOT_SIZE;
        slot[NEIGHBOUR_UNBLOCKED] = mesh->unblocked[mesh->neighbour[first + i]];
        slot[NEIGHBOUR_ENDLESS] = endless[mesh->reverse[first + i]];
        store(slot + SLOT_SUM, all(0));
    }
    lanes outbreak = {0};
    int goes_on = 1;
    for (size_t d = 0; d < generation->ages && goes_on; d += LANES) {
        lanes product = all(1), gap = {0};
        for (size_t i = 0; i < count; i++) {
            double *slot = scratch + i * SLOT_SIZE;
            const double e = slot[NEIGHBOUR_ENDLESS];
            const lanes v = 1.0 -
                            slot[NEIGHBOUR_UNBLOCKED] * load(generation->stifled[kind[i]] + d) -
                            saturation * e * load(generation->waiting[kind[i]] + d);
            const lanes own_gap = e * load(generation->trying[kind[i]] + d);
            store(slot + FACTOR, v);
            store(slot + FACTOR_GAP, own_gap);
            store(slot + BEFORE, product);
            store(slot + BEFORE_GAP, gap);
            gap = gap * v + product * own_gap;
            product *= v - saturation * own_gap;
        }
        outbreak += gap * load(generation->seed_survival + d);
        goes_on = !(product[LANES - 1] * generation->bound[d + LANES - 1] < 1);
        product = all(1);
        gap = all(0);
        for (size_t i = count; i-- > 0;) {
            double *slot = scratch + i * SLOT_SIZE;
            const lanes others =
                load(slot + BEFORE_GAP) * (product + saturation * gap) + load(slot + BEFORE) * gap;
            store(slot + SLOT_SUM,
                  load(slot + SLOT_SUM) + others * load(generation->survival[kind[i]] + d));
            gap = gap * load(slot + FACTOR) + product * load(slot + FACTOR_GAP);
            product *= load(slot + FACTOR) - saturation * load(slot + FACTOR_GAP);
        }
    }
    for (size_t i = 0; i < count; i++) {
        next[first + i] = mesh->unblocked[user] * total(load(scratch + i * SLOT_SIZE + SLOT_SUM));
    }
    return total(outbreak);
}

#endif
