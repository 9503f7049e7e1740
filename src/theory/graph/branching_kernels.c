#include "theory/graph/branching_kernels.h"

#include "kernels/lanes.h"

/* What has become of a neighbour who was ignorant and unblocked, as in theory/ages.h. */
typedef struct {
    lanes stifled;       /* 1 - l^d - m_d */
    lanes m;             /* m_d */
    lanes lambda_l_to_d; /* λ l^d */
    lanes survival;      /* the age's weight times (g h)^d, were the neighbour the informer */
} history;

static history work_out_history(const disr_generation *generation, size_t kind, size_t d)
{
    const disr_pair_rates *rates = &generation->rates[kind];
    const lanes age = load(generation->age + d);
    const lanes l_to_d = exponential(age * rates->log_l);
    const double log_ratio = -fabs(rates->log_l - rates->log_g);
    const lanes terms = log_ratio < 0 ? one_minus_exp(age * log_ratio) / -expm1(log_ratio) : age;
    const lanes m = (generation->same_step ? 1 - rates->gamma : 1) * rates->lambda * terms *
                    exponential(at_least(age - 1.0, 0) * fmax(rates->log_l, rates->log_g));
    return (history){1.0 - l_to_d - m, m, rates->lambda * l_to_d,
                     load(generation->age_weight + d) * exponential(age * rates->log_g)};
}

LANE_FUNCTION double *table_entry(const disr_generation *generation, size_t kind, size_t d)
{
    return generation->table + DISR_HISTORY_SIZE * (d * generation->tabulated + kind * LANES);
}

void DISR_VARIANT(disr_tabulate_histories)(const disr_generation *generation)
{
    for (size_t d = 0; d < generation->ages; d += LANES) {
        for (size_t kind = 0; kind < generation->tabulated; kind++) {
            const history link = work_out_history(generation, kind, d);
            memcpy(table_entry(generation, kind, d), &link, sizeof link);
        }
    }
}

LANE_FUNCTION history history_of(const disr_generation *generation, size_t kind, size_t d)
{
    if (__builtin_expect(kind >= generation->tabulated, 0)) {
        return work_out_history(generation, kind, d);
    }
    const double *entry = table_entry(generation, kind, d);
    const size_t size = LANES;
    return (history){load(entry), load(entry + size), load(entry + 2 * size),
                     load(entry + 3 * size)};
}

/* A user's slot, in the scratch space. */
typedef struct {
    lanes product; /* over the slots before it: Π v', and dv = Π v - Π v' */
    lanes dv;
    lanes sum; /* of its message, over the ages so far */
} branch_slot;

_Static_assert(sizeof(branch_slot) + sizeof(double) <= DISR_BRANCH_SCRATCH * sizeof(double),
               "a slot and its neighbour's b");

/* With e = b - w, a neighbour's v is 1 - b (1 - l^d - m_d) - e m_d. */
LANE_FUNCTION lanes factor_of(history link, double unblocked, double e, int saturates)
{
    const lanes linear = 1.0 - unblocked * link.stifled;
    return saturates ? linear - e * link.m : linear;
}

/* Each v - v' is e λ l^d, and e_i→j = b_i Σ_d (g h)^d [Π v - Π v'], over all neighbours but j. */
LANE_FUNCTION double branch_user(const disr_generation *generation, size_t user,
                                 const double *incoming, double *outgoing, void *scratch,
                                 const int saturates)
{
    const size_t first = generation->adjacency->start[user];
    const size_t count = disr_neighbour_count(generation->adjacency, user);
    const uint32_t *kind = generation->adjacency->kind + first;
    const uint32_t *neighbour = generation->adjacency->neighbour + first;
    const double *e = incoming + first;
    branch_slot *slots = scratch;
    double *unblocked = (double *)(slots + count);
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(&generation->unblocked[neighbour[i + DISR_SLOTS_AHEAD]]);
        unblocked[i] = generation->unblocked[neighbour[i]];
    }
    lanes outbreak = {0};
    for (size_t d = 0, is_last = 0; !is_last; d += LANES) {
        lanes product = all(1), dv = {0};
        for (size_t i = 0; i < count; i++) {
            const history link = history_of(generation, kind[i], d);
            const lanes own_dv = e[i] * link.lambda_l_to_d;
            const lanes v = factor_of(link, unblocked[i], e[i], saturates);
            slots[i].product = product;
            slots[i].dv = dv;
            dv = dv * v + product * own_dv;
            product *= saturates ? v - own_dv : v;
        }
        outbreak += dv * load(generation->age_weight + d);
        is_last = d + LANES >= generation->ages ||
                  product[LANES - 1] * generation->bound[d + LANES - 1] < 1;
        product = all(generation->unblocked[user]);
        dv = all(0);
        for (size_t i = count; i-- > 0;) {
            const history link = history_of(generation, kind[i], d);
            const lanes own_dv = e[i] * link.lambda_l_to_d;
            const lanes v = factor_of(link, unblocked[i], e[i], saturates);
            const lanes others =
                slots[i].dv * (saturates ? product + dv : product) + slots[i].product * dv;
            const lanes sum = others * link.survival + (d > 0 ? slots[i].sum : all(0));
            if (is_last) {
                outgoing[first + i] = total(sum);
            } else {
                slots[i].sum = sum;
            }
            dv = dv * v + product * own_dv;
            product *= saturates ? v - own_dv : v;
        }
    }
    return total(outbreak);
}

double DISR_VARIANT(disr_branch)(const disr_generation *shared, size_t user, const double *incoming,
                                 double *outgoing, void *scratch)
{
    const disr_generation generation = *shared; /* which no store can alias */
    return generation.saturates ? branch_user(&generation, user, incoming, outgoing, scratch, 1)
                                : branch_user(&generation, user, incoming, outgoing, scratch, 0);
}
