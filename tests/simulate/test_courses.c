/* Recording time courses, and sharing runs among networks. */
#include "simulate/draw.h"
#include "simulate/statistics.h"
#include "support/graphs.h"

static disr_simulation *simulate(disr_model model, double beta, disr_simulation_options options)
{
    disr_simulation *simulation = NULL;
    assert_ok(disr_simulate_with(&model, beta, &options, &simulation, &last_error));
    return simulation;
}

static disr_simulation_options drawing(const disr_distribution *network, size_t users, size_t runs,
                                       size_t networks)
{
    disr_simulation_options options = DISR_SIMULATION_OPTIONS_INIT;
    options.distribution = network;
    options.users = users;
    options.runs = runs;
    options.networks = networks;
    return options;
}

static void the_mean_course_is_the_exact_theory_s(void **unused)
{
    (void)unused;
    static const double TIMES[] = {0, 1, 2, 5, 9, 40};
    const disr_distribution *network = layers("poisson:4", "poisson:3", 0);
    disr_simulation_options options = drawing(network, 5000, 40, 20);
    options.times = TIMES;
    options.time_count = COUNT(TIMES);
    for (disr_time time = DISR_TIME_STEPS; time <= DISR_TIME_CONTINUOUS; time++) {
        disr_model model = model_of(DISR_THEORY_EXACT, 0.4, 0.2, 1);
        model.seed_fraction = 0.05;
        model.time = time;
        disr_simulation *simulation = simulate(model, 0.7, options);
        for (size_t i = 0; i < COUNT(TIMES); i++) {
            const disr_simulated_state *mean = disr_simulation_state(simulation, i);
            const disr_state theory = state_at(network, model, 0.7, TIMES[i]);
            assert_near(mean->reached, theory.reached, 4 * mean->reached_se + 1e-9);
            assert_near(mean->spreader, theory.spreader, 0.005);
            assert_near(mean->blocked + mean->ignorant + mean->spreader + mean->stifler, 1, 1e-12);
            assert_true(mean->reached_low <= mean->reached && mean->reached <= mean->reached_high);
        }
        assert_null(disr_simulation_state(simulation, COUNT(TIMES)));
        disr_simulation_free(simulation);
    }
}

/* At so small a γ nearly all steps are idle, and are leapt over. */
static void recording_changes_no_run(void **unused)
{
    (void)unused;
    static const double TIMES[] = {0, 3, 1000, 1e15};
    for (int variant = 0; variant < 4; variant++) {
        disr_model model = model_of(DISR_THEORY_EXACT, variant < 2 ? 0.5 : 1e-6, 0, 0);
        model.time = (disr_time)(variant % 2);
        disr_simulation_options options = drawing(layers("poisson:3", "poisson:1", 0), 200, 30, 3);
        disr_simulation *plain = simulate(model, 1, options);
        options.times = TIMES;
        options.time_count = COUNT(TIMES);
        disr_simulation *recorded = simulate(model, 1, options);
        for (size_t run = 0; run < options.runs; run++) {
            const double size = disr_simulation_sizes(plain)[run];
            assert_near(disr_simulation_sizes(recorded)[run], size, 0);
            assert_near(disr_simulation_reached(recorded, run)[3], size, 0);
            assert_near(disr_simulation_spreaders(recorded, run)[0], 0.005, 0);
            assert_near(disr_simulation_spreaders(recorded, run)[3], size > 0.005 ? 0 : 0.005, 0);
        }
        disr_simulation_free(plain);
        disr_simulation_free(recorded);
    }
}

/* The scatter of r_inf between seeds, over its stated error. */
static double understatement(size_t networks)
{
    disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0, 0);
    model.seed_fraction = 0.05;
    disr_simulation_options options =
        drawing(layers("powerlaw:alpha=2.3,kmin=1,kmax=30", "poisson:1", 0), 300, 100, networks);
    disr_tally sizes = {0}, variances = {0};
    for (uint64_t seed = 1; seed <= 60; seed++) {
        options.seed = options.network_seed = seed;
        disr_simulation *simulation = simulate(model, 0.8, options);
        disr_tally_add(&sizes, disr_simulation_describe(simulation)->r_inf);
        disr_tally_add(&variances, pow(disr_simulation_describe(simulation)->r_inf_se, 2));
        disr_simulation_free(simulation);
    }
    return sqrt(sizes.squares / (sizes.count - 1) / variances.mean);
}

static void several_networks_make_the_error_honest(void **unused)
{
    (void)unused;
    assert_true(understatement(1) > 3);
    assert_between(understatement(10), 0.75, 1.3);
}

static void a_network_can_keep_the_counted_degrees(void **unused)
{
    (void)unused;
    disr_simulation_options options =
        drawing(classes(2, (uint32_t[]){2, 5}, (uint32_t[]){1, 3}, (double[]){70, 30}), 100, 1, 1);
    options.keeps_degrees = 1;
    disr_graph *graph = NULL;
    assert_ok(disr_draw_network(&options, 4, &graph, &last_error));
    assert_int_equal(disr_graph_describe(graph)->links[0], 145);
    assert_int_equal(disr_graph_describe(graph)->links[1], 80);
    disr_graph_free(graph);
}

static void bad_options_are_refused(void **unused)
{
    (void)unused;
    disr_simulation *simulation = NULL;
    disr_simulation_options options = drawing(layers("regular:2", "regular:2", 0), 10, 2, 3);
    assert_bad_input(disr_simulate_with(NULL, 1, &options, &simulation, &last_error), "share");
    options.networks = options.time_count = 1;
    options.times = (const double[]){0.5};
    assert_bad_input(disr_simulate_with(NULL, 1, &options, &simulation, &last_error), "whole");
    assert_bad_input(disr_simulate_with(NULL, 1, NULL, &simulation, &last_error), "no network");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_mean_course_is_the_exact_theory_s),
        cmocka_unit_test(recording_changes_no_run),
        cmocka_unit_test(several_networks_make_the_error_honest),
        cmocka_unit_test(a_network_can_keep_the_counted_degrees),
        cmocka_unit_test(bad_options_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
