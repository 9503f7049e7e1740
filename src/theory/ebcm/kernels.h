/* The loops of equations.c, one class in each lane. */
#ifndef DISR_THEORY_EBCM_KERNELS_H
#define DISR_THEORY_EBCM_KERNELS_H

#include "kernels/kernels.h"

/* One unknown of the edge-based equations for each class. Every array is padded with zeros. */
typedef struct {
    size_t count;
    double *own;        /* the exponent of ζ in the section's own layer */
    double *other;      /* and in the other layer */
    double *weight;     /* of the class in the section's sums */
    double *ignorant;   /* set by disr_section_sums: the two powers, η^I/((1 - ε) b) */
    double *decay_rate; /* set by disr_section_rates: the rate at which the unknown decays */
} disr_section;

/* What the classes of a section have in common. Pairs are for the own layer, then the other. */
typedef struct {
    double f_SR[2];
    double force[2]; /* of infection: -(1 - ε) d ln ζ/dt */
    double log_g;
    double informing; /* decay_rate = informing + stifling (1 - g^n) */
    double stifling;
} disr_section_terms;

/* sums = Σ weight ignorant, Σ weight spreading. */
DISR_DECLARE_KERNEL(void, disr_section_sums, const disr_section *shared, double log_own,
                    double log_other, const double *spreading, double sums[2]);

/* rate = d spreading/dt, after disr_section_sums. */
DISR_DECLARE_KERNEL(void, disr_section_rates, const disr_section *shared,
                    const disr_section_terms *shared_terms, const double *spreading, double *rate);

#endif
