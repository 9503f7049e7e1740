/* The choice of users, held to every set of a small graph and to the adaptive rule. */
#include "analysis/block/rules.h"
#include "analysis/block/search.h"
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

static double mean_with(test_graph network, disr_model model, double beta, const uint32_t *users,
                        size_t count)
{
    model.blocked = users;
    model.blocked_count = count;
    double r_mean = NAN, others[3];
    disr_solver *solver = solver_of(network.degrees, model);
    assert_ok(disr_solver_outbreaks(solver, 1, &beta, &others[0], &others[1], &r_mean, &others[2],
                                    &last_error));
    disr_solver_free(solver);
    return r_mean;
}

static double size_with(test_graph network, double beta, const uint32_t *users, size_t count)
{
    return mean_with(network, seeded_model(), beta, users, count);
}

static disr_model from_sources(const uint32_t *sources, size_t count)
{
    disr_model model = seeded_model();
    model.seed_fraction = 0;
    model.sources = sources;
    model.source_count = count;
    return model;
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

/* Of three users from 1 on, which leaves user 0 to be a source. */
static double least_mean(test_graph network, disr_model model, double beta)
{
    const uint32_t users = (uint32_t)network.users;
    double best = 1;
    for (uint32_t set = 0; set < users * users * users; set++) {
        const uint32_t three[] = {set % users, set / users % users, set / users / users};
        if (three[0] > 0 && three[0] < three[1] && three[1] < three[2]) {
            best = fmin(best, mean_with(network, model, beta, three, 3));
        }
    }
    return best;
}

static disr_block_options three_but_the_first(void)
{
    static const uint32_t first = 0;
    disr_block_options options = budget(3);
    options.keep = &first;
    options.keep_count = 1;
    return options;
}

static void on_small_graphs_it_tries_every_set(void **unused)
{
    (void)unused;
    for (uint64_t trial = 0; trial < 12; trial++) {
        uint64_t seed = trial * UINT64_C(0x9e3779b97f4a7c15);
        const test_graph network = random_graph(&seed, 11);
        const double beta = uniform(&seed, 0.5, 1.8);
        const disr_blockers_summary *found =
            chosen(network, seeded_model(), beta, three_but_the_first());
        assert_int_equal(found->count, 3);
        assert_near(found->r_mean, size_with(network, beta, found->users, 3), 0);
        assert_near(found->r_mean, least_mean(network, seeded_model(), beta), 1e-7);
    }
}

/* Its 250 swaps are far fewer than the 680 sets. */
static void the_search_itself_meets_the_optimum(void **unused)
{
    (void)unused;
    const disr_block_options options = three_but_the_first();
    for (uint64_t trial = 0; trial < 18; trial++) {
        uint64_t seed = (trial + 1) * UINT64_C(0x9e3779b97f4a7c15);
        const test_graph network = drawn_graph(layers("poisson:3", "poisson:1", 0), 18, trial + 1);
        const double beta = uniform(&seed, 0.5, 1.8);
        disr_model model = trial % 3 == 0 ? seeded_model() : from_sources(options.keep, 1);
        model.forget = trial % 2 == 0;
        model.block_at = trial % 3 == 2 ? 2 : 0;
        uint32_t users[18];
        disr_choice best = {.users = users};
        disr_candidates candidates;
        assert_ok(
            disr_candidates_init(&candidates, network.graph, &model, beta, &options, &last_error));
        assert_ok(disr_search_users(&candidates, &options, 250, &best, &last_error));
        disr_candidates_release(&candidates);
        assert_near(best.size, least_mean(network, model, beta), 1e-4);
    }
}

/* Σ P - none Σ lasting, for a cascade in which the theory's b are these. */
static double mean_of_cascade(test_graph network, const disr_model *model, double beta,
                              uint32_t user, double unblocked_user)
{
    static double unblocked[400];
    for (size_t i = 0; i < network.users; i++) {
        unblocked[i] = i == user ? unblocked_user : 1;
    }
    disr_named_users named;
    disr_graph_layout *layout = NULL;
    disr_graph_outcome outcome;
    disr_setting setting = disr_setting_at(model, beta);
    assert_ok(disr_named_users_init(&named, network.graph, model, &last_error));
    assert_ok(disr_graph_layout_new(network.graph, model, unblocked, &named, &layout, &last_error));
    assert_ok(disr_graph_layout_prepare(layout, 0, 1, &setting.progress, &outcome, &last_error));
    assert_ok(disr_outcome_from_seeds(&layout->problem, &setting, &outcome, &last_error));
    disr_graph_layout_free(layout);
    disr_named_users_release(&named);
    return outcome.r_mean * (double)network.users;
}

/* In a cascade τ does not depend on b, so the harm is the whole derivative. */
static void the_harm_is_the_derivative_of_the_mean(void **unused)
{
    (void)unused;
    const test_graph network = drawn_graph(layers("regular:3", "poisson:2", 0), 400, 1);
    const uint32_t sources[] = {0, 1};
    const disr_block_options options = budget(1);
    for (int trial = 0; trial < 4; trial++) {
        disr_model model = trial % 2 == 0 ? seeded_model() : from_sources(sources, 2);
        const double beta = trial < 2 ? 0.3 : 0.7, step = 1e-3;
        model.forget = 1;
        model.clusters = 0;
        model.tolerance = 1e-10;
        disr_candidates all;
        disr_choice nobody = {0};
        assert_ok(disr_candidates_init(&all, network.graph, &model, beta, &options, &last_error));
        assert_ok(
            disr_candidates_estimate(&all, DISR_AIM_MEAN, DISR_WITH_HARM, &nobody, &last_error));
        const double whole = mean_of_cascade(network, &model, beta, 0, 1);
        assert_near(nobody.size, whole, 3e-3 * whole);
        for (uint32_t user = 2; user < network.users; user += 11) {
            const double slope =
                (whole - mean_of_cascade(network, &model, beta, user, 1 - step)) / step;
            assert_near(all.harm[user], slope, 0.03 * slope + 0.001);
        }
        disr_candidates_release(&all);
    }
}

/* The plain recursion takes each clique to be all reached, though hardly any is. */
static void no_budget_goes_to_cliques_that_no_seed_comes_to(void **unused)
{
    (void)unused;
    enum {
        CROWD = 600,
        CLIQUES = 60,
        SIZE = 8
    };
    uint64_t seed = 9;
    for (size_t i = 0; i < 5 * CROWD / 4; i++) {
        const size_t user = (size_t)uniform(&seed, 0, CROWD);
        link_users(user, (size_t)uniform(&seed, 0, CROWD), 1);
    }
    for (size_t i = 0; i < (size_t)CLIQUES * SIZE * SIZE; i++) {
        const size_t first = CROWD + i / SIZE / SIZE * SIZE;
        link_users(first + i / SIZE % SIZE, first + i % SIZE, 1);
    }
    const disr_blockers_summary *found =
        chosen(finish_graph(CROWD + CLIQUES * SIZE), seeded_model(), 1.4, budget(50));
    for (size_t i = 0; i < found->count; i++) {
        assert_true(found->users[i] < CROWD);
    }
    assert_true(found->r_mean <= fmin(found->r_rival[0], found->r_rival[1]));
}

static void a_source_with_few_neighbours_is_cut_off(void **unused)
{
    (void)unused;
    const test_graph network = circulant(400, 4, 2);
    const disr_blockers_summary *found =
        chosen(network, from_sources(&(uint32_t){7}, 1), 1, budget(10));
    assert_int_equal(found->count, 10);
    assert_near(found->r_mean, 1.0 / 400, 1e-12);
    assert_near(found->r_simulated, 1.0 / 400, 1e-12);
    disr_block_options options = budget(0);
    options.target = 1.001 / 400;
    assert_int_equal(chosen(network, from_sources(&(uint32_t){7}, 1), 1, options)->count, 6);
}

static void a_source_who_reaches_nobody_is_not_chosen(void **unused)
{
    (void)unused;
    link_users(1, 2, 1);
    link_users(2, 3, 1);
    const disr_blockers_summary *found =
        chosen(finish_graph(4), from_sources(&(uint32_t){0}, 1), 1, budget(4));
    assert_int_equal(found->count, 3);
    assert_near(found->r_before, 0.25, 0);
    assert_near(found->r_mean, 0.25, 0);
}

static void late_blocking_may_silence_a_source_or_come_too_late(void **unused)
{
    (void)unused;
    for (size_t leaf = 1; leaf < 200; leaf++) {
        link_users(0, leaf, 1);
    }
    const test_graph star = finish_graph(200);
    disr_model model = from_sources(&(uint32_t){0}, 1);
    model.block_at = 1;
    const disr_blockers_summary *found = chosen(star, model, 0.02, budget(3));
    assert_int_equal(found->users[0], 0);
    assert_near(found->r_mean, (1 + 199 * 0.01) / 200, 1e-6);
    model.block_at = 1e6;
    found = chosen(star, model, 0.02, budget(3));
    assert_near(found->r_mean, found->r_before, 1e-4);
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
    assert_true(found->r_mean < size_with(network, 0.5, adaptive, 200));
    assert_near(found->r_simulated, found->r_mean, 0.01);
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
    assert_near(chosen(tree, model, 2, budget(0))->r_mean, size_with(tree, 2, model.blocked, 1), 0);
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
        cmocka_unit_test(on_small_graphs_it_tries_every_set),
        cmocka_unit_test(the_search_itself_meets_the_optimum),
        cmocka_unit_test(the_harm_is_the_derivative_of_the_mean),
        cmocka_unit_test(no_budget_goes_to_cliques_that_no_seed_comes_to),
        cmocka_unit_test(a_source_with_few_neighbours_is_cut_off),
        cmocka_unit_test(a_source_who_reaches_nobody_is_not_chosen),
        cmocka_unit_test(late_blocking_may_silence_a_source_or_come_too_late),
        cmocka_unit_test(the_best_blocker_of_a_tree_need_not_be_its_hub),
        cmocka_unit_test(the_adaptive_rule_counts_only_open_links),
        cmocka_unit_test(it_beats_the_adaptive_rule_on_any_number_of_threads),
        cmocka_unit_test(a_target_is_met_with_nobody_to_spare),
        cmocka_unit_test(kept_and_blocked_users_are_never_chosen),
        cmocka_unit_test(a_target_out_of_reach_says_why),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
