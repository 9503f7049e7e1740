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

/* Warns if the model's score overlooks well-linked users. `lone_links` are the ends of links in
 * each layer that belong to users who have none in the other, out of `all_links`. */
void disr_warn_of_zero_scores(const disr_model *model, const double lone_links[2],
                              double all_links);

/* Marks the `count` listed users in a new array, which the caller frees. *marked counts each once.
 * `role` says in an error what they are. */
disr_status disr_mark_users(size_t users, const uint32_t *listed, size_t count, const char *role,
                            uint8_t **marks, size_t *marked, disr_error *error);

#endif
