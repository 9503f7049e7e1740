/* Values from a separate NumPy and SciPy implementation on uncompressed classes. */
#include "support/networks.h"

#include <stdio.h>

static const double ALLOWED = 2e-6; /* the two tolerances together */

static void the_paper_s_theory_on_power_law_layers(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(HEAVY_TAIL, LIGHT_TAIL, 0);
    disr_model model = model_of(DISR_THEORY_EBCM, 0.5, 0.5, 5);
    assert_near(beta_c_of(network, model), 0.307578514425, 3e-9);
    assert_near(r_inf_of(network, model, 0.3383), 0.0312621245538, ALLOWED);
    assert_near(r_inf_of(network, model, 1.538), 0.480647121443, ALLOWED);
    model.seed_fraction = 0.01;
    assert_near(r_inf_of(network, model, 0.2461), 0.021856799737, ALLOWED);
    assert_near(state_at(network, model, 0.6152, 6).reached, 0.124212885041, ALLOWED);
}

static void the_exact_theory_on_power_law_layers(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(HEAVY_TAIL, LIGHT_TAIL, 0);
    disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0.5, 5);
    assert_near(beta_c_of(network, model), 0.334567952852, 3e-9);
    assert_near(r_inf_of(network, model, 0.368), 0.0561500667242, ALLOWED);
    assert_near(p_outbreak_of(network, model, 0.368), 0.262672420878, ALLOWED);
    assert_near(r_inf_of(network, model, 1.673), 0.48757275226, ALLOWED);
    assert_near(p_outbreak_of(network, model, 1.673), 0.986766670339, ALLOWED);
    model.seed_fraction = 0.01;
    assert_near(r_inf_of(network, model, 0.2677), 0.0408962087156, ALLOWED);
    assert_near(state_at(network, model, 0.6691, 6).spreader, 0.0558953176534, ALLOWED);
}

static void same_step_stifling_on_poisson_layers(void **unused)
{
    (void)unused;
    disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0.5, 5);
    model.stifling = DISR_STIFLING_SAME_STEP;
    model.seed_fraction = 0.01;
    assert_near(r_inf_of(layers(POISSON, POISSON, 0), model, 0.4018), 0.317633711071, ALLOWED);
}

static void a_star_keeps_the_tolerance(void **unused)
{
    (void)unused;
    const disr_distribution *star =
        classes(2, (uint32_t[]){1, 10000}, (uint32_t[]){0, 0}, (double[]){10000, 1});
    disr_model model = model_of(DISR_THEORY_EBCM, 0.5, 0, 0);
    model.seed_fraction = 1e-4;
    assert_near(r_inf_of(star, model, 1.998), 0.49965005, 1e-6);
}

static void the_higgs_network(void **unused)
{
    (void)unused;
    char mentions[4096];
    disr_graph *graph = NULL;
    disr_distribution *network = NULL;
    snprintf(mentions, sizeof mentions, "%s", data_path("higgs/higgs-mention_network.edgelist"));
    assert_ok(disr_graph_read_pair(mentions, data_path("higgs/higgs-reply_network.edgelist"), NULL,
                                   &graph, &last_error));
    assert_ok(disr_distribution_from_graph(graph, &network, &last_error));
    const disr_model model = model_of(DISR_THEORY_EBCM, 0.5, 0.1, 1);
    assert_near(beta_c_of(network, model), 0.084724767471, 1e-9);
    assert_near(r_inf_of(network, model, 1.5), 0.0700075954346, ALLOWED);
    disr_distribution_free(network);
    disr_graph_free(graph);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_paper_s_theory_on_power_law_layers),
        cmocka_unit_test(the_exact_theory_on_power_law_layers),
        cmocka_unit_test(same_step_stifling_on_poisson_layers),
        cmocka_unit_test(a_star_keeps_the_tolerance),
        cmocka_unit_test(the_higgs_network),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
