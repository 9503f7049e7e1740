#include "theory/ebcm/kernels.h"

#include "kernels/lanes.h"

void DISR_VARIANT(disr_section_sums)(const disr_section *shared, double log_own, double log_other,
                                     const double *spreading, double sums[2])
{
    const disr_section section = *shared; /* a copy, which no store can alias */
    lanes ignorant_sum = {0};
    lanes spreading_sum = {0};
    for (size_t i = 0; i < section.count; i += LANES) {
        const lanes ignorant =
            exponential(load(section.own + i) * log_own + load(section.other + i) * log_other);
        store(section.ignorant + i, ignorant);
        ignorant_sum += load(section.weight + i) * ignorant;
        spreading_sum += load(section.weight + i) * load(spreading + i);
    }
    sums[0] = total(ignorant_sum);
    sums[1] = total(spreading_sum);
}

void DISR_VARIANT(disr_section_rates)(const disr_section *shared,
                                      const disr_section_terms *shared_terms,
                                      const double *spreading, double *rate)
{
    const disr_section section = *shared;
    const disr_section_terms terms = *shared_terms;
    /* Two short loops overlap their iterations better than one long one. */
    for (size_t i = 0; i < section.count; i += LANES) {
        /* (A.3) to (A.5): n = 1 + n_x + n_y - (n_x f_x^SR + n_y f_y^SR)/(n_x + n_y) */
        const lanes n_x = load(section.own + i) * terms.f_SR[0];
        const lanes n_y = load(section.other + i) * terms.f_SR[1];
        const lanes informer_term =
            (n_x * terms.f_SR[0] + n_y * terms.f_SR[1]) / (n_x + n_y + 1e-300);
        store(section.decay_rate + i, (1.0 + n_x + n_y - informer_term) * terms.log_g);
    }
    for (size_t i = 0; i < section.count; i += LANES) {
        const lanes decay_rate =
            terms.informing + terms.stifling * one_minus_exp(load(section.decay_rate + i));
        const lanes force =
            load(section.own + i) * terms.force[0] + load(section.other + i) * terms.force[1];
        store(section.decay_rate + i, decay_rate);
        store(rate + i, load(section.ignorant + i) * force - decay_rate * load(spreading + i));
    }
}
