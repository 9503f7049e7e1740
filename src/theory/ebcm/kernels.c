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
        /* (A.3) to (A.5): n = 1 + a + c - (a f_x + c f_y)/(a + c). This stores ln g^n. */
        const lanes a = load(block.own + i) * terms.f_SR[0];
        const lanes c = load(block.other + i) * terms.f_SR[1];
        const lanes overlap = (a * terms.f_SR[0] + c * terms.f_SR[1]) / (a + c + 1e-300);
        store(block.decay_rate + i, (1.0 + a + c - overlap) * terms.log_g);
    }
    for (size_t i = 0; i < block.count; i += LANES) {
        const lanes decay_rate =
            terms.transmissibility + terms.stifling * one_minus_exp(load(block.decay_rate + i));
        const lanes force =
            load(block.own + i) * terms.force[0] + load(block.other + i) * terms.force[1];
        store(block.decay_rate + i, decay_rate);
        store(rate + i, load(block.ignorant + i) * force - decay_rate * load(spreading + i));
    }
}
