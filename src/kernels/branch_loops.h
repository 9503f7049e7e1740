/* One generation of the branching process on a graph, one age in each lane. Part of variant.c. */
#ifndef DISR_KERNELS_BRANCH_LOOPS_H
#define DISR_KERNELS_BRANCH_LOOPS_H

#include "kernels/kernels.h"
#include "kernels/lanes.h"

#include <math.h>

/* What has become of a neighbour who was ignorant and unblocked, as in theory/ages.h. */
typedef struct {
    lanes stifled;  /* 1 - l^d - m_d */
    lanes waiting;  /* m_d */
    lanes trying;   /* λ l^d */
    lanes survival; /* the age's weight times (g h)^d, were the neighbour the informer */
} history;

static history work_out_history(const disr_generation *generation, size_t kind, size_t d)
{
    const disr_pair_rates *rates = &generation->rates[kind];
    const lanes age = load(generation->age + d);
    const lanes silent = exponential(age * rates->log_l);
    const double log_ratio = -fabs(rates->log_l - rates->log_g);
    const lanes terms = log_ratio < 0 ? one_minus_exp(age * log_ratio) / -expm1(log_ratio) : age;
    const lanes waiting = (generation->same_step ? 1 - rates->gamma : 1) * rates->lambda * terms *
                          exponential(at_least(age - 1.0, 0) * fmax(rates->log_l, rates->log_g));
    return (history){1.0 - silent - waiting, waiting, rates->lambda * silent,
                     load(generation->lasting + d) * exponential(age * rates->log_g)};
}

LANE_FUNCTION double *place_in_table(const disr_generation *generation, size_t kind, size_t d)
{
    return generation->table + DISR_HISTORY_SIZE * (d * generation->tabulated + kind * LANES);
}

static void tabulate_histories(const disr_generation *generation)
{
    for (size_t d = 0; d < generation->ages; d += LANES) {
        for (size_t kind = 0; kind < generation->tabulated; kind++) {
            const history link = work_out_history(generation, kind, d);
            memcpy(place_in_table(generation, kind, d), &link, sizeof link);
        }
    }
}

LANE_FUNCTION history history_of(const disr_generation *generation, size_t kind, size_t d)
{
    if (__builtin_expect(kind >= generation->tabulated, 0)) {
        return work_out_history(generation, kind, d);
    }
    const double *entry = place_in_table(generation, kind, d);
    const size_t size = LANES;
    return (history){load(entry), load(entry + size), load(entry + 2 * size),
                     load(entry + 3 * size)};
}

/* Where a slot's values lie in the scratch space. */
enum {
    FACTOR = 0,
    FACTOR_GAP = LANES,
    BEFORE = 2 * LANES,
    BEFORE_GAP = 3 * LANES,
    SURVIVAL = 4 * LANES,
    SLOT_SUM = 5 * LANES,
    NEIGHBOUR_UNBLOCKED = 6 * LANES,
    SLOT_SIZE = NEIGHBOUR_UNBLOCKED + 2
};

/* With e = b - w, a neighbour's v is 1 - b (1 - l^d - m_d) - e m_d, and v - v' is e λ l^d. Then
 * e_i→j = b_i Σ_d (g h)^d [Π v - Π v'], over all neighbours but j. */
static double branch(const disr_generation *generation, size_t user, const double *arriving,
                     double *leaving, double *scratch)
{
    const size_t first = generation->adjacency->start[user];
    const size_t count = disr_neighbour_count(generation->adjacency, user);
    const uint32_t *kind = generation->adjacency->kind + first;
    const uint32_t *neighbour = generation->adjacency->neighbour + first;
    const double saturation = generation->saturation;
    for (size_t i = 0; i < count; i++) {
        double *slot = scratch + i * SLOT_SIZE;
        __builtin_prefetch(&generation->unblocked[neighbour[i + DISR_SLOTS_AHEAD]]);
        slot[NEIGHBOUR_UNBLOCKED] = generation->unblocked[neighbour[i]];
        store(slot + SLOT_SUM, all(0));
    }
    lanes outbreak = {0};
    int goes_on = 1;
    for (size_t d = 0; d < generation->ages && goes_on; d += LANES) {
        lanes product = all(1), gap = {0};
        for (size_t i = 0; i < count; i++) {
            double *slot = scratch + i * SLOT_SIZE;
            const double e = arriving[first + i];
            const history link = history_of(generation, kind[i], d);
            const lanes v =
                1.0 - slot[NEIGHBOUR_UNBLOCKED] * link.stifled - saturation * e * link.waiting;
            const lanes own_gap = e * link.trying;
            store(slot + SURVIVAL, link.survival);
            store(slot + FACTOR, v);
            store(slot + FACTOR_GAP, own_gap);
            store(slot + BEFORE, product);
            store(slot + BEFORE_GAP, gap);
            gap = gap * v + product * own_gap;
            product *= v - saturation * own_gap;
        }
        outbreak += gap * load(generation->lasting + d);
        goes_on = !(product[LANES - 1] * generation->bound[d + LANES - 1] < 1);
        product = all(1);
        gap = all(0);
        for (size_t i = count; i-- > 0;) {
            double *slot = scratch + i * SLOT_SIZE;
            const lanes others =
                load(slot + BEFORE_GAP) * (product + saturation * gap) + load(slot + BEFORE) * gap;
            store(slot + SLOT_SUM, load(slot + SLOT_SUM) + others * load(slot + SURVIVAL));
            gap = gap * load(slot + FACTOR) + product * load(slot + FACTOR_GAP);
            product *= load(slot + FACTOR) - saturation * load(slot + FACTOR_GAP);
        }
    }
    for (size_t i = 0; i < count; i++) {
        leaving[first + i] =
            generation->unblocked[user] * total(load(scratch + i * SLOT_SIZE + SLOT_SUM));
    }
    return total(outbreak);
}

#endif
