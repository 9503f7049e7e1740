/* The promises of the public headers that are not about numbers. */
#include "support/networks.h"

#include <locale.h>
#include <math.h>
#include <pthread.h>

#define assert_bad_member(member, value, words)                                                    \
    do {                                                                                           \
        disr_model bad = DISR_MODEL_INIT;                                                          \
        bad.member = (value);                                                                      \
        assert_bad_input(disr_model_check(&bad, &last_error), words);                              \
    } while (0)

static void each_member_of_a_model_is_checked(void **unused)
{
    (void)unused;
    assert_ok(disr_model_check(NULL, &last_error));
    assert_bad_member(gamma, 0, "gamma");
    assert_bad_member(rho, 1.5, "rho");
    assert_bad_member(delta, NAN, "delta");
    assert_bad_member(seed_fraction, -0.1, "seed fraction");
    assert_bad_member(tolerance, 1e-15, "tolerance");
    assert_bad_member(theory, (disr_theory)7, "disr_theory");
    assert_bad_member(stifling, DISR_STIFLING_SAME_STEP, "exact");
    assert_bad_member(threads, 100000, "threads");
    assert_bad_member(size, 0, "INIT");
    assert_bad_member(size, sizeof(disr_model) + 8, "INIT");
    assert_bad_input(disr_beta_check(2.1, 0.5, &last_error), "largest beta is 2");
    assert_bad_input(disr_beta_check(NAN, 0.5, &last_error), "beta");
    assert_int_equal(disr_beta_check(-1, 0.5, NULL), DISR_ERROR_INPUT);
}

static void a_model_from_older_headers_keeps_the_later_defaults(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(POISSON, POISSON, 0);
    disr_model older = model_of(DISR_THEORY_EXACT, 0.25, 0.5, 5);
    older.size = offsetof(disr_model, rho);
    assert_near(beta_c_of(network, older), 1 / 19.25, 1e-12);
}

static void the_padding_of_an_older_model_is_not_read(void **unused)
{
    (void)unused;
    disr_model older = model_of(DISR_THEORY_EBCM, 0.25, 0, 0);
    older.size = offsetof(disr_model, interpolate) + sizeof(double);
    older.reserved = -12345;
    assert_near(beta_c_of(layers(POISSON, POISSON, 0), older), 1 / 19.25, 1e-12);
}

static void questions_that_a_theory_cannot_answer_are_refused(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(POISSON, POISSON, 0);
    disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0, 0);
    model.seed_fraction = 0.01;
    disr_solver *exact = solver_of(network, model);
    model = model_of(DISR_THEORY_EBCM, 0.5, 0, 0);
    model.compress = 0;
    disr_solver *ebcm = solver_of(network, model);
    disr_course *course = NULL;
    const double beta = 0.1;
    double out = 0;
    assert_bad_input(disr_solver_spectrum(exact, DISR_METHOD_REDUCED, 1, &beta, &out, &last_error),
                     "ebcm");
    assert_bad_input(disr_solver_threshold(exact, DISR_METHOD_DENSE, &out, &last_error), "ebcm");
    assert_bad_input(disr_solver_threshold(exact, (disr_method)5, &out, &last_error),
                     "disr_method");
    assert_bad_input(disr_solver_threshold(ebcm, DISR_METHOD_DENSE, &out, &last_error), "compress");
    assert_bad_input(disr_solver_outbreaks(ebcm, 1, &beta, &out, &out, &out, &out, &last_error),
                     "exact");
    assert_bad_input(disr_solver_curve(ebcm, 1, (double[]){3}, &out, &last_error), "largest");
    assert_bad_input(disr_solver_evolve(ebcm, beta, 0, NULL, &course, &last_error), "seed");
    assert_bad_input(disr_solver_evolve(exact, beta, 1, (double[]){0.5}, &course, &last_error),
                     "whole");
    assert_bad_input(disr_solver_evolve(exact, beta, 2, (double[]){2, 1}, &course, &last_error),
                     "rise");
    assert_null(course);
    disr_solver_free(exact);
    disr_solver_free(ebcm);
}

enum {
    POINTS = 24
};

typedef struct {
    const disr_distribution *network;
    disr_model model;
    disr_status status;
    double r_inf[POINTS];
    double simulated;
} work;

static double beta_at(size_t index)
{
    return 0.06 + 0.002 * (double)(index * index);
}

static void *solve_and_simulate(void *context)
{
    work *self = context;
    double beta[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        beta[i] = beta_at(i);
    }
    disr_solver *solver = NULL;
    disr_graph *graph = NULL;
    disr_simulation *simulation = NULL;
    const int failed = disr_solver_new(self->network, &self->model, &solver, NULL) ||
                       disr_solver_curve(solver, POINTS, beta, self->r_inf, NULL) ||
                       disr_graph_draw(self->network, 500, 1, &graph, NULL) ||
                       disr_simulate(graph, &self->model, 0.3, 20, 1, &simulation, NULL);
    self->status = failed ? DISR_ERROR_SOLVER : DISR_OK;
    self->simulated = failed ? 0 : disr_simulation_describe(simulation)->r_mean;
    disr_simulation_free(simulation);
    disr_graph_free(graph);
    disr_solver_free(solver);
    return NULL;
}

static void threads_and_earlier_points_change_no_bit(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(POISSON, LIGHT_TAIL, 0.3);
    work jobs[6];
    pthread_t threads[COUNT(jobs)];
    for (size_t i = 0; i < COUNT(jobs); i++) {
        jobs[i] = (work){.network = network, .model = model_of((disr_theory)(i % 2), 0.5, 0.2, 1)};
        jobs[i].model.threads = 1 + i / 2;
        assert_int_equal(pthread_create(&threads[i], NULL, solve_and_simulate, &jobs[i]), 0);
    }
    for (size_t i = 0; i < COUNT(jobs); i++) {
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    }
    for (size_t i = 0; i < COUNT(jobs); i++) {
        assert_int_equal(jobs[i].status, DISR_OK);
        assert_near(jobs[i].simulated, jobs[0].simulated, 0);
        for (size_t point = 0; point < POINTS; point++) {
            assert_near(jobs[i].r_inf[point], r_inf_of(network, jobs[i % 2].model, beta_at(point)),
                        0);
        }
    }
}

static void a_host_with_decimal_commas_changes_nothing(void **unused)
{
    (void)unused;
    const char *layer = "powerlaw:alpha=2.5,kmin=1.5";
    const disr_model model = DISR_MODEL_INIT;
    const double expected = r_inf_of(layers(layer, "poisson:1.5", 0), model, 0.5);
    if (setlocale(LC_ALL, "de_DE.UTF-8") == NULL) {
        skip();
    }
    const double got = r_inf_of(layers(layer, "poisson:1.5", 0), model, 0.5);
    assert_bad_input(disr_beta_check(2.5, 0.5, &last_error), "beta = 2.5");
    assert_string_equal(localeconv()->decimal_point, ",");
    assert_non_null(setlocale(LC_ALL, "C"));
    assert_near(got, expected, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_member_of_a_model_is_checked),
        cmocka_unit_test(a_model_from_older_headers_keeps_the_later_defaults),
        cmocka_unit_test(the_padding_of_an_older_model_is_not_read),
        cmocka_unit_test(questions_that_a_theory_cannot_answer_are_refused),
        cmocka_unit_test(threads_and_earlier_points_change_no_bit),
        cmocka_unit_test(a_host_with_decimal_commas_changes_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
