/* Who is blocked: by a score K of the degrees, or by a list. */
#ifndef DISR_NETWORK_SCORE_H
#define DISR_NETWORK_SCORE_H

#include <disr/model.h>

static inline double disr_score(disr_block_by by, double degree_a, double degree_b)
{
    return by == DISR_BLOCK_BY_PRODUCT ? degree_a * degree_b
           : by == DISR_BLOCK_BY_SUM   ? degree_a + degree_b
           : by == DISR_BLOCK_BY_A     ? degree_a
                                       : degree_b;
}

/* 0 for A and 1 for B, where users are banned from one layer. */
static inline int disr_banned_layer(disr_block_in in)
{
    return in == DISR_BLOCK_IN_B;
}

static inline int disr_bans(const disr_model *model)
{
    return model->block_in != DISR_BLOCK_IN_BOTH;
}

/* 1 - q: the share of the users whom ρ takes out of the process. The banned stay in it. */
static inline double disr_removed_share(const disr_model *model)
{
    return disr_bans(model) ? 0 : model->rho;
}

/* Likewise, the number of listed users who are out of it from the start. */
static inline double disr_removed_users(const disr_model *model)
{
    return disr_bans(model) || model->block_at > 0 ? 0 : (double)model->blocked_count;
}

/* Warns if the model's built-in score overlooks well-linked users. `lone_links` are the ends of
 * links in each layer that belong to users who have none in the other, out of `all_links`. */
void disr_warn_of_zero_scores(const disr_model *model, const double lone_links[2],
                              double all_links);

/* Marks the `count` listed users in a new array, which the caller frees. *marked counts each once.
 * `role` says in an error what they are. */
disr_status disr_mark_users(size_t users, const uint32_t *listed, size_t count, const char *role,
                            uint8_t **marks, size_t *marked, disr_error *error);

#endif
