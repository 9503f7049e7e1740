/* The theory on a graph, held to the exact theory, to closed forms and to its own tolerance. */
#include "support/graphs.h"
#include "support/mixed_error.h"

#include <math.h>
#include <stdlib.h>

static disr_model graph_model(double gamma, double rho, double tolerance)
{
    disr_model model = model_of(DISR_THEORY_GRAPH, gamma, rho, 0);
    model.tolerance = tolerance;
    model.clusters = 0;
    return model;
}

static disr_model as_exact(disr_model model)
{
    model.theory = DISR_THEORY_EXACT;
    model.tolerance = 1e-9;
    return model;
}

static double r0_of(const disr_distribution *network, disr_model model, double beta)
{
    double r0 = NAN;
    disr_solver *solver = solver_of(network, model);
    assert_ok(disr_solver_reproduction(solver, 1, &beta, &r0, &last_error));
    disr_solver_free(solver);
    return r0;
}

/* Where everyone looks the same, so does every message of a layer. */
static void a_regular_graph_gives_the_exact_theory(void **unused)
{
    (void)unused;
    static const size_t shapes[][3] = {{209, 2, 2}, {237, 4, 2}, {261, 50, 4}};
    for (size_t i = 0; i < 4 * COUNT(shapes); i++) {
        const size_t *shape = shapes[i / 4];
        const disr_distribution *network = circulant(shape[0], shape[1], shape[2]).degrees;
        const double tolerance = i % 2 ? 1e-4 : 1e-8;
        disr_model model = graph_model(i % 4 == 3 ? 1 : 0.4, 0.2, tolerance);
        model.stifling = (disr_stifling)(i / 2 % 2);
        const double beta_c = beta_c_of(network, as_exact(model));
        const double beta = fmin(1.5 * beta_c, 1 / model.gamma);
        assert_near(beta_c_of(network, model), beta_c, beta_c * fmax(1e-8, tolerance / 10));
        assert_near(r0_of(network, model, beta), r0_of(network, as_exact(model), beta), tolerance);
        assert_near(r0_of(network, as_exact(model), beta_c), 1, 1e-9);
        assert_near(p_outbreak_of(network, model, beta),
                    p_outbreak_of(network, as_exact(model), beta), tolerance);
        assert_near(r_inf_of(network, model, 0.99 * beta_c), 0, 0);
        model.seed_fraction = 0.01;
        assert_near(r_inf_of(network, model, beta), r_inf_of(network, as_exact(model), beta),
                    tolerance);
        assert_near(state_at(network, model, beta, 7).spreader,
                    state_at(network, as_exact(model), beta, 7).spreader, tolerance);
    }
}

static void a_large_random_graph_approaches_the_exact_theory(void **unused)
{
    (void)unused;
    const disr_distribution *network =
        drawn_graph(layers("poisson:3", "poisson:2", 0.5), 20000, 3).degrees;
    disr_model model = graph_model(0.5, 0.2, 1e-4);
    model.delta = 1;
    model.block_by = DISR_BLOCK_BY_SUM;
    assert_near(beta_c_of(network, model) / beta_c_of(network, as_exact(model)), 1, 0.015);
    assert_near(p_outbreak_of(network, model, 1), p_outbreak_of(network, as_exact(model), 1),
                0.003);
    assert_near(r_inf_of(network, model, 1), r_inf_of(network, as_exact(model), 1), 0.003);
}

static void certain_links_reach_whole_components(void **unused)
{
    (void)unused;
    for (size_t user = 0; user < 6; user++) {
        link_users(user, user + 1, 1 + (int)user % 3);
    }
    const disr_distribution *chain_and_loners = finish_graph(10).degrees;
    disr_model model = graph_model(1, 0, 1e-9);
    model.seed_fraction = 0.1;
    assert_near(r_inf_of(chain_and_loners, model, 1), 0.7 * (1 - pow(0.9, 7)) + 0.03, 1e-9);
    assert_near(r_inf_of(chain_and_loners, model, 0), 0.1, 1e-15);
    assert_near(r0_of(chain_and_loners, model, 1), 0, 0);
    model.rho = 1;
    assert_near(r_inf_of(chain_and_loners, model, 1), 0, 0);
    assert_near(state_at(chain_and_loners, model, 1, 3).blocked, 1, 0);
    model.rho = 0;
    assert_near(r_inf_of(finish_graph(4).degrees, model, 1), 0.1, 1e-15);
    assert_true(isinf(beta_c_of(circulant(300, 2, 0).degrees, model)));
}

/* A quick outbreak is over long before a clique just above its own threshold has got going. */
static void a_slow_clique_is_waited_for(void **unused)
{
    (void)unused;
    disr_model model = graph_model(1, 0, 1e-4);
    model.seed_fraction = 1e-7;
    const double beta = 1.03 / 3;
    const double in_clique = r_inf_of(layers("regular:4", "regular:0", 0), as_exact(model), beta);
    const double in_crowd = r_inf_of(layers("regular:19", "regular:0", 0), as_exact(model), beta);
    for (size_t i = 0; i < 400; i++) {
        link_users(i / 20, i % 20, 1);
        link_users(20 + i / 5 % 5, 20 + i % 5, 1);
    }
    assert_true(in_clique > 0.05);
    assert_near(r_inf_of(finish_graph(25).degrees, model, beta), 0.8 * in_crowd + 0.2 * in_clique,
                1e-4);
}

static void a_list_blocks_exactly_its_users(void **unused)
{
    (void)unused;
    const test_graph ring = circulant(12, 2, 0);
    const uint32_t listed[] = {0, 3, 3};
    disr_model model = graph_model(1, 0, 1e-9);
    model.seed_fraction = 0.2;
    model.blocked = listed;
    model.blocked_count = COUNT(listed);
    const double expected = (2 * (1 - pow(0.8, 2)) + 8 * (1 - pow(0.8, 8))) / 12;
    assert_near(r_inf_of(ring.degrees, model, 1), expected, 1e-9);
    disr_simulation *simulation = NULL;
    model.seed_fraction = 1;
    assert_ok(disr_simulate(ring.graph, &model, 1, 3, 1, &simulation, &last_error));
    assert_near(disr_simulation_describe(simulation)->r_mean, 10.0 / 12, 1e-15);
    disr_simulation_free(simulation);

    disr_solver *solver = NULL;
    assert_bad_input(disr_solver_new(circulant(3, 2, 0).degrees, &model, &solver, &last_error),
                     "user 3 is not in the graph");
    assert_bad_input(disr_solver_new(layers(POISSON, POISSON, 0), &model, &solver, &last_error),
                     "give the graph itself");
    model.rho = 0.1;
    assert_bad_input(disr_model_check(&model, &last_error), "takes the place of rho");
}

static void threads_and_kernels_change_nothing_that_matters(void **unused)
{
    (void)unused;
    const disr_distribution *network =
        drawn_graph(layers(HEAVY_TAIL, "poisson:1", 0), 3000, 5).degrees;
    for (int stifling = 0; stifling < 2; stifling++) {
        disr_model model = graph_model(0.5, 0.1, 1e-4);
        model.stifling = (disr_stifling)stifling;
        const double size = r_inf_of(network, model, 0.3),
                     chance = p_outbreak_of(network, model, 0.3);
        model.threads = 3;
        assert_near(r_inf_of(network, model, 0.3), size, 0);
        assert_near(p_outbreak_of(network, model, 0.3), chance, 0);
        model.kernels = DISR_KERNELS_PORTABLE;
        assert_near(r_inf_of(network, model, 0.3), size, 1e-5);
    }
}

static void endless_work_is_refused_before_it_starts(void **unused)
{
    (void)unused;
    disr_model model = graph_model(1e-6, 0, 1e-4);
    model.seed_fraction = 0.01;
    disr_solver *solver = solver_of(circulant(100, 4, 2).degrees, model);
    double r_inf = 0;
    assert_fails(disr_solver_curve(solver, 1, &(double){1}, &r_inf, &last_error),
                 DISR_ERROR_ACCURACY, "raise gamma");
    disr_solver_free(solver);
}

enum {
    MAX_USERS = 300,
    RESULTS = 2 * MAX_USERS + 2
};

typedef struct {
    test_graph network;
    disr_model model;
    double beta;
} point;

static void solve_point(void *context, double beta_factor, double *results)
{
    const point *self = context;
    const disr_distribution *degrees = self->network.degrees;
    const double beta = fmin(self->beta * beta_factor, disr_model_largest_beta(&self->model));
    results[0] = r_inf_of(degrees, self->model, beta);
    results[1] = self->model.seed_fraction == 0 ? p_outbreak_of(degrees, self->model, beta) : 0;
    disr_solver *solver = solver_of(degrees, self->model);
    assert_ok(
        disr_solver_risk(solver, beta, NULL, results + 2, results + 2 + MAX_USERS, &last_error));
    disr_solver_free(solver);
}

static void random_inputs_keep_the_tolerance(void **unused)
{
    (void)unused;
    const long trials = count_trials(30);
    double worst = 0;
    for (long trial = 0; trial < trials; trial++) {
        uint64_t seed = (uint64_t)trial * UINT64_C(0x9e3779b97f4a7c15);
        const test_graph network = random_graph(&seed, (size_t)log_uniform(&seed, 5, MAX_USERS));
        disr_model model = graph_model(fmin(1, log_uniform(&seed, 0.1, 1.3)),
                                       fmax(0, uniform(&seed, -0.3, 0.6)), 1e-4);
        model.delta = uniform(&seed, -3, 6);
        model.clusters = trial % 7 < 4;
        model.block_by = (disr_block_by)(trial % 4);
        model.stifling = (disr_stifling)(trial % 3 == 0);
        model.seed_fraction = trial % 5 < 2 ? 0 : log_uniform(&seed, 1e-6, 0.5);
        const double beta = fmin(1, log_uniform(&seed, 0.02, 1.5)) / model.gamma;
        point drawn = {network, model, beta};
        double found[RESULTS] = {0};
        solve_point(&drawn, 1, found);
        drawn.model.tolerance = 1e-8;
        const double error = mixed_error(RESULTS, found, model.tolerance, solve_point, &drawn);
        if (error > model.tolerance) {
            print_error("trial %ld is off by %g\n", trial, error);
        }
        worst = fmax(worst, error);
    }
    print_message("%ld trials, largest error %.1e\n", trials, worst);
    assert_true(worst <= 1e-4);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_regular_graph_gives_the_exact_theory),
        cmocka_unit_test(a_large_random_graph_approaches_the_exact_theory),
        cmocka_unit_test(certain_links_reach_whole_components),
        cmocka_unit_test(a_slow_clique_is_waited_for),
        cmocka_unit_test(a_list_blocks_exactly_its_users),
        cmocka_unit_test(threads_and_kernels_change_nothing_that_matters),
        cmocka_unit_test(endless_work_is_refused_before_it_starts),
        cmocka_unit_test(random_inputs_keep_the_tolerance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
