/* The choice of blockers, held to every set of a small graph and to the adaptive rule. */
#include "analysis/block/rules.h"
#include "support/graphs.h"

#include <math.h>
#include <string.h>

static disr_model seeded_model(void)
{
    disr_model model = model_of(DISR_THEORY_GRAPH, 0.5, 0, 0);
    model.tolerance = 1e-4;
    model.seed_fraction = 0.01;
    return model;
}

static double size_with(test_graph network, double beta, const uint32_t *users, size_t count)
{
    disr_model model = seeded_model();
    model.blocked = users;
    model.blocked_count = count;
    return r_inf_of(network.degrees, model, beta);
}

/* It lasts until the next call. */
static const disr_blockers_summary *chosen(test_graph network, disr_model model, double beta,
                                           disr_block_options options)
{
    static disr_blockers *blockers;
    disr_blockers_free(blockers);
    assert_ok(disr_choose_blockers(network.graph, &model, beta, &options, &blockers, &last_error));
    return disr_blockers_describe(blockers);
}

static disr_block_options budget(size_t count)
{
    disr_block_options options = DISR_BLOCK_OPTIONS_INIT;
    options.count = count;
    return options;
}

static void on_small_graphs_it_finds_the_best_set(void **unused)
{
    (void)unused;
    for (uint64_t trial = 0; trial < 12; trial++) {
        uint64_t seed = trial * UINT64_C(0x9e3779b97f4a7c15);
        const test_graph network = random_graph(&seed, 11);
        const double beta = uniform(&seed, 0.5, 1.8);
        double best = 1;
        for (uint32_t set = 0; set < 11 * 11 * 11; set++) {
            const uint32_t users[] = {set % 11, set / 11 % 11, set / 121};
            if (users[0] < users[1] && users[1] < users[2]) {
                best = fmin(best, size_with(network, beta, users, 3));
            }
        }
        const disr_blockers_summary *found = chosen(network, seeded_model(), beta, budget(3));
        assert_int_equal(found->count, 3);
        assert_near(found->r_inf, size_with(network, beta, found->users, 3), 0);
        assert_near(found->r_inf, best, 1e-7);
    }
}

/* User 0 joins three binary trees of 15; the hub, with its 6 leaves, hangs from a far end. */
static test_graph tree_with_a_remote_hub(void)
{
    for (size_t tree = 0; tree < 3; tree++) {
        link_users(0, 15 * tree + 1, 1);
        for (size_t node = 2; node <= 15; node++) {
            link_users(15 * tree + node / 2, 15 * tree + node, 1);
        }
    }
    for (size_t leaf = 45; leaf < 52; leaf++) {
        link_users(52, leaf, 1);
    }
    return finish_graph(53);
}

static void the_best_blocker_of_a_tree_need_not_be_its_hub(void **unused)
{
    (void)unused;
    const test_graph tree = tree_with_a_remote_hub();
    assert_int_equal(disr_graph_degrees(tree.graph, 0)[52], 7);
    assert_int_equal(chosen(tree, seeded_model(), 2, budget(1))->users[0], 0);
    assert_true(size_with(tree, 2, &(uint32_t){0}, 1) <
                0.7 * size_with(tree, 2, &(uint32_t){52}, 1));
}

static void order_adaptively(test_graph network, size_t count, uint32_t *users)
{
    const disr_model model = seeded_model();
    const disr_block_options options = budget(count);
    disr_candidates candidates;
    assert_ok(disr_candidates_init(&candidates, network.graph, &model, 1, &options, &last_error));
    assert_ok(disr_order_adaptively(&candidates, count, users, &last_error));
    disr_candidates_release(&candidates);
}

static void the_adaptive_rule_counts_only_open_links(void **unused)
{
    (void)unused;
    for (size_t other = 1; other <= 4; other++) {
        link_users(0, other, other == 1 ? 3 : 1);
        link_users(1, other + 4, other <= 2 ? 1 : 0);
        link_users(9, other + 4, other <= 3 ? 2 : 0);
    }
    uint32_t users[2];
    order_adaptively(finish_graph(10), 2, users);
    assert_int_equal(users[0], 0);
    assert_int_equal(users[1], 9);
}

static void it_beats_the_adaptive_rule_on_any_number_of_threads(void **unused)
{
    (void)unused;
    const test_graph network = drawn_graph(layers(HEAVY_TAIL, "poisson:1", 0), 2000, 5);
    uint32_t adaptive[200], first[200];
    order_adaptively(network, 200, adaptive);
    disr_model model = seeded_model();
    const disr_blockers_summary *found = chosen(network, model, 0.5, budget(200));
    assert_true(found->r_inf < size_with(network, 0.5, adaptive, 200));
    assert_near(found->r_simulated, found->r_inf, 0.01);
    memcpy(first, found->users, sizeof first);
    model.threads = 3;
    assert_memory_equal(chosen(network, model, 0.5, budget(200))->users, first, sizeof first);
}

static void a_target_is_met_with_nobody_to_spare(void **unused)
{
    (void)unused;
    const test_graph network = drawn_graph(layers("poisson:4", "poisson:1", 0), 100, 2);
    disr_block_options options = budget(0);
    options.target = 0.05;
    const disr_blockers_summary found = *chosen(network, seeded_model(), 1, options);
    assert_true(found.r_inf <= 0.05);
    assert_true(chosen(network, seeded_model(), 1, budget(found.count - 1))->r_inf > 0.05);
    options.target = 1;
    assert_int_equal(chosen(network, seeded_model(), 1, options)->count, 0);
}

static void kept_and_blocked_users_are_never_chosen(void **unused)
{
    (void)unused;
    const test_graph tree = tree_with_a_remote_hub();
    disr_model model = seeded_model();
    model.blocked = &(uint32_t){52};
    model.blocked_count = 1;
    disr_block_options options = budget(1000);
    options.keep = (uint32_t[]){0, 1};
    options.keep_count = 2;
    const disr_blockers_summary *found = chosen(tree, model, 2, options);
    assert_int_equal(found->count, 50);
    for (size_t i = 0; i < found->count; i++) {
        assert_between(found->users[i], 2, 51);
    }
    assert_near(found->r_inf, 2 * (1 - 0.99 * 0.99) / 53, 1e-6);
    assert_near(chosen(tree, seeded_model(), 2, budget(53))->r_inf, 0, 0);
    assert_near(chosen(tree, model, 2, budget(0))->r_inf, size_with(tree, 2, model.blocked, 1), 0);
}

static void a_target_out_of_reach_says_why(void **unused)
{
    (void)unused;
    const test_graph ring = circulant(4, 2, 0);
    const disr_model model = seeded_model();
    disr_blockers *blockers = NULL;
    disr_block_options options = budget(0);
    options.target = 0.005;
    assert_bad_input(disr_choose_blockers(ring.graph, &model, 2, &options, &blockers, &last_error),
                     "the seeds alone");
    options.target = 0.011;
    options.keep = (uint32_t[]){0, 1, 2};
    options.keep_count = 3;
    assert_bad_input(disr_choose_blockers(ring.graph, &model, 2, &options, &blockers, &last_error),
                     "keep fewer");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(on_small_graphs_it_finds_the_best_set),
        cmocka_unit_test(the_best_blocker_of_a_tree_need_not_be_its_hub),
        cmocka_unit_test(the_adaptive_rule_counts_only_open_links),
        cmocka_unit_test(it_beats_the_adaptive_rule_on_any_number_of_threads),
        cmocka_unit_test(a_target_is_met_with_nobody_to_spare),
        cmocka_unit_test(kept_and_blocked_users_are_never_chosen),
        cmocka_unit_test(a_target_out_of_reach_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
