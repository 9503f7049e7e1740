#include "support/networks.h"

#include <math.h>

static double probability_of(const disr_distribution *network, uint32_t k_a, uint32_t k_b)
{
    double sum = 0;
    for (size_t i = 0; i < disr_distribution_describe(network)->classes; i++) {
        uint32_t a = 0, b = 0;
        double probability = 0;
        assert_ok(disr_distribution_class(network, i, &a, &b, &probability, &last_error));
        sum += a == k_a && (b == k_b || k_b == UINT32_MAX) ? probability : 0;
    }
    return sum;
}

static void poisson_layers_have_poisson_probabilities(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers("poisson:2", "poisson:1000", 0);
    assert_near(probability_of(network, 3, UINT32_MAX), exp(-2) * 8 / 6, 1e-13);
    assert_near(disr_distribution_describe(network)->mean[1], 1000, 1e-9);
    assert_near(disr_distribution_describe(network)->zero_product, exp(-2), 1e-13);
}

static void a_fractional_kmin_thins_the_lowest_degree(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers("powerlaw:alpha=2,kmin=2.75,kmax=4", "regular:1", 0);
    const double total = 0.25 / 4 + 1.0 / 9 + 1.0 / 16;
    assert_near(probability_of(network, 1, 1), 0, 0);
    assert_near(probability_of(network, 2, 1), 0.25 / 4 / total, 1e-14);
    assert_near(disr_distribution_describe(layers(HEAVY_TAIL, POISSON, 0))->mean[0], 10, 1e-11);
}

static void correlation_keeps_the_marginals_and_sets_the_rank_correlation(void **unused)
{
    (void)unused;
    const double marginal = probability_of(layers(HEAVY_TAIL, POISSON, 0), 7, UINT32_MAX);
    const double correlations[] = {-1, -0.4, 0.7, 1};
    for (size_t i = 0; i < COUNT(correlations); i++) {
        const disr_distribution *network = layers(HEAVY_TAIL, POISSON, correlations[i]);
        const disr_distribution_summary *summary = disr_distribution_describe(network);
        assert_near(probability_of(network, 7, UINT32_MAX), marginal, 1e-14);
        assert_near(summary->mean[1], 10, 1e-11);
        assert_near(summary->spearman / correlations[i], 0.985, 0.014); /* below 1, from ties */
    }
}

static void spearman_uses_mid_ranks(void **unused)
{
    (void)unused;
    /* Ranks (1.5, 1.5, 3, 4) and (1, 2.5, 2.5, 4) have covariance 3.75 and variance 4.5. */
    const disr_distribution *network =
        classes(4, (uint32_t[]){1, 1, 5, 9}, (uint32_t[]){0, 2, 2, 3}, NULL);
    assert_near(disr_distribution_describe(network)->spearman, 3.75 / 4.5, 1e-14);
    assert_true(isnan(disr_distribution_describe(layers("regular:3", POISSON, 1))->spearman));
}

static void a_graph_drops_self_loops_and_repeats(void **unused)
{
    (void)unused;
    const uint32_t ends_a[] = {0, 1, 1, 0, 2, 2, 1, 2};
    const uint32_t ends_b[] = {1, 0, 3, 0};
    disr_graph *graph = NULL;
    disr_distribution *network = NULL;
    assert_ok(disr_graph_from_links(5, ends_a, 4, ends_b, 2, &graph, &last_error));
    const disr_graph_summary *summary = disr_graph_describe(graph);
    assert_int_equal(summary->links[0], 2);
    assert_int_equal(summary->self_loops[0], 1);
    assert_int_equal(summary->repeats[0], 1);
    assert_int_equal(summary->shared_links, 1);
    assert_int_equal(summary->isolated, 1);
    assert_ok(disr_distribution_from_graph(graph, &network, &last_error));
    assert_near(probability_of(network, 1, 2), 0.2, 1e-15);
    assert_near(probability_of(network, 0, 0), 0.2, 1e-15);
    disr_distribution_free(network);
    disr_graph_free(graph);
    assert_bad_input(disr_graph_from_links(2, ends_a, 4, NULL, 0, &graph, &last_error), "");
    assert_null(graph);
}

static void impossible_layers_are_refused(void **unused)
{
    (void)unused;
    disr_layer *layer = NULL;
    disr_distribution *network = NULL;
    const uint32_t degrees[] = {1, 2};
    assert_bad_input(disr_layer_poisson(NAN, &layer, &last_error), "mean");
    assert_bad_input(disr_layer_regular(DISR_MAX_DEGREE + 1, &layer, &last_error), "degree");
    assert_bad_input(disr_layer_powerlaw(3, 20, 10, &layer, &last_error), "kmin");
    assert_bad_input(disr_layer_powerlaw_with_mean(3, 200, 100, &layer, &last_error), "mean");
    assert_bad_input(disr_layer_from_table(2, degrees, (double[]){1, -1}, &layer, &last_error),
                     "weight");
    assert_bad_input(disr_layer_from_table(2, degrees, (double[]){0, 0}, &layer, &last_error), "");
    assert_null(layer);
    assert_bad_input(
        disr_distribution_correlate(layers(POISSON, POISSON, 0), 1.5, &network, &last_error),
        "correlation");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(poisson_layers_have_poisson_probabilities),
        cmocka_unit_test(a_fractional_kmin_thins_the_lowest_degree),
        cmocka_unit_test(correlation_keeps_the_marginals_and_sets_the_rank_correlation),
        cmocka_unit_test(spearman_uses_mid_ranks),
        cmocka_unit_test(a_graph_drops_self_loops_and_repeats),
        cmocka_unit_test(impossible_layers_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
