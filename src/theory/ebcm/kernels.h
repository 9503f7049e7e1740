/* The loops of equations.c, one class in each lane. */
#ifndef DISR_THEORY_EBCM_KERNELS_H
#define DISR_THEORY_EBCM_KERNELS_H

#include "kernels/kernels.h"

/* One unknown of the edge-based equations for each class. Every array is padded with zeros. */
typedef struct {
    size_t count;
    double *own;        /* the exponent of ζ in the block's own layer */
    double *other;      /* and in the other layer */
    double *weight;     /* of the class in the block's sums */
    double *ignorant;   /* set by disr_block_sums: the two powers, η^I/((1 - ε) b) */
    double *decay_rate; /* set by disr_block_rates: the rate at which the unknown decays */
} disr_block;

/* What the classes of a block have in common. Pairs are for the own layer, then the other. */
typedef struct {
    double f_SR[2];
    double force[2]; /* of infection: -(1 - ε) d ln ζ/dt */
    double log_g;
    double transmissibility; /* decay_rate = transmissibility + stifling (1 - g^n) */
    double stifling;
} disr_block_terms;

/* sums = Σ weight ignorant, Σ weight spreading. */
DISR_DECLARE_KERNEL(void, disr_block_sums, const disr_block *shared, double log_own,
                    double log_other, const double *spreading, double sums[2]);

/* rate = d spreading/dt, after disr_block_sums. */
DISR_DECLARE_KERNEL(void, disr_block_rates, const disr_block *shared,
                    const disr_block_terms *shared_terms, const double *spreading, double *rate);

#endif
