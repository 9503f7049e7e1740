#include "analysis/block/rules.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/adjacency.h"
#include "network/graph.h"
#include "network/score.h"

#include <stdlib.h>

/* Counts the links along which each user can inform another, and marks those whom a source can. */
static void follow_links(const disr_candidates *candidates, const disr_adjacency *adjacency,
                         double weight_of_sources, double *score)
{
    const uint8_t *sources = candidates->named.sources;
    for (size_t user = 0; user < adjacency->users; user++) {
        for (size_t link = adjacency->start[user]; link < adjacency->start[user + 1]; link++) {
            double *of_neighbour = &score[adjacency->neighbour[link]];
            if (disr_can_inform(adjacency, link)) {
                score[user]++;
                *of_neighbour +=
                    sources != NULL && sources[user] && *of_neighbour < weight_of_sources
                        ? weight_of_sources
                        : 0;
            }
        }
    }
}

static disr_status find_scores(const disr_candidates *candidates, disr_block_order rule,
                               double *score, disr_error *error)
{
    uint32_t *const *degree = candidates->graph->degree;
    for (size_t user = 0; user < candidates->users; user++) {
        const double sum = (double)degree[0][user] + degree[1][user];
        const double product = disr_score(DISR_BLOCK_BY_PRODUCT, degree[0][user], degree[1][user]);
        score[user] = sum / (sum + 1) + (rule == DISR_ORDER_SUM       ? sum
                                         : rule == DISR_ORDER_PRODUCT ? product
                                                                      : 0);
    }
    if (rule == DISR_ORDER_SUM || rule == DISR_ORDER_PRODUCT) {
        return DISR_OK;
    }
    disr_adjacency adjacency;
    const disr_status status = disr_adjacency_of_links(&adjacency, candidates->graph, error);
    if (status == DISR_OK) {
        follow_links(candidates, &adjacency,
                     rule == DISR_ORDER_NEIGHBOURS ? (double)adjacency.slots + 1 : 0, score);
    }
    disr_adjacency_release(&adjacency);
    return status;
}

disr_status disr_order_by_rule(disr_candidates *candidates, disr_block_order rule, size_t count,
                               uint32_t *users, disr_error *error)
{
    DISR_TRY(find_scores(candidates, rule, candidates->scratch, error));
    size_t total = 0;
    for (uint32_t user = 0; user < candidates->users; user++) {
        if (!candidates->excluded[user]) {
            candidates->ranking[total++] = (disr_ranked){candidates->scratch[user], user};
        }
    }
    disr_candidates_rank(candidates, total, count);
    for (size_t i = 0; i < count; i++) {
        users[i] = candidates->ranking[i].user;
    }
    return DISR_OK;
}

/* A tournament: leaf `users` + i is user i, and each node above holds the better of two. The key is
 * the user's open links, and then its number reversed; 0 is out. */
static void set_key(uint64_t *tree, size_t users, uint32_t user, uint64_t key)
{
    tree[users + user] = key;
    for (size_t node = (users + user) / 2; node > 0; node /= 2) {
        const uint64_t better = tree[2 * node + (tree[2 * node + 1] > tree[2 * node])];
        if (tree[node] == better) {
            return;
        }
        tree[node] = better;
    }
}

static void take_in_turn(const disr_candidates *candidates, const disr_adjacency *adjacency,
                         uint64_t *tree, size_t count, uint32_t *users)
{
    const uint64_t link_unit = UINT64_C(1) << 32;
    for (uint32_t user = 0; user < adjacency->users; user++) {
        uint64_t key = ~user;
        for (size_t link = adjacency->start[user]; link < adjacency->start[user + 1]; link++) {
            key += candidates->named.blocked[adjacency->neighbour[link]] ? 0 : link_unit;
        }
        set_key(tree, adjacency->users, user, candidates->excluded[user] ? 0 : key);
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t user = users[i] = ~(uint32_t)tree[1];
        set_key(tree, adjacency->users, user, 0);
        for (size_t link = adjacency->start[user]; link < adjacency->start[user + 1]; link++) {
            const uint64_t key = tree[adjacency->users + adjacency->neighbour[link]];
            set_key(tree, adjacency->users, adjacency->neighbour[link],
                    key > 0 ? key - link_unit : 0);
        }
    }
}

disr_status disr_order_adaptively(const disr_candidates *candidates, size_t count, uint32_t *users,
                                  disr_error *error)
{
    uint64_t *tree = disr_allocate(2 * candidates->users, sizeof *tree);
    DISR_CHECK_MEMORY(tree, error);
    disr_adjacency adjacency;
    const disr_status status = disr_adjacency_of_links(&adjacency, candidates->graph, error);
    if (status == DISR_OK) {
        take_in_turn(candidates, &adjacency, tree, count, users);
    }
    disr_adjacency_release(&adjacency);
    free(tree);
    return status;
}
