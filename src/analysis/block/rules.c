#include "analysis/block/rules.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/graph.h"
#include "network/score.h"
#include "simulate/process.h"

#include <stdlib.h>

void disr_order_by_score(disr_candidates *candidates, disr_block_by by, size_t count,
                         uint32_t *users)
{
    uint32_t *const *degree = candidates->graph->degree;
    size_t total = 0;
    for (uint32_t user = 0; user < candidates->users; user++) {
        if (!candidates->excluded[user]) {
            const double sum = (double)degree[0][user] + degree[1][user];
            candidates->ranking[total++] = (disr_ranked){
                disr_score(by, degree[0][user], degree[1][user]) + sum / (sum + 1), user};
        }
    }
    disr_candidates_rank(candidates, total, count);
    for (size_t i = 0; i < count; i++) {
        users[i] = candidates->ranking[i].user;
    }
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

static void take_in_turn(const disr_candidates *candidates, const disr_contacts *contacts,
                         uint64_t *tree, size_t count, uint32_t *users)
{
    const uint64_t link_unit = UINT64_C(1) << 32;
    for (uint32_t user = 0; user < contacts->users; user++) {
        uint64_t key = ~user;
        for (size_t link = contacts->start[user]; link < contacts->start[user + 1]; link++) {
            key += candidates->blocked[contacts->neighbour[link]] ? 0 : link_unit;
        }
        set_key(tree, contacts->users, user, candidates->excluded[user] ? 0 : key);
    }
    for (size_t i = 0; i < count; i++) {
        const uint32_t user = users[i] = ~(uint32_t)tree[1];
        set_key(tree, contacts->users, user, 0);
        for (size_t link = contacts->start[user]; link < contacts->start[user + 1]; link++) {
            const uint64_t key = tree[contacts->users + contacts->neighbour[link]];
            set_key(tree, contacts->users, contacts->neighbour[link],
                    key > 0 ? key - link_unit : 0);
        }
    }
}

disr_status disr_order_adaptively(const disr_candidates *candidates, size_t count, uint32_t *users,
                                  disr_error *error)
{
    uint64_t *tree = disr_allocate(2 * candidates->users, sizeof *tree);
    if (tree == NULL) {
        return DISR_NO_MEMORY(error);
    }
    disr_contacts contacts;
    const disr_status status =
        disr_contacts_init(&contacts, candidates->graph, &candidates->model, error);
    if (status == DISR_OK) {
        take_in_turn(candidates, &contacts, tree, count, users);
    }
    disr_contacts_release(&contacts);
    free(tree);
    return status;
}
