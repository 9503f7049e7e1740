#include "support/graphs.h"

#include <math.h>

enum {
    SLOTS = 4,
    MAX_LINKS = 20000
};

static uint32_t ends[2][2 * MAX_LINKS];
static size_t links[2];

static test_graph keep(disr_graph *graph)
{
    static disr_distribution *slots[SLOTS];
    static size_t used;
    disr_distribution **slot = &slots[used++ % SLOTS];
    disr_distribution_free(*slot);
    assert_ok(disr_distribution_from_graph(graph, slot, &last_error));
    const test_graph kept = {graph, *slot, disr_graph_describe(graph)->users};
    disr_graph_free(graph); /* the distribution keeps it */
    return kept;
}

void link_users(size_t first, size_t second, int layers)
{
    for (int x = 0; x < 2; x++) {
        if (layers >> x & 1) {
            assert_true(links[x] < MAX_LINKS);
            ends[x][2 * links[x]] = (uint32_t)first;
            ends[x][2 * links[x]++ + 1] = (uint32_t)second;
        }
    }
}

test_graph finish_graph(size_t users)
{
    disr_graph *graph = NULL;
    assert_ok(
        disr_graph_from_links(users, ends[0], links[0], ends[1], links[1], &graph, &last_error));
    links[0] = links[1] = 0;
    return keep(graph);
}

test_graph graph_of_arrays(size_t users, const disr_layer_links *a, const disr_layer_links *b)
{
    disr_graph *graph = NULL;
    assert_ok(disr_graph_from_arrays(users, a, b, &graph, &last_error));
    return keep(graph);
}

test_graph circulant(size_t users, size_t degree_a, size_t degree_b)
{
    for (size_t user = 0; user < users; user++) {
        for (size_t step = 1; 2 * step <= degree_a + degree_b; step++) {
            link_users(user, (user + step) % users, 2 * step <= degree_a ? 1 : 2);
        }
    }
    return finish_graph(users);
}

test_graph drawn_graph(const disr_distribution *network, size_t users, uint64_t seed)
{
    disr_graph *graph = NULL;
    assert_ok(disr_graph_draw(network, users, seed, &graph, &last_error));
    return keep(graph);
}

test_graph random_graph(uint64_t *seed, size_t users)
{
    const double skew = uniform(seed, 1, 5);
    const int kinds = (int)uniform(seed, 1, 4);
    const size_t count = (size_t)((double)users * log_uniform(seed, 0.3, 5));
    for (size_t i = 0; i < count; i++) {
        const size_t hub = (size_t)((double)users * pow(uniform(seed, 0, 1), skew));
        const size_t other = (size_t)uniform(seed, 0, (double)users);
        link_users(hub, other, (int)uniform(seed, 1, kinds + 1));
    }
    const size_t clique = (size_t)uniform(seed, 0, fmin(7, (double)users / 2));
    for (size_t i = 0; i < clique * clique; i++) {
        link_users(users - 1 - i / clique, users - 1 - i % clique, 1);
    }
    return finish_graph(users);
}
