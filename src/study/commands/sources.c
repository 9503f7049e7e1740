#include "study/commands/sources.h"

#include "base/memory.h"
#include "network/graph.h"

#include <stdlib.h>

/* A source is stifled at once if it outlasts the first step with at most this chance. */
static const double SLIM_CHANCE = 0.25;

/* It matters if such sources have this share of the links on which the sources can inform others.
 */
static const double TELLING_SHARE = 0.25;

typedef struct {
    bool is_source;
    uint32_t inner; /* links to sources, which stifle whatever their direction */
    uint32_t outer; /* on which it can inform others */
} user_links;

static void count_links(const disr_graph *graph, int x, user_links *users)
{
    const disr_arcs *arcs = &graph->arcs[x];
    for (size_t i = 0; i < graph->summary.links[x]; i++) {
        user_links *ends[] = {&users[disr_link_low(graph->links[x][i])],
                              &users[disr_link_high(graph->links[x][i])]};
        for (int end = 0; end < 2; end++) {
            ends[end]->inner += ends[!end]->is_source;
            ends[end]->outer += !ends[!end]->is_source && arcs->items == NULL;
        }
    }
    for (size_t i = 0; i < arcs->count && arcs->items != NULL; i++) {
        users[arcs->items[i].from].outer += !users[arcs->items[i].to].is_source;
    }
}

disr_status disr_warn_of_stifled_sources(const disr_study *study, disr_error *error)
{
    const disr_study_network *network = &study->network;
    if (network->sources == NULL) {
        return DISR_OK;
    }
    const size_t count = network->graph->summary.users;
    user_links *users = disr_allocate(count, sizeof *users);
    DISR_CHECK_MEMORY(users, error);
    for (size_t i = 0; i < network->source_count; i++) {
        if (network->sources[i] < count) { /* the solver refuses any other */
            users[network->sources[i]].is_source = true;
        }
    }
    count_links(network->graph, 0, users);
    count_links(network->graph, 1, users);
    const double gamma = disr_list_greatest(&study->given[OPTION_GAMMA].list);
    double stifled = 0, lost = 0, all = 0;
    for (const user_links *user = users; user < users + count; user++) {
        const bool is_stifled =
            user->is_source && user->outer > 0 && pow(1 - gamma, user->inner) <= SLIM_CHANCE;
        stifled += is_stifled;
        lost += is_stifled ? user->outer : 0;
        all += user->is_source ? user->outer : 0;
    }
    free(users);
    if (lost > TELLING_SHARE * all) {
        DISR_CAUTION(study,
                     "the sources stifle one another at once: at gamma %g, %.0f of them, with "
                     "%.0f%% of their links to others, will most likely stop after one step, and "
                     "so count for little; list only those who started the rumor, and not a hub "
                     "with its followers",
                     gamma, stifled, 100 * lost / all);
    }
    return DISR_OK;
}
