#include "base/dates.h"
#include "base/least_squares.h"
#include "support/graphs.h"

static disr_status rosenbrock(void *context, const double *x, double *residuals, disr_error *error)
{
    (void)error;
    residuals[0] = x[0] > *(const double *)context ? (double)NAN : 10 * (x[1] - x[0] * x[0]);
    residuals[1] = 1 - x[0];
    return DISR_OK;
}

static void least_squares_keep_to_bounds_and_to_what_can_be_solved(void **unused)
{
    (void)unused;
    double wall = 9, high[] = {5, 5, 5}, x[] = {-1.2, 1, 2}, sum = 0;
    /* The third unknown has no effect, and there are fewer residuals than unknowns. */
    const disr_squares problem = {2,    3,    rosenbrock, &wall, (double[]){-5, -5, -5},
                                  high, 1e-7, 1e-9,       0};
    assert_ok(disr_least_squares(&problem, x, &sum, NULL, &last_error));
    assert_near(x[0], 1, 1e-3);
    assert_near(x[2], 2, 1e-9);
    high[0] = 0.5;
    x[0] = x[1] = 0;
    assert_ok(disr_least_squares(&problem, x, &sum, NULL, &last_error));
    assert_near(x[0], 0.5, 0);
    assert_near(sum, 0.25, 1e-4);
    wall = 0.3;
    assert_ok(disr_least_squares(&problem, x, &sum, NULL, &last_error));
    assert_true(isinf(sum));
    x[0] = x[1] = 0;
    assert_ok(disr_least_squares(&problem, x, &sum, NULL, &last_error));
    assert_between(x[0], 0.25, 0.3);
}

/* y = a exp(-b t) + c, with noise; the unknowns are logarithms. */
static disr_status decay(void *context, const double *x, double *residuals, disr_error *error)
{
    (void)error;
    ++*(size_t *)context;
    for (int t = 0; t < 40; t++) {
        residuals[t] =
            exp(x[0] - exp(x[1]) * t) + exp(x[2]) - (30 * exp(-0.2 * t) + 2 + sin(7.0 * t));
    }
    return DISR_OK;
}

static void a_budget_saves_evaluations_and_leaves_true_slopes(void **unused)
{
    (void)unused;
    static const size_t BUDGETS[] = {0, 100, 6};
    double sum[3], jacobian[40 * 3];
    size_t calls[3] = {0};
    for (size_t i = 0; i < COUNT(BUDGETS); i++) {
        double x[] = {2, -3, 0};
        const disr_squares problem = {
            40,   3,    decay,     &calls[i], (double[]){-5, -5, -5}, (double[]){5, 5, 5},
            1e-6, 1e-4, BUDGETS[i]};
        assert_ok(disr_least_squares(&problem, x, &sum[i], jacobian, &last_error));
        assert_near(jacobian[0], exp(x[0]), 1e-3);
        assert_near(jacobian[2], exp(x[2]), 1e-3);
    }
    assert_near(sum[1], sum[0], 0.01 * sum[0]);
    assert_true(calls[1] < calls[0] && calls[2] <= BUDGETS[2] + 3);
}

static void dates_have_many_spellings(void **unused)
{
    (void)unused;
    static const char *const SAME[] = {"2025-02-10",
                                       "2025/2/10",
                                       "20250210",
                                       "10.02.2025",
                                       "10/02/25",
                                       "10-Feb-2025",
                                       "Feb 10, 2025",
                                       "Monday, 10th February 2025",
                                       "2025-02-10T00:00:00Z",
                                       "2025-02-10 12:00 AM",
                                       "2025-W07",
                                       "2025W07-1",
                                       "2025-02-10 01:00:00+01:00",
                                       "2025-02-09T18:30-0530",
                                       "Mon Feb 10 00:00:00 +0000 2025"};
    for (size_t i = 0; i < COUNT(SAME); i++) {
        assert_near(disr_parse_date(SAME[i], DISR_DAY_FIRST), 20129, 0);
    }
    assert_near(disr_parse_date("2/10/2025 6:00 PM", DISR_MONTH_FIRST), 20129.75, 0);
    assert_near(disr_parse_date("25/02/10 00:00:43.2", DISR_YEAR_FIRST), 20129.0005, 1e-10);
    static const char *const APRIL[] = {"2025-04",  "2025/4",  "04/2025",
                                        "Apr 2025", "2025-Q2", "2025M04"};
    for (size_t i = 0; i < COUNT(APRIL); i++) {
        assert_near(disr_parse_date(APRIL[i], DISR_DAY_FIRST), 20179, 0);
    }
    static const char *const NONE[] = {
        "",     "12",      "1.5",    "1.5e-05", "1.234,5",  "2025-02-29", "steps",
        "2025", "2025.04", "2025,4", "2025-13", "2025-W54", "2025-Q5",    "2025-02-10 16:00-17:00"};
    for (size_t i = 0; i < COUNT(NONE); i++) {
        assert_false(disr_is_date(NONE[i]));
    }
    for (int day = -20000; day < 60000; day += 7) {
        const double moment = day + (day % 1000) / 8000.0; /* a multiple of 10.8 s */
        const char *text = disr_format_date(moment, (char[DISR_DATE_SIZE]){0});
        assert_near(disr_parse_date(text, DISR_MONTH_FIRST), moment, 1e-10);
    }
}

static disr_fit *fit;

/* Takes over the observations. */
static const disr_fit_summary *fit_to(disr_observations *observations,
                                      const disr_distribution *network, disr_model model,
                                      disr_fit_options options)
{
    disr_fit_free(fit);
    assert_ok(disr_fit_courses(network, &model, observations, &options, &fit, &last_error));
    disr_observations_free(observations);
    return disr_fit_describe(fit);
}

static disr_fit_options quick(void)
{
    disr_fit_options options = DISR_FIT_OPTIONS_INIT;
    options.users = 4000;
    options.runs = 60;
    return options;
}

/* The theory's own course, with every second count times `wobble`. */
static disr_observations *course_of(const disr_distribution *network, disr_model model, double beta,
                                    size_t rows, double spacing, double wobble)
{
    disr_observations *observations = NULL;
    assert_ok(disr_observations_new(&observations, &last_error));
    model.seed_fraction = 0.02;
    double before = 0;
    for (size_t i = 0; i < rows; i++) {
        disr_observation row = DISR_OBSERVATION_INIT;
        row.t = (double)i * spacing;
        const double reached = state_at(network, model, beta, row.t).reached;
        row.newly_reached = fmax(0, reached - before) * (i % 2 == 1 ? wobble : 1);
        before = reached;
        assert_ok(disr_observations_add(observations, &row, &last_error));
    }
    return observations;
}

static void check_estimate(size_t index, double truth, double error)
{
    const disr_estimate *found = disr_fit_estimate(fit, index);
    assert_near(found->estimate, truth, error * truth);
    assert_true(found->low < truth && truth < found->high);
}

static void another_simulator_s_cascade_gives_its_parameters(void **unused)
{
    (void)unused;
    disr_distribution *network = NULL;
    disr_observations *observations = NULL;
    assert_ok(disr_distribution_read(DISR_INPUTS "/simulations/courses/degrees.csv", NULL, &network,
                                     &last_error));
    assert_ok(disr_observations_read(DISR_INPUTS "/simulations/courses/daily.csv", NULL,
                                     DISR_AVERAGE_ALL, &observations, &last_error));
    const disr_fit_summary *summary =
        fit_to(observations, network, model_of(DISR_THEORY_EXACT, 0.5, 0, 0),
               (disr_fit_options)DISR_FIT_OPTIONS_INIT);
    check_estimate(0, 0.6, 0.15);
    check_estimate(1, 0.3, 0.25);
    assert_false(summary->is_unfinished || summary->is_undetermined || summary->misfits);
    disr_distribution_free(network);
}

static void each_parameter_comes_back_from_the_theory_s_course(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers("poisson:4", "poisson:3", 0);
    const disr_model plain = model_of(DISR_THEORY_EXACT, 0.3, 0.1, 2);
    disr_model truth = plain;
    disr_fit_options options = quick();
    truth.forget = 0.3;
    options.vary = 1U << DISR_FIT_LAMBDA | 1U << DISR_FIT_FORGET;
    fit_to(course_of(network, truth, 0.8, 25, 1, 1), network, plain, options);
    check_estimate(0, 0.24, 0.05);
    check_estimate(1, 0.3, 0.15);

    truth = plain;
    truth.layer_ratio = 2;
    options.vary = 1U << DISR_FIT_LAYER_RATIO;
    options.beta = 0.5;
    fit_to(course_of(network, truth, 0.5, 25, 1, 1), network, plain, options);
    check_estimate(0, 2, 0.05);

    truth = plain;
    truth.time = DISR_TIME_CONTINUOUS;
    truth.gamma = 0.003;
    disr_model start = truth;
    start.gamma = 0.5;
    fit_to(course_of(network, truth, 0.7, 25, 100, 1), network, start, quick());
    check_estimate(0, 0.7, 0.1);
    check_estimate(1, 0.003, 0.1);
}

static void a_graph_is_fitted_by_its_own_theory(void **unused)
{
    (void)unused;
    const test_graph network = drawn_graph(layers("poisson:3", "poisson:2", 0), 1500, 1);
    const disr_model model = model_of(DISR_THEORY_GRAPH, 0.3, 0, 0);
    fit_to(course_of(network.degrees, model, 0.8, 22, 1, 1), network.degrees, model, quick());
    check_estimate(0, 0.8, 0.15);
    check_estimate(1, 0.3, 0.15);
}

/* A short course keeps fewer cohorts, and in single precision, so the long one is another route. */
static void a_short_course_is_the_start_of_the_whole(void **unused)
{
    (void)unused;
    const test_graph network =
        drawn_graph(layers("powerlaw:alpha=2.2,kmin=1,kmax=60", "poisson:1", 0), 300, 1);
    static const double GAMMAS[] = {0.01, 0.1, 1}, LAMBDAS[] = {0.003, 0.1, 1};
    for (size_t i = 0; i < COUNT(GAMMAS) * COUNT(LAMBDAS); i++) {
        disr_model model = model_of(DISR_THEORY_GRAPH, GAMMAS[i / COUNT(LAMBDAS)], 0, 0);
        model.seed_fraction = 0.01;
        model.clusters = 0;
        const double beta = LAMBDAS[i % COUNT(LAMBDAS)] / model.gamma;
        for (int t = 0; t < 60; t = 3 * t + 1) {
            model.tolerance = 1e-8;
            disr_solver *solver = NULL;
            disr_course *whole = NULL;
            assert_ok(disr_solver_new(network.degrees, &model, &solver, &last_error));
            assert_ok(disr_solver_evolve(solver, beta, 2, (double[]){t, 100}, &whole, &last_error));
            model.tolerance = 1e-4;
            const disr_state early = state_at(network.degrees, model, beta, t);
            assert_near(early.reached, disr_course_get(whole, 0)->reached, model.tolerance);
            assert_near(early.spreader, disr_course_get(whole, 0)->spreader, model.tolerance);
            disr_course_free(whole);
            disr_solver_free(solver);
        }
    }
}

static void it_says_what_the_data_cannot_tell(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers("poisson:4", "poisson:3", 0);
    const disr_model model = model_of(DISR_THEORY_EXACT, 0.3, 0, 0);
    disr_fit_options options = quick();
    options.forecast = 1;
    const disr_fit_summary *summary =
        fit_to(course_of(network, model, 0.5, 5, 1, 1), network, model, options);
    assert_true(summary->is_unfinished && summary->is_undetermined);
    const disr_fitted_point *later = disr_fit_point(fit, 8);
    assert_true(isnan(later->observed) && later->low < later->fitted &&
                later->fitted < later->high);
    assert_true(disr_fit_point(fit, summary->points - 1)->fitted < 1);

    assert_true(
        fit_to(course_of(network, model, 0.5, 25, 1, 0.4), network, model, quick())->misfits);

    /* These spreaders last longer than the stated γ allows, even if none forgets. */
    options = quick();
    options.vary = 1U << DISR_FIT_FORGET;
    options.beta = 0.5;
    summary = fit_to(course_of(network, model_of(DISR_THEORY_EXACT, 0.2, 0, 0), 0.75, 25, 1, 1),
                     network, model, options);
    assert_true(summary->is_undetermined && isnan(disr_fit_estimate(fit, 0)->estimate));
}

static void check_refusal(const char *text, double users, const char *words)
{
    disr_observations *observations = NULL;
    const disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0, 0);
    disr_fit_options options = quick();
    options.users = users;
    disr_fit *none = NULL;
    assert_ok(disr_observations_read(scratch_file("daily.csv", text), NULL, DISR_AVERAGE_ALL,
                                     &observations, &last_error));
    assert_bad_input(disr_fit_courses(layers(POISSON, POISSON, 0), &model, observations, &options,
                                      &none, &last_error),
                     words);
    disr_observations_free(observations);
}

static void flawed_counts_get_a_clear_message(void **unused)
{
    (void)unused;
    check_refusal("date,new\n2025-02-27,5\n2025-02-28,9\n2025-03-02,20\n2025-03-03,7\n", 99,
                  "days are missing between line 3 (2025-02-28) and line 4 (2025-03-02)");
    check_refusal("day,tweets\n2/27/2025,5\n2/28/2025,9\n2/28/2025,20\n3/1/2025,7\n", 99,
                  "line 4 (2025-02-28) repeats the time of line 3");
    check_refusal("t,total\n0,5\n1,9\n2,8\n3,12\n", 99,
                  "at line 4 (t = 2) the reached falls from 9 to 8");
    check_refusal("t,new\n0,\n1,9\n2,8\n3,12\n", 99, "line 2 (t = 0): a count is missing");
    check_refusal("t,new\n0,5\n1,\n2,8\n3,12\n", 99, "line 3 (t = 1): a count is missing");
    check_refusal("t,new\n0,5\n1,9\n2,8\n3,2\n", 0, "give --users");
    check_refusal("t,new\n0,5\n1,9\n2,8\n3,2\n", 20, "but the network has 20");
    check_refusal("t,new\n0,0\n1,0\n2,8\n3,2\n", 99, "nothing to fit");
    check_refusal("beta,r\n0.4,0.5\n", 99, "needs times or dates");
    disr_fit_free(fit);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(least_squares_keep_to_bounds_and_to_what_can_be_solved),
        cmocka_unit_test(a_budget_saves_evaluations_and_leaves_true_slopes),
        cmocka_unit_test(dates_have_many_spellings),
        cmocka_unit_test(another_simulator_s_cascade_gives_its_parameters),
        cmocka_unit_test(each_parameter_comes_back_from_the_theory_s_course),
        cmocka_unit_test(a_graph_is_fitted_by_its_own_theory),
        cmocka_unit_test(a_short_course_is_the_start_of_the_whole),
        cmocka_unit_test(it_says_what_the_data_cannot_tell),
        cmocka_unit_test(flawed_counts_get_a_clear_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
