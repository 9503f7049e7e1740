/* One-way and weighted links on graphs with loops. */
#include "support/graphs.h"

#include <math.h>

enum {
    MAX_ROWS = 24000
};

static uint32_t from[MAX_ROWS], to[MAX_ROWS];
static double weight[MAX_ROWS];

static test_graph one_way(size_t users, size_t rows, disr_weights weights)
{
    const disr_layer_links links = {sizeof links,           rows,   from, to, weight, NULL,
                                    DISR_DIRECTION_FORWARD, weights};
    return graph_of_arrays(users, &links, NULL);
}

static disr_model graph_model(double gamma)
{
    disr_model model = model_of(DISR_THEORY_GRAPH, gamma, 0, 0);
    model.tolerance = 1e-6;
    return model;
}

static void assert_alike(test_graph one, double beta, test_graph other, double ratio,
                         disr_model model)
{
    assert_near(beta_c_of(one.degrees, model) * ratio / beta_c_of(other.degrees, model), 1, 1e-6);
    assert_near(p_outbreak_of(one.degrees, model, beta),
                p_outbreak_of(other.degrees, model, ratio * beta), 2e-6);
    assert_near(r_inf_of(one.degrees, model, beta), r_inf_of(other.degrees, model, ratio * beta),
                2e-6);
    model.seed_fraction = 0.01;
    assert_near(r_inf_of(one.degrees, model, beta), r_inf_of(other.degrees, model, ratio * beta),
                2e-6);
}

/* The last weights all differ a little, so that there are too many kinds for a table. */
static void links_listed_both_ways_give_the_undirected_results(void **unused)
{
    (void)unused;
    static uint32_t ends[MAX_ROWS];
    const test_graph plain = drawn_graph(layers("poisson:7", "regular:0", 0), 1500, 4);
    const size_t rows = 2 * disr_graph_describe(plain.graph)->links[0];
    assert_ok(disr_graph_links(plain.graph, 0, ends, &last_error));
    for (size_t row = 0; row < rows; row++) {
        from[row] = ends[row];
        to[row] = ends[row ^ 1];
        weight[row] = 0.5 + 1e-13 * (double)row;
    }
    assert_true(rows > 10000);
    assert_alike(plain, 0.4, one_way(plain.users, rows, DISR_WEIGHTS_NONE), 1, graph_model(0.5));
    assert_alike(plain, 0.4, one_way(plain.users, rows, DISR_WEIGHTS_CHANCE), 2, graph_model(0.5));
}

/* Each user informs the next three, round a circle or along a line. */
static test_graph forward_to_three(size_t users, int is_circle)
{
    size_t rows = 0;
    for (uint32_t i = 0; i < 3 * users; i++) {
        from[rows] = i / 3;
        to[rows] = (uint32_t)((i / 3 + 1 + i % 3) % users);
        rows += is_circle || to[rows] > from[rows];
    }
    return one_way(users, rows, DISR_WEIGHTS_NONE);
}

static void only_a_directed_cycle_has_a_threshold(void **unused)
{
    (void)unused;
    disr_model model = graph_model(1);
    model.forget = 1;
    model.clusters = 0;
    const test_graph line = forward_to_three(500, 0), circle = forward_to_three(500, 1);
    double r0 = NAN;
    disr_solver *solver = solver_of(line.degrees, model);
    assert_ok(disr_solver_reproduction(solver, 1, &(double){1}, &r0, &last_error));
    disr_solver_free(solver);
    assert_near(r0, 0, 0);
    assert_true(isinf(beta_c_of(line.degrees, model)));
    assert_near(p_outbreak_of(line.degrees, model, 1), 0, 0);
    assert_near(beta_c_of(circle.degrees, model), 1.0 / 3, 1e-7);
    /* The chance p of an endless line solves 1 - p = (1 - λ p)³. */
    const double p = p_outbreak_of(circle.degrees, model, 0.5);
    assert_true(p > 0.5);
    assert_near(1 - p, pow(1 - p / 2, 3), 2e-6);
}

/* The loop is upstream of the source, and so is never reached. */
static void a_loop_that_no_source_reaches_stays_ignorant(void **unused)
{
    (void)unused;
    size_t rows = 0;
    for (uint32_t i = 0; i < 25; i++, rows++) {
        from[rows] = i / 5;
        to[rows] = i % 5;
    }
    for (uint32_t user = 4; user < 7; user++, rows++) {
        from[rows] = user;
        to[rows] = user + 1;
    }
    disr_model model = graph_model(1);
    model.forget = 1;
    model.clusters = 0;
    model.sources = &(uint32_t){6};
    model.source_count = 1;
    const test_graph graph = one_way(8, rows, DISR_WEIGHTS_NONE);
    assert_near(r_inf_of(graph.degrees, model, 1), 2.0 / 8, 1e-9);
    assert_near(r_inf_of(graph.degrees, model, 0.9), 1.9 / 8, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(links_listed_both_ways_give_the_undirected_results),
        cmocka_unit_test(only_a_directed_cycle_has_a_threshold),
        cmocka_unit_test(a_loop_that_no_source_reaches_stays_ignorant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
