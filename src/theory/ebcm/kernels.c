#include "theory/ebcm/kernels.h"

#include "kernels/lanes.h"

void DISR_VARIANT(disr_block_sums)(const disr_block *shared, double log_own, double log_other,
                                   const double *spreading, double sums[2])
{
    const disr_block block = *shared; /* a copy, which no store can alias */
    lanes ignorant_sum = {0};
    lanes spreading_sum = {0};
    for (size_t i = 0; i < block.count; i += LANES) {
        const lanes ignorant =
            exponential(load(block.own + i) * log_own + load(block.other + i) * log_other);
        store(block.ignorant + i, ignorant);
        ignorant_sum += load(block.weight + i) * ignorant;
        spreading_sum += load(block.weight + i) * load(spreading + i);
    }
    sums[0] = total(ignorant_sum);
    sums[1] = total(spreading_sum);
}

void DISR_VARIANT(disr_block_rates)(const disr_block *shared, const disr_block_terms *shared_terms,
                                    const double *spreading, double *rate)
{
    const disr_block block = *shared;
    const disr_block_terms terms = *shared_terms;
    /* Two short loops overlap their iterations better than one long one. */
    for (size_t i = 0; i < block.count; i += LANES) {
        /* The mean n of docs/model.md, with a and c for its n_x and n_y. */
        const lanes a = load(block.own + i) * terms.informed[0];
        const lanes c = load(block.other + i) * terms.informed[1];
        const lanes overlap = (a * terms.informed[0] + c * terms.informed[1]) / (a + c + 1e-300);
        store(block.loss + i, (1.0 + a + c - overlap) * terms.log_g);
    }
    for (size_t i = 0; i < block.count; i += LANES) {
        const lanes loss = terms.passing + terms.stifling * one_minus_exp(load(block.loss + i));
        const lanes push =
            load(block.own + i) * terms.push[0] + load(block.other + i) * terms.push[1];
        store(block.loss + i, loss);
        store(rate + i, load(block.ignorant + i) * push - loss * load(spreading + i));
    }
}
