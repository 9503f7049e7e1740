/* The peak of the variability, on sizes whose peak is known and on repeated simulations. */
#include "simulate/peak.h"
#include "support/networks.h"

enum {
    POINTS = 18
};

/* Each batch has the sizes 1 - Δ and 1 + Δ. */
static disr_peak_point point_with(double beta, double variability)
{
    disr_peak_point point = {.beta = beta, .batches = 4, .per_network = 4};
    for (size_t batch = 0; batch < point.batches; batch++) {
        disr_tally_add(&point.batch[batch], 1 - variability);
        disr_tally_add(&point.batch[batch], 1 + variability);
    }
    return point;
}

static void a_skewed_peak_is_found_between_uneven_points(void **unused)
{
    (void)unused;
    uint64_t seed = 1;
    for (int trial = 0; trial < 200; trial++) {
        const double top = log_uniform(&seed, 1e-8, 1e4), width = log_uniform(&seed, 1e-3, 3);
        const double skew = uniform(&seed, -0.3, 0.3), height = log_uniform(&seed, 1e-3, 30);
        disr_peak_point points[POINTS];
        for (int i = 0; i < POINTS; i++) {
            const double x = (i + uniform(&seed, 0, 0.9)) / 9 - 1;
            points[i] = point_with(top * exp(width * x), height * exp(-x * x * (1 + skew * x)));
        }
        const disr_peak peak = disr_find_peak(POINTS, points);
        assert_true(peak.is_inside);
        assert_near(peak.beta / top, 1, 1e-9);
        assert_near(peak.variability / height, 1, 1e-9);
        assert_near(peak.se / top, 0, 1e-9);
    }
}

static void a_coarse_list_gives_its_highest_point_and_an_error_as_wide(void **unused)
{
    (void)unused;
    const disr_peak_point points[] = {point_with(0, 0), point_with(0.1, 0.4), point_with(0.2, 0.9),
                                      point_with(0.4, 0.3)};
    const disr_peak peak = disr_find_peak(COUNT(points), points);
    assert_true(peak.is_inside && peak.beta == 0.2);
    assert_near(peak.se, 0.3 / sqrt(12), 1e-12);
    assert_near(peak.variability, 0.9, 1e-12);
}

static void a_peak_beyond_the_list_has_no_error(void **unused)
{
    (void)unused;
    disr_peak_point points[POINTS];
    for (int i = 0; i < POINTS; i++) {
        points[i] = point_with(i + 1, 1 + 0.02 * i);
    }
    const disr_peak peak = disr_find_peak(POINTS, points);
    assert_true(!peak.is_inside && peak.beta == POINTS && isnan(peak.se));
    points[0] = point_with(1, 0);
    assert_true(isnan(disr_find_peak(1, points).beta) && isnan(disr_find_peak(0, points).beta));
}

/* Two networks of two batches each, whose peaks lie at these ln β. */
static double error_for(const double tops[4])
{
    disr_peak_point points[POINTS];
    for (int i = 0; i < POINTS; i++) {
        const double x = i / 9.0 - 1;
        points[i] = (disr_peak_point){.beta = exp(x), .batches = 4, .per_network = 2};
        for (int batch = 0; batch < 4; batch++) {
            points[i].batch[batch] = point_with(1, exp(-pow(x - tops[batch], 2))).batch[0];
        }
    }
    return disr_find_peak(POINTS, points).se;
}

static void the_error_counts_the_networks_but_never_less_than_the_runs(void **unused)
{
    (void)unused;
    const double d = 0.01;
    assert_near(error_for((double[]){-d, -d, d, d}), d, 0.01 * d);
    assert_near(error_for((double[]){-d, d, -d, d}), d / sqrt(3), 0.01 * d);
}

static disr_peak_point simulate(const disr_simulation_options *options, double beta,
                                double *variability)
{
    const disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0, 0);
    disr_simulation *simulation;
    assert_ok(disr_simulate_with(&model, beta, options, &simulation, &last_error));
    const disr_peak_point point = disr_peak_point_of(beta, simulation);
    *variability = disr_simulation_describe(simulation)->variability;
    disr_simulation_free(simulation);
    return point;
}

static void the_error_is_the_scatter_of_repeats_and_below_that_of_the_highest_point(void **unused)
{
    (void)unused;
    disr_graph *graph;
    assert_ok(disr_graph_draw(layers("regular:3", "regular:3", 0), 300, 1, &graph, &last_error));
    disr_simulation_options options = DISR_SIMULATION_OPTIONS_INIT;
    options.graph = graph;
    options.runs = 200;
    disr_tally fitted = {0}, highest = {0}, squared_error = {0};
    for (int repeat = 0; repeat < 40; repeat++) {
        disr_peak_point points[POINTS];
        double most = 0, best = 0;
        for (int i = 0; i < POINTS; i++) {
            double variability;
            options.seed++;
            points[i] = simulate(&options, 0.14 * pow(1.08, i), &variability);
            best = variability > most ? points[i].beta : best;
            most = fmax(most, variability);
        }
        const disr_peak peak = disr_find_peak(POINTS, points);
        disr_tally_add(&fitted, peak.beta);
        disr_tally_add(&highest, best);
        disr_tally_add(&squared_error, peak.se * peak.se);
    }
    /* With 40 repeats, a standard deviation is itself uncertain by 11%. */
    assert_near(sqrt(fitted.squares / (fitted.count - 1) / squared_error.mean), 1, 0.33);
    assert_true(fitted.squares < highest.squares / 3);
    assert_near(fitted.mean, highest.mean, 3 * disr_tally_standard_error(&highest));
    disr_graph_free(graph);
}

static void batches_follow_the_networks(void **unused)
{
    (void)unused;
    disr_simulation_options options = DISR_SIMULATION_OPTIONS_INIT;
    options.distribution = layers("regular:3", "regular:3", 0);
    options.users = 50;
    options.runs = 90;
    double variability;
    options.networks = 3;
    disr_peak_point point = simulate(&options, 0.3, &variability);
    assert_true(point.batches == 18 && point.per_network == 6 && point.batch[17].count == 5);
    assert_near(disr_find_peak(1, &point).variability, variability, 1e-12);
    options.networks = 30;
    point = simulate(&options, 0.3, &variability);
    assert_true(point.batch[0].count == 6 && point.batch[DISR_MOST_BATCHES - 1].count == 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_skewed_peak_is_found_between_uneven_points),
        cmocka_unit_test(a_coarse_list_gives_its_highest_point_and_an_error_as_wide),
        cmocka_unit_test(a_peak_beyond_the_list_has_no_error),
        cmocka_unit_test(the_error_counts_the_networks_but_never_less_than_the_runs),
        cmocka_unit_test(the_error_is_the_scatter_of_repeats_and_below_that_of_the_highest_point),
        cmocka_unit_test(batches_follow_the_networks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
