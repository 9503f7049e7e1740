#include "analysis/compare/significance.h"
#include "support/networks.h"

#include <gsl/gsl_cdf.h>
#include <stdio.h>

static const double BETAS[] = {0.1, 0.3, 0.45, 0.7};

static disr_model stated_model(void)
{
    return model_of(DISR_THEORY_EXACT, 0.5, 0.5, 5);
}

/* Takes over the observations. */
static disr_comparison *compare(disr_observations *observations, disr_average average)
{
    const disr_model model = stated_model();
    disr_compare_options options = DISR_COMPARE_OPTIONS_INIT;
    disr_comparison *comparison = NULL;
    options.users = 40000;
    options.average = average;
    assert_ok(disr_compare(layers(POISSON, POISSON, 0), &model, observations, &options, &comparison,
                           &last_error));
    disr_observations_free(observations);
    return comparison;
}

static void check_file(const char *name, disr_average average, disr_cause cause)
{
    char path[4096];
    disr_observations *observations = NULL;
    snprintf(path, sizeof path, "%s/simulations/%s", DISR_INPUTS, name);
    assert_ok(disr_observations_read(path, NULL, average, &observations, &last_error));
    disr_comparison *comparison = compare(observations, average);
    const disr_comparison_summary *summary = disr_comparison_describe(comparison);
    assert_int_equal(summary->points, 5);
    assert_int_equal(summary->differing > 0, cause != DISR_CAUSE_NONE);
    assert_int_equal(summary->cause, cause);
    disr_comparison_free(comparison);
}

static void another_simulator_s_files_get_their_conclusions(void **unused)
{
    (void)unused;
    check_file("per-run.csv", DISR_AVERAGE_ALL, DISR_CAUSE_NONE);
    check_file("per-run.csv", DISR_AVERAGE_OUTBREAKS, DISR_CAUSE_NONE);
    check_file("means.dat", DISR_AVERAGE_ALL, DISR_CAUSE_NONE);
    check_file("means.dat", DISR_AVERAGE_OUTBREAKS, DISR_CAUSE_OTHER_AVERAGE);
    check_file("same-step.csv", DISR_AVERAGE_ALL, DISR_CAUSE_OTHER_STIFLING);
    check_file("share-of-unblocked.csv", DISR_AVERAGE_ALL, DISR_CAUSE_SHARE_OF_UNBLOCKED);
}

/* Means from the model `truth`, with β and R multiplied by mistake; returns the fitted number. */
static double check_mistake(disr_model truth, double beta_factor, double size_factor,
                            disr_cause cause, const char *words)
{
    const disr_distribution *network = layers(POISSON, POISSON, 0);
    disr_observations *observations = NULL;
    assert_ok(disr_observations_new(&observations, &last_error));
    for (size_t i = 0; i < COUNT(BETAS); i++) {
        disr_observation seen = DISR_OBSERVATION_INIT;
        seen.beta = beta_factor * BETAS[i];
        seen.value = size_factor * r_inf_of(network, truth, BETAS[i]) *
                     (truth.seed_fraction > 0 ? 1 : p_outbreak_of(network, truth, BETAS[i]));
        seen.standard_error = size_factor * 1e-4;
        assert_ok(disr_observations_add(observations, &seen, &last_error));
    }
    disr_comparison *comparison = compare(observations, DISR_AVERAGE_ALL);
    const disr_comparison_summary *summary = disr_comparison_describe(comparison);
    const double fitted = summary->fitted;
    assert_int_equal(summary->cause, cause);
    assert_contains(summary->explanation, words);
    /* The cause is named, and never applied. */
    assert_near(disr_comparison_get(comparison, 3)->beta, beta_factor * BETAS[3], 0);
    assert_int_equal(disr_comparison_get(comparison, 3)->verdict, DISR_VERDICT_DIFFERS);
    disr_comparison_free(comparison);
    return fitted;
}

static void each_usual_mistake_is_named(void **unused)
{
    (void)unused;
    const disr_model right = stated_model();
    check_mistake(right, 0.5, 1, DISR_CAUSE_LAMBDA_AS_BETA, "lambda");
    check_mistake(right, 2, 1, DISR_CAUSE_BETA_AS_LAMBDA, "beta");
    check_mistake(right, 1, 100, DISR_CAUSE_PERCENTAGES, "100");
    assert_near(check_mistake(right, 1, 40000, DISR_CAUSE_COUNTS, "counts"), 40000, 0);
    assert_near(check_mistake(right, 1, 5000, DISR_CAUSE_COUNTS, "5000"), 5000, 0);
    check_mistake(model_of(DISR_THEORY_EXACT, 0.5, 0.5, -5), 1, 1, DISR_CAUSE_SIGN_OF_DELTA,
                  "sign");
    assert_near(check_mistake(model_of(DISR_THEORY_EXACT, 0.2, 0.5, 5), 1, 1,
                              DISR_CAUSE_OTHER_GAMMA, "gamma"),
                0.2, 0.005);
    disr_model seeded = right;
    seeded.seed_fraction = 0.05;
    assert_near(check_mistake(seeded, 1, 1, DISR_CAUSE_OTHER_SEEDS, "--seed-fraction"), 0.05,
                0.002);
    check_mistake(right, 1, 0.3, DISR_CAUSE_UNKNOWN, "none");
}

static disr_compared_point judge_average(double beta, double value, int runs, disr_average average)
{
    disr_observations *observations = NULL;
    disr_observation seen = DISR_OBSERVATION_INIT;
    seen.beta = beta;
    seen.value = value;
    assert_ok(disr_observations_new(&observations, &last_error));
    for (int i = 0; i < runs; i++) {
        assert_ok(disr_observations_add(observations, &seen, &last_error));
    }
    disr_comparison *comparison = compare(observations, average);
    const disr_compared_point point = *disr_comparison_get(comparison, 0);
    assert_null(disr_comparison_get(comparison, 1));
    disr_comparison_free(comparison);
    return point;
}

static disr_compared_point judge_runs(double beta, double value, int runs)
{
    return judge_average(beta, value, runs, DISR_AVERAGE_ALL);
}

static void a_stray_large_run_below_the_threshold_is_no_outbreak(void **unused)
{
    (void)unused;
    assert_int_equal(judge_average(0.12, 0.015, 1, DISR_AVERAGE_OUTBREAKS).verdict,
                     DISR_VERDICT_AGREES);
    assert_int_equal(judge_average(0.12, 0.05, 1, DISR_AVERAGE_OUTBREAKS).verdict,
                     DISR_VERDICT_DIFFERS);
    assert_int_equal(judge_runs(0.12, 0.015, 20).verdict, DISR_VERDICT_DIFFERS);
}

static void a_small_sample_in_which_no_run_died_out_agrees(void **unused)
{
    (void)unused;
    const double r_inf = r_inf_of(layers(POISSON, POISSON, 0), stated_model(), 0.3);
    const disr_compared_point few = judge_runs(0.3, r_inf, 10);
    assert_true(few.difference > 0.02);
    assert_int_equal(few.verdict, DISR_VERDICT_AGREES);
    assert_int_equal(judge_runs(0.3, r_inf, 2000).verdict, DISR_VERDICT_DIFFERS);
}

static void points_at_the_threshold_or_beyond_lambda_one_are_not_passed(void **unused)
{
    (void)unused;
    const double beta_c = beta_c_of(layers(POISSON, POISSON, 0), stated_model());
    assert_int_equal(judge_runs(1.02 * beta_c, 0.03, 5).verdict, DISR_VERDICT_NEAR_THRESHOLD);
    const disr_compared_point impossible = judge_runs(3, 0.5, 5);
    assert_true(isnan(impossible.predicted));
    assert_int_equal(impossible.verdict, DISR_VERDICT_DIFFERS);
}

static void runs_from_a_few_seeds_may_die_out_too(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(POISSON, POISSON, 0);
    disr_model model = stated_model();
    const double failure = 1 - p_outbreak_of(network, model, 0.22);
    disr_observation seen = DISR_OBSERVATION_INIT;
    disr_observations *observations = NULL;
    disr_comparison *comparison = NULL;
    model.seed_fraction = 4e-4; /* 2 of 5,000 unblocked users */
    seen.beta = 0.22;
    seen.value = 0;
    assert_ok(disr_observations_new(&observations, &last_error));
    assert_ok(disr_observations_add(observations, &seen, &last_error));
    assert_ok(disr_compare(network, &model, observations, NULL, &comparison, &last_error));
    assert_near(disr_comparison_get(comparison, 0)->predicted,
                (1 - failure * failure) * r_inf_of(network, model, 0.22), 1e-12);
    disr_comparison_free(comparison);
    disr_observations_free(observations);
}

static disr_compared_point pool_two_means(double runs)
{
    disr_observations *observations = NULL;
    disr_observation seen = DISR_OBSERVATION_INIT;
    seen.beta = 0.05;
    seen.standard_error = 0.1;
    seen.runs = runs;
    assert_ok(disr_observations_new(&observations, &last_error));
    for (int i = 1; i <= 2; i++) {
        seen.value = 0.2 * i;
        assert_ok(disr_observations_add(observations, &seen, &last_error));
    }
    disr_comparison *comparison = compare(observations, DISR_AVERAGE_ALL);
    const disr_compared_point point = *disr_comparison_get(comparison, 0);
    disr_comparison_free(comparison);
    return point;
}

static void means_with_the_same_parameters_are_pooled(void **unused)
{
    (void)unused;
    /* The runs were 0.1, 0.3 and 0.3, 0.5. */
    assert_near(pool_two_means(2).observed, 0.3, 1e-15);
    assert_near(pool_two_means(2).standard_error, sqrt(0.08 / 3 / 4), 1e-15);
    assert_near(pool_two_means(NAN).standard_error, 0.1 / sqrt(2), 1e-15);
}

static void check_causes(const disr_distribution *network, disr_model model, disr_reference against,
                         const char *name, const char *causes, const char *words)
{
    char path[4096];
    disr_observations *observations = NULL;
    disr_comparison *comparison = NULL;
    disr_compare_options options = DISR_COMPARE_OPTIONS_INIT;
    options.against = against;
    snprintf(path, sizeof path, "%s/simulations/causes/%s.csv", DISR_INPUTS, name);
    assert_ok(disr_observations_read(path, NULL, DISR_AVERAGE_ALL, &observations, &last_error));
    assert_ok(disr_compare(network, &model, observations, &options, &comparison, &last_error));
    const disr_comparison_summary *summary = disr_comparison_describe(comparison);
    assert_int_equal(summary->differing > 0, words != NULL);
    assert_string_equal(summary->causes, causes);
    assert_contains(summary->explanation, words != NULL ? words : "");
    disr_comparison_free(comparison);
    disr_observations_free(observations);
}

static void simulators_with_one_mistake_each_get_their_causes(void **unused)
{
    (void)unused;
    disr_distribution *degrees = NULL;
    assert_ok(disr_distribution_read(DISR_INPUTS "/simulations/causes/degrees.csv", NULL, &degrees,
                                     &last_error));
    const char *const cases[][3] = {
        {"right", "", NULL},
        {"recovery", "recovery", "SIR"},
        {"gillespie", "continuous", "--time continuous"},
        {"block-by-sum", "block-by delta", "Runs at rho = 0"},
        {"delta-ignored", "delta", "--delta 0"},
        {"strict-order", "delta", "--delta inf"},
        {"one-stifler", "", "none of the known causes fits"},
        {"asynchronous", "gamma", "--gamma 0.49"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        check_causes(degrees, model_of(DISR_THEORY_EXACT, 0.5, 0.3, 2), DISR_AGAINST_THEORY,
                     cases[i][0], cases[i][1], cases[i][2]);
    }
    check_causes(degrees, model_of(DISR_THEORY_EXACT, 0.5, 0.3, 0), DISR_AGAINST_THEORY, "right",
                 "delta", "the command line's");
    check_causes(degrees, model_of(DISR_THEORY_EXACT, 0.5, 0.2, 2), DISR_AGAINST_THEORY, "right",
                 "rho", "about 0.3");
    disr_distribution_free(degrees);
}

static void the_paper_s_theory_gives_the_points_and_the_exact_one_the_verdict(void **unused)
{
    (void)unused;
    disr_observations *observations = NULL;
    disr_comparison *comparison = NULL;
    disr_compare_options options = DISR_COMPARE_OPTIONS_INIT;
    options.users = 40000;
    const disr_model model = model_of(DISR_THEORY_EBCM, 0.5, 0.5, 5);
    const disr_distribution *network = layers(POISSON, POISSON, 0);
    assert_ok(disr_observations_read(DISR_INPUTS "/simulations/per-run.csv", NULL, DISR_AVERAGE_ALL,
                                     &observations, &last_error));
    assert_ok(disr_compare(network, &model, observations, &options, &comparison, &last_error));
    const disr_comparison_summary *summary = disr_comparison_describe(comparison);
    assert_true(summary->differing > 0 && !summary->disagrees);
    assert_int_equal(summary->cause, DISR_CAUSE_NONE);
    assert_near(disr_comparison_get(comparison, 4)->size_predicted, r_inf_of(network, model, 0.6),
                2e-6);
    assert_near(disr_comparison_get(summary->decisive, 4)->size_predicted,
                r_inf_of(network, stated_model(), 0.6), 2e-6);
    disr_comparison_free(comparison);
    disr_observations_free(observations);
}

static void a_network_with_loops_is_judged_by_simulation(void **unused)
{
    (void)unused;
    disr_graph *graph = NULL;
    disr_distribution *degrees = NULL;
    assert_ok(disr_graph_read_pair(data_path("copenhagen/fb_friends.csv"),
                                   data_path("copenhagen/sms.csv"), NULL, &graph, &last_error));
    assert_ok(disr_distribution_from_graph(graph, &degrees, &last_error));
    const disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0.2, 1);
    check_causes(degrees, model, DISR_AGAINST_SIMULATION, "copenhagen-right", "", NULL);
    check_causes(degrees, model, DISR_AGAINST_SIMULATION, "copenhagen-same-step", "stifling",
                 "same-step");
    check_causes(degrees, model, DISR_AGAINST_THEORY, "copenhagen-same-step", "",
                 "--against simulation");
    disr_distribution_free(degrees);
    disr_graph_free(graph);
}

static void a_single_run_may_die_out_or_not(void **unused)
{
    (void)unused;
    const double r_inf = r_inf_of(layers(POISSON, POISSON, 0), stated_model(), 0.3);
    assert_int_equal(judge_runs(0.3, r_inf + 0.004, 1).verdict, DISR_VERDICT_AGREES);
    assert_int_equal(judge_runs(0.3, 2.5e-5, 1).verdict, DISR_VERDICT_AGREES);
    assert_int_equal(judge_runs(0.3, r_inf + 0.08, 1).verdict, DISR_VERDICT_DIFFERS);
}

static void a_lone_run_may_not_die_out_at_every_rate(void **unused)
{
    (void)unused;
    disr_observations *observations = NULL;
    disr_observation seen = DISR_OBSERVATION_INIT;
    seen.value = 2.5e-5;
    assert_ok(disr_observations_new(&observations, &last_error));
    for (int i = 0; i < 20; i++) {
        seen.beta = 0.25 + 0.002 * i;
        assert_ok(disr_observations_add(observations, &seen, &last_error));
    }
    disr_comparison *comparison = compare(observations, DISR_AVERAGE_ALL);
    /* No row is to blame by itself. */
    assert_int_equal(disr_comparison_describe(comparison)->differing, 0);
    assert_true(disr_comparison_describe(comparison)->disagrees);
    assert_int_not_equal(disr_comparison_describe(comparison)->cause, DISR_CAUSE_OTHER_AVERAGE);
    disr_comparison_free(comparison);
}

static void the_threshold_excuses_no_large_value(void **unused)
{
    (void)unused;
    const double beta_c = beta_c_of(layers(POISSON, POISSON, 0), stated_model());
    assert_int_equal(judge_runs(beta_c, 0.99, 1).verdict, DISR_VERDICT_DIFFERS);
    assert_int_equal(judge_runs(beta_c, 0.4, 5).verdict, DISR_VERDICT_DIFFERS);
}

static void the_tests_have_the_tails_of_their_laws(void **unused)
{
    (void)unused;
    /* P(at least 9 of 10 at one half) = 11/1024, and Student's 1% point for 4 degrees. */
    assert_near(disr_count_deviate(9, 10, 0.5, 0.5), gsl_cdf_ugaussian_Qinv(11. / 1024), 1e-9);
    assert_near(disr_count_deviate(1, 10, 0.5, 0.7), gsl_cdf_ugaussian_Qinv(11. / 1024), 1e-9);
    assert_near(disr_count_deviate(6, 10, 0.5, 0.7), 0, 0);
    assert_near(disr_mean_deviate(2 * 3.746947, 2, 4), 2.326348, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(another_simulator_s_files_get_their_conclusions),
        cmocka_unit_test(each_usual_mistake_is_named),
        cmocka_unit_test(a_stray_large_run_below_the_threshold_is_no_outbreak),
        cmocka_unit_test(a_small_sample_in_which_no_run_died_out_agrees),
        cmocka_unit_test(points_at_the_threshold_or_beyond_lambda_one_are_not_passed),
        cmocka_unit_test(runs_from_a_few_seeds_may_die_out_too),
        cmocka_unit_test(means_with_the_same_parameters_are_pooled),
        cmocka_unit_test(simulators_with_one_mistake_each_get_their_causes),
        cmocka_unit_test(the_paper_s_theory_gives_the_points_and_the_exact_one_the_verdict),
        cmocka_unit_test(a_network_with_loops_is_judged_by_simulation),
        cmocka_unit_test(a_single_run_may_die_out_or_not),
        cmocka_unit_test(a_lone_run_may_not_die_out_at_every_rate),
        cmocka_unit_test(the_threshold_excuses_no_large_value),
        cmocka_unit_test(the_tests_have_the_tails_of_their_laws),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
