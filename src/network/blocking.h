/* b(k), the chance that a user stays unblocked when a share ρ is drawn with weight K^δ. */
#ifndef DISR_NETWORK_BLOCKING_H
#define DISR_NETWORK_BLOCKING_H

#include "network/class_kernels.h"
#include "network/products.h"
#include "network/ranking.h"
#include "network/score.h"

typedef enum {
    DISR_BLOCKING_UNIFORM, /* b = share */
    DISR_BLOCKING_SMOOTH,  /* b = exp(-exp(log_scale + δ ln K)) */
    DISR_BLOCKING_STRICT   /* b = share at K = boundary, and 0 or 1 on either side */
} disr_blocking_form;

/* A distribution with its blocking. */
typedef struct {
    const disr_distribution *distribution;
    const disr_distribution *summed; /* the same, or `coarse`: what the sums run over */
    disr_distribution *coarse;
    disr_score_table scores;  /* the distribution of K, unless its table is NULL */
    const disr_layer *sketch; /* unless NULL, a short table that gives a first guess */
    disr_kernel_set kernels;
    disr_block_by by;
    disr_block_in in;
    double zero_share;       /* b for K = 0 */
    disr_blocking_form form; /* of b for K > 0 */
    double delta;
    double share;
    double log_scale;
    double boundary;

    /* Only for a given score: */
    const disr_ranking *ranking; /* that of the scores, or `own` */
    disr_ranking *own;
    double *by_rank;  /* b */
    double *by_class; /* its mean, if the scores are by user */
} disr_blocking;

/* Of the model it takes rho, delta, the score, block_in, compress and the kernels. The caller
 * releases the blocking whatever the outcome. */
disr_status disr_blocking_solve(const disr_distribution *distribution, const disr_model *model,
                                disr_blocking *blocking, disr_error *error);

void disr_blocking_release(disr_blocking *blocking);

/* The share of users with K = 0. Given scores must hold the rankings of this distribution. */
double disr_zero_scores(const disr_distribution *distribution, const disr_model *model);

/* b for these degrees: 1 - p^D of the paper's (8). */
double disr_blocking_survival(const disr_blocking *blocking, double degree_a, double degree_b);

/* The same for a user of the graph. */
double disr_blocking_of_user(const disr_blocking *blocking, size_t user);

/* Row `a` of `summed` with P(k) b(k) for its probabilities, which are stored in `scratch`: that has
 * room for every degree of layer B. */
disr_class_row disr_blocking_row(const disr_blocking *blocking, size_t a, double *scratch);

/* Σ P b k_x k_y over the classes, with k_x (k_x - 1) on the diagonal. After a ban it
 * counts the banned too, in the layer that they keep. */
disr_status disr_blocking_pairs(const disr_blocking *blocking, double pairs[2][2],
                                disr_error *error);

#endif
