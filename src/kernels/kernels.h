/* The inner loops. variant.c is compiled once for each instruction set, and fills in this table. */
#ifndef DISR_KERNELS_KERNELS_H
#define DISR_KERNELS_KERNELS_H

#include "kernels/messages.h"

#include <disr/model.h>

#include <stddef.h>
#include <stdint.h>
#include <sundials/sundials_nvector.h>

/* The doubles in the widest register. A "padded" array has a multiple of this many entries. */
enum {
    DISR_MAX_LANES = 8,
    DISR_ALIGNMENT = DISR_MAX_LANES * sizeof(double)
};

static inline size_t disr_padded(size_t count)
{
    return (count + DISR_MAX_LANES - 1) / DISR_MAX_LANES * DISR_MAX_LANES;
}

/* Where the next register can start, which is less than DISR_ALIGNMENT bytes on. */
static inline void *disr_aligned(void *storage)
{
    return (char *)storage + -(uintptr_t)storage % DISR_ALIGNMENT;
}

/* The polynomial G_0(z) = Σ weight z_A^k_A z_B^k_B. The terms with the a-th degree of layer A are
 * entries row_start[a] to row_start[a + 1]; `column` indexes the degrees of layer B. */
typedef struct {
    size_t degrees[2];
    double *degree[2];
    size_t *row_start;
    uint32_t *column;
    double *weight;
    double inverse_mean[2]; /* 1/⟨k_x⟩, or 0 for an empty layer */
} disr_polynomial;

/* Indexes the three generating functions. */
enum {
    DISR_G_A,
    DISR_G_B,
    DISR_G_0,
    DISR_G_COUNT
};

/* Points z = 1 - deficit, with G(z) and the drop G(z) - G(z - gap), which keeps its digits however
 * small the gap is. Every array is padded, and the padding is finite. */
typedef struct {
    double *deficit[2];
    double *gap[2];
    double *value[DISR_G_COUNT];
    double *drop[DISR_G_COUNT];
    double *slope[2][2]; /* ∂G_x/∂z_y */
} disr_points;

/* Doubles of scratch space that `generating` needs for each degree of either layer. */
enum {
    DISR_GENERATING_SCRATCH = 4 * DISR_MAX_LANES
};

/* One unknown of the edge-based equations for each class. Every array is padded with zeros. */
typedef struct {
    size_t count;
    double *own;      /* the exponent of ζ in the block's own layer */
    double *other;    /* and in the other layer */
    double *weight;   /* of the class in the block's sums */
    double *ignorant; /* set by ebcm_sums: the product of the two powers */
    double *loss;     /* set by ebcm_rates: the rate at which the unknown decays */
} disr_block;

/* What the classes of a block have in common. Pairs are for the own layer, then the other. */
typedef struct {
    double informed[2]; /* f */
    double push[2];     /* -(1 - ε) d ln ζ/dt */
    double log_g;
    double passing; /* the loss is passing + stifling (1 - g^n) */
    double stifling;
} disr_block_terms;

typedef struct {
    const char *name;

    /* kept = probability exp(-h), with h = exp(offset + slope log_degree), unpadded. It adds Σ kept
     * h^n to sums[n]. */
    void (*survivors)(size_t count, double offset, double slope, const double *log_degree,
                      const double *probability, double *kept, double sums[3]);

    /* sum = Σ_i weight[i] (row column[i] of `table`), for rows of padded length `width`. */
    void (*combine_rows)(size_t count, const double *weight, const uint32_t *column,
                         const double *table, size_t width, double *sum);

    /* The values and the drops. */
    void (*generating)(const disr_polynomial *polynomial, size_t count, const disr_points *points,
                       double *scratch);

    /* The values and the slopes; it ignores the gaps. */
    void (*slopes)(const disr_polynomial *polynomial, size_t count, const disr_points *points,
                   double *scratch);

    /* to = e^(-rate from), padded. */
    void (*decay)(size_t count, double rate, const double *from, double *to);

    /* sums = Σ weight ignorant, Σ weight spreading. */
    void (*ebcm_sums)(const disr_block *block, double log_own, double log_other,
                      const double *spreading, double sums[2]);
    void (*ebcm_rates)(const disr_block *block, const disr_block_terms *terms,
                       const double *spreading, double *rate);

    /* weight = importance/(relative |y| + absolute), padded. */
    void (*error_weights)(size_t count, const double *y, const double *importance, double relative,
                          double absolute, double *weight);

    /* Replaces the busy operations of a serial vector of padded length, and so of its clones.
     * Distributions may ship SUNDIALS unoptimised, and never for the wider instruction sets. */
    void (*accelerate)(N_Vector vector);

    /* Fills in the generation's table. */
    void (*tabulate_histories)(const disr_generation *generation);

    /* Sets the user's messages in `leaving` from those in `arriving`, both by the user's own slots.
     * Returns the chance that the user starts an outbreak. The scratch space is aligned. */
    double (*branch)(const disr_generation *generation, size_t user, const double *arriving,
                     double *leaving, void *scratch);

    const disr_message_kernels *float_messages;
    const disr_message_kernels *double_messages;
} disr_kernels;

extern const disr_kernels disr_kernels_portable;
extern const disr_kernels disr_kernels_avx2;
extern const disr_kernels disr_kernels_avx512;

/* NULL if the processor lacks the set. */
const disr_kernels *disr_kernels_select(disr_kernel_set set);

#endif
