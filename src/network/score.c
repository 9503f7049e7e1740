#include "network/score.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdbool.h>

static const double NOTABLE_SHARE = 0.1;

void disr_warn_of_zero_scores(const disr_model *model, const double lone_links[2], double all_links)
{
    static const char *const scores[] = {"k_A k_B", "k_A + k_B", "k_A", "k_B"};
    const bool loses[2] = {model->block_in != DISR_BLOCK_IN_B, model->block_in != DISR_BLOCK_IN_A};
    const double unseen = (loses[0] && disr_score(model->block_by, 1, 0) == 0 ? lone_links[0] : 0) +
                          (loses[1] && disr_score(model->block_by, 0, 1) == 0 ? lone_links[1] : 0);
    if (model->scores == NULL && model->delta != 0 && model->rho > 0 &&
        unseen > NOTABLE_SHARE * all_links) {
        DISR_WARN_TO(model,
                     "users with %s = 0 hold over a tenth of the links, and delta does not "
                     "rank them, however well linked they are; consider ⟦--block-by sum⟧",
                     scores[model->block_by]);
    }
}

disr_status disr_mark_users(size_t users, const uint32_t *listed, size_t count, const char *role,
                            uint8_t **marks, size_t *marked, disr_error *error)
{
    *marks = NULL;
    *marked = 0;
    for (size_t i = 0; i < count; i++) {
        if (listed[i] >= users) {
            return DISR_BAD_INPUT(error, "%s user %u is not in the graph; its users are 0 to %zu",
                                  role, listed[i], users - 1);
        }
    }
    *marks = disr_allocate(users, sizeof **marks);
    DISR_CHECK_MEMORY(*marks, error);
    for (size_t i = 0; i < count; i++) {
        *marked += !(*marks)[listed[i]];
        (*marks)[listed[i]] = 1;
    }
    return DISR_OK;
}
