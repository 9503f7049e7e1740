/* Continuous time, forgetting, a rate for each layer, and the panels that make short steps cheap.
 */
#include "support/graphs.h"
#include "theory/exact/run.h"
#include "theory/solver.h"

#include <math.h>

static disr_model continuous(double gamma)
{
    disr_model model = model_of(DISR_THEORY_EXACT, gamma, 0, 0);
    model.time = DISR_TIME_CONTINUOUS;
    return model;
}

static double r0_of(const disr_distribution *network, disr_model model, double beta)
{
    double r0 = 0;
    disr_solver *solver = solver_of(network, model);
    assert_ok(disr_solver_reproduction(solver, 1, &beta, &r0, &last_error));
    disr_solver_free(solver);
    return r0;
}

static void published_values_hold(void **unused)
{
    (void)unused;
    /* arXiv:2510.05352 */
    assert_near(1 / r0_of(layers("regular:4", "regular:0", 0), continuous(1), 1), 0.820513, 1e-6);

    /* Sudbury 1985, and the peak of the well-mixed model */
    const disr_distribution *dense = layers("regular:100000", "regular:0", 0);
    disr_model model = continuous(1e-5);
    assert_near(1 - r_inf_of(dense, model, 1), 0.203188, 2e-5);
    model.seed_fraction = 1e-6;
    double times[2000], peak = 0;
    for (size_t i = 0; i < COUNT(times); i++) {
        times[i] = 0.01 * (double)i;
    }
    disr_course *course = NULL;
    disr_solver *solver = solver_of(dense, model);
    assert_ok(disr_solver_evolve(solver, 1, COUNT(times), times, &course, &last_error));
    for (size_t i = 0; i < COUNT(times); i++) {
        peak = fmax(peak, disr_course_get(course, i)->spreader);
    }
    assert_near(peak, 1 - log(2), 2e-5);
    disr_course_free(course);
    disr_solver_free(solver);
}

static void forgetting_alone_is_the_sir_model(void **unused)
{
    (void)unused;
    /* On a regular network of degree 3, with the chance T = λ/(λ + f) to pass it on. */
    disr_model model = continuous(DISR_MIN_GAMMA);
    model.forget = 1;
    const double transmissibility = 0.75, missed = (1 - transmissibility) / transmissibility;
    assert_near(r_inf_of(layers("regular:3", "regular:0", 0), model, 3 / model.gamma),
                1 - pow(missed, 3), 1e-6);
}

static void the_first_spreader_s_ages_are_summed_to_their_end(void **unused)
{
    (void)unused;
    /* A direct sum of 400 ages. Cut where (g h)^d vanishes, after 46, it would give 0.9031456. */
    disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0.2, 1);
    model.forget = 0.15;
    model.layer_ratio = 0.5;
    assert_near(
        p_outbreak_of(layers("poisson:3", "powerlaw:alpha=2.5,kmin=1,kmax=30", 0.4), model, 1.8),
        0.903120328, 1e-8);
}

static void continuous_time_is_the_limit_of_short_steps_in_any_unit(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(HEAVY_TAIL, "poisson:2", 0.5);
    disr_model steps = model_of(DISR_THEORY_EXACT, 1e-8, 0, 0);
    steps.forget = 0.3e-8;
    steps.layer_ratio = 3;
    for (int power = -6; power <= 60; power += 33) {
        disr_model model = continuous(pow(10, power));
        model.forget = 0.3 * model.gamma;
        model.layer_ratio = 3;
        assert_near(r_inf_of(network, model, 0.2), r_inf_of(network, steps, 0.2), 1e-6);
        assert_near(p_outbreak_of(network, model, 0.2), p_outbreak_of(network, steps, 0.2), 1e-6);
        assert_near(beta_c_of(network, model), beta_c_of(network, steps), 1e-7);
    }
}

static void a_ratio_is_its_inverse_with_the_layers_swapped(void **unused)
{
    (void)unused;
    for (disr_time time = 0; time <= DISR_TIME_CONTINUOUS; time++) {
        disr_model model = model_of(DISR_THEORY_EXACT, 0.4, 0.2, 1), swapped;
        model.time = time;
        model.layer_ratio = 4;
        swapped = model;
        swapped.layer_ratio = 0.25;
        const disr_distribution *network = layers("poisson:6", "regular:2", 0),
                                *other = layers("regular:2", "poisson:6", 0);
        assert_near(r_inf_of(network, model, 0.5), r_inf_of(other, swapped, 2), 1e-6);
        assert_near(4 * beta_c_of(network, model), beta_c_of(other, swapped), 1e-8);
    }
}

static void the_graph_theory_meets_the_exact_one_on_a_regular_graph(void **unused)
{
    (void)unused;
    const test_graph ring = circulant(60, 4, 2);
    disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0.1, 0);
    model.forget = 0.2;
    model.layer_ratio = 0.4;
    disr_model on_links = model;
    on_links.theory = DISR_THEORY_GRAPH;
    on_links.clusters = 0;
    assert_near(beta_c_of(ring.degrees, on_links), beta_c_of(ring.degrees, model), 1e-6);
    assert_near(p_outbreak_of(ring.degrees, on_links, 1), p_outbreak_of(ring.degrees, model, 1),
                2e-6);
}

/* R(∞), and then the reached and the spreaders at a few steps. */
static void run_directly(const disr_grid *grid, const disr_setting *setting, int step_by_step,
                         double results[9])
{
    static disr_exact_run run;
    disr_course *course = NULL;
    double end = 0;
    disr_exact_run_init(&run, grid);
    run.step_by_step = step_by_step;
    assert_ok(disr_exact_run_to_end(&run, setting, results, &last_error));
    assert_ok(disr_course_new(4, (double[]){1, 7, 60, 301}, &course, &last_error));
    if (setting->seed_fraction > 0) {
        assert_ok(disr_exact_follow(&run, setting, course, &end, &last_error));
    }
    for (int i = 0; i < 4; i++) {
        results[1 + i] = course->states[i].reached;
        results[5 + i] = course->states[i].spreader;
    }
    assert_int_equal(run.recursion.t > 0, step_by_step);
    disr_course_free(course);
    disr_exact_run_release(&run);
}

static void panels_agree_with_the_recursion(void **unused)
{
    (void)unused;
    uint64_t seed = 7;
    for (int trial = 0; trial < 16; trial++) {
        const disr_distribution *network =
            layers("poisson:4", "powerlaw:alpha=2.5,kmin=1,kmax=20", uniform(&seed, -1, 1));
        disr_model model =
            model_of(DISR_THEORY_EXACT, uniform(&seed, 0.008, 0.012), uniform(&seed, 0, 0.3), 1);
        model.stifling = (disr_stifling)(trial % 2);
        model.seed_fraction = trial / 2 % 2 == 0 ? 0 : log_uniform(&seed, 1e-4, 0.2);
        model.forget = trial / 4 % 2 == 0 ? 0 : uniform(&seed, 0, 0.005);
        model.layer_ratio = log_uniform(&seed, 0.5, 1.5);
        disr_solver *solver = solver_of(network, model);
        disr_setting setting = disr_setting_at(&model, uniform(&seed, 1, 1.8));
        const disr_grid *grid = NULL;
        double panels[9], steps[9];
        assert_ok(disr_solver_grid(solver, DISR_GRID_FOR_SIZES, &grid, &last_error));
        run_directly(grid, &setting, 0, panels);
        setting.tolerance = 1e-8;
        run_directly(grid, &setting, 1, steps);
        for (int i = 0; i < 9; i++) {
            assert_near(panels[i], steps[i], model.tolerance);
        }
        disr_solver_free(solver);
    }
}

static int count_reports(void *reports, double done)
{
    (void)done;
    return ++*(int *)reports > 200;
}

static void work_that_is_too_long_is_refused_at_its_start(void **unused)
{
    (void)unused;
    /* The hubs are too fast for panels, and the leaves too slow for steps. */
    const disr_distribution *network =
        classes(2, (uint32_t[]){2, 1000000}, (uint32_t[]){0, 0}, (double[]){1, 1e-6});
    disr_model model = model_of(DISR_THEORY_EXACT, 1e-5, 0, 0);
    int reports = 0;
    model.progress = count_reports;
    model.progress_context = &reports;
    disr_solver *solver = solver_of(network, model);
    assert_fails(disr_solver_curve(solver, 1, &(double){5}, &(double){0}, &last_error),
                 DISR_ERROR_ACCURACY, "bounded time");
    disr_solver_free(solver);
}

static void impossible_rates_are_refused(void **unused)
{
    (void)unused;
    const double bad[] = {-0.1, NAN, INFINITY};
    for (size_t i = 0; i < 3 * COUNT(bad); i++) {
        disr_model model = continuous(1);
        *(double *[]){&model.gamma, &model.forget, &model.layer_ratio}[i % 3] = bad[i / 3];
        assert_bad_input(disr_model_check(&model, &last_error), "it must be from");
    }
    disr_model model = continuous(5);
    model.forget = 7;
    assert_ok(disr_model_check_beta(&model, 1000, &last_error));
    model.theory = DISR_THEORY_GRAPH;
    assert_bad_input(disr_model_check(&model, &last_error), "no continuous time; use the exact");
    model = model_of(DISR_THEORY_EBCM, 0.5, 0, 0);
    model.forget = 1.5;
    assert_bad_input(disr_model_check(&model, &last_error), "--time continuous");
    model.forget = 0.5;
    assert_bad_input(disr_model_check(&model, &last_error), "no forgetting; use the exact");
    model.layer_ratio = 4;
    assert_ok(disr_model_check_beta(&model, 0.5, &last_error));
    assert_bad_input(disr_model_check_beta(&model, 0.6, &last_error), "the largest beta is 0.5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(published_values_hold),
        cmocka_unit_test(forgetting_alone_is_the_sir_model),
        cmocka_unit_test(the_first_spreader_s_ages_are_summed_to_their_end),
        cmocka_unit_test(continuous_time_is_the_limit_of_short_steps_in_any_unit),
        cmocka_unit_test(a_ratio_is_its_inverse_with_the_layers_swapped),
        cmocka_unit_test(the_graph_theory_meets_the_exact_one_on_a_regular_graph),
        cmocka_unit_test(panels_agree_with_the_recursion),
        cmocka_unit_test(work_that_is_too_long_is_refused_at_its_start),
        cmocka_unit_test(impossible_rates_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
