/* The correction for short loops, held to enumeration, closed forms and simulation. */
#include "support/enumeration.h"
#include "support/graphs.h"

#include <disr/simulate.h>

#include <math.h>

typedef struct {
    double r_inf, p_outbreak, r_mean;
} outcome;

static disr_model graph_model(double gamma, double seed_fraction)
{
    disr_model model = model_of(DISR_THEORY_GRAPH, gamma, 0, 0);
    model.seed_fraction = seed_fraction;
    model.tolerance = 1e-4;
    return model;
}

static outcome outcome_of(test_graph graph, disr_model model, double beta)
{
    outcome found;
    double variability = 0;
    disr_solver *solver = solver_of(graph.degrees, model);
    assert_ok(disr_solver_outbreaks(solver, 1, &beta, &found.r_inf, &found.p_outbreak,
                                    &found.r_mean, &variability, &last_error));
    disr_solver_free(solver);
    return found;
}

static void find_risk(test_graph graph, disr_model model, double beta, double *reached)
{
    disr_solver *solver = solver_of(graph.degrees, model);
    assert_ok(disr_solver_risk(solver, beta, NULL, reached, NULL, &last_error));
    disr_solver_free(solver);
}

static void link_clique(size_t first, size_t users)
{
    for (size_t i = 0; i < users * users; i++) {
        link_users(first + i / users, first + i % users, 1);
    }
}

/* A clique, and the other users in a path from it. Returns the worst user's error. */
static double error_on_a_clique(int clique, disr_model model, double lambda)
{
    static chain self;
    self = (chain){.users = CHAIN_USERS, .model = model};
    for (int pair = 0; pair < CHAIN_USERS * CHAIN_USERS; pair++) {
        const int i = pair / CHAIN_USERS, j = pair % CHAIN_USERS;
        self.links[i][j] = i != j && ((i < clique && j < clique) || i == j + 1 || j == i + 1);
        self.l[i][j] = 1 - lambda * self.links[i][j];
        self.seeded[i] = model.seed_fraction;
        link_users((size_t)i, (size_t)j, self.links[i][j]);
    }
    double reached[CHAIN_USERS], worst = 0;
    find_risk(finish_graph(CHAIN_USERS), model, lambda / model.gamma, reached);
    for (chain_start(&self); self.t < 60;) {
        chain_step(&self);
    }
    for (int user = 0; user < CHAIN_USERS; user++) {
        worst = fmax(worst, fabs(reached[user] - chain_chance(&self, user, SPREADER, STIFLER)));
    }
    return worst;
}

static void a_clique_waits_for_a_seed(void **unused)
{
    (void)unused;
    for (int clique = 4; clique <= CHAIN_USERS; clique++) {
        for (int digits = 1; digits <= 3; digits++) {
            const double seeds = pow(10, -digits);
            disr_model model = graph_model(0.5, seeds);
            /* Within a tenth of the chance that there is a seed at all. */
            assert_near(error_on_a_clique(clique, model, 0.6), 0, 0.1 * CHAIN_USERS * seeds);
            assert_near(error_on_a_clique(clique, model, 1), 0, 1e-4);
        }
    }
}

/* A seed cuts the only loop, so that each lane is a tree. */
static void a_cascade_on_a_triangle_is_exact(void **unused)
{
    (void)unused;
    link_clique(0, 3);
    const test_graph triangle = finish_graph(3);
    disr_model model = graph_model(0.5, 0.2);
    model.forget = 1;
    model.tolerance = 1e-9;
    const double p = 0.6, e = model.seed_fraction;
    const double from_one = 1 - (1 - p) * (1 - p * p), from_both = 1 - (1 - p) * (1 - p);
    assert_near(outcome_of(triangle, model, p / model.gamma).r_mean,
                e + (1 - e) * (2 * e * (1 - e) * from_one + e * e * from_both), 1e-9);
}

/* Cliques of five, each hanging by one link on a random graph. */
static test_graph crowd_with_cliques(size_t crowd, size_t cliques)
{
    uint64_t seed = 3;
    for (size_t i = 0; i < 3 * crowd / 2; i++) {
        const size_t user = (size_t)uniform(&seed, 0, (double)crowd);
        link_users(user, (size_t)uniform(&seed, 0, (double)crowd), 1);
    }
    for (size_t i = 0; i < cliques; i++) {
        link_clique(crowd + 5 * i, 5);
        link_users(i, crowd + 5 * i, 1);
    }
    return finish_graph(crowd + 5 * cliques);
}

static disr_simulation_summary simulated(test_graph graph, disr_model model, double beta,
                                         size_t runs)
{
    disr_simulation *simulation = NULL;
    model.independent_seeds = 1;
    assert_ok(disr_simulate(graph.graph, &model, beta, runs, 1, &simulation, &last_error));
    const disr_simulation_summary summary = *disr_simulation_describe(simulation);
    disr_simulation_free(simulation);
    return summary;
}

static void cliques_on_a_random_graph_match_simulation(void **unused)
{
    (void)unused;
    const test_graph graph = crowd_with_cliques(2000, 300);
    disr_model model = graph_model(0.5, 0.01);
    const double many = simulated(graph, model, 1, 300).r_mean;
    assert_near(outcome_of(graph, model, 1).r_mean, many, 0.01);
    assert_near(state_at(graph.degrees, model, 1, 1000).reached, outcome_of(graph, model, 1).r_inf,
                2e-4);
    model.clusters = 0;
    assert_true(outcome_of(graph, model, 1).r_mean > many + 0.1);

    model = graph_model(0.5, 0.0003);
    assert_near(outcome_of(graph, model, 1).r_mean, simulated(graph, model, 1, 3000).r_mean, 0.02);
    model.seed_fraction = 0;
    const disr_simulation_summary one = simulated(graph, model, 1, 3000);
    assert_near(outcome_of(graph, model, 1).r_inf, one.r_inf, 0.01);
    assert_near(outcome_of(graph, model, 1).p_outbreak, one.p_outbreak, 0.03);
}

static void the_mean_of_risk_is_the_mean_of_all_runs(void **unused)
{
    (void)unused;
    static double reached[700];
    const test_graph graph = crowd_with_cliques(500, 40);
    disr_model model = graph_model(0.5, 0.002);
    const outcome found = outcome_of(graph, model, 1.2);
    find_risk(graph, model, 1.2, reached);
    double mean = 0;
    for (size_t user = 0; user < graph.users; user++) {
        mean += reached[user] / (double)graph.users;
    }
    assert_near(mean, found.r_mean, 2e-4);
    assert_true(found.r_mean < 0.9 * found.r_inf && found.p_outbreak < 0.9);
}

/* Rings of 300 and 100 with chords, and a clique too small for an outbreak. At λ = 1 a seed reaches
 * just its own part. */
static void one_seed_reaches_only_its_own_part(void **unused)
{
    (void)unused;
    for (size_t user = 0; user < 400; user++) {
        const size_t first = user < 300 ? 0 : 300, size = user < 300 ? 300 : 100;
        link_users(user, first + (user + 1) % size, 1);
        link_users(user, first + (user + 37) % size, 1);
    }
    link_clique(400, 10);
    const test_graph graph = finish_graph(410);
    for (int clusters = 0; clusters < 2; clusters++) {
        disr_model model = graph_model(1, 0);
        model.clusters = clusters;
        const outcome found = outcome_of(graph, model, 1);
        assert_near(found.p_outbreak, 400.0 / 410, 1e-4);
        assert_near(found.r_inf, (300.0 * 300 + 100 * 100) / 400 / 410, 1e-4);
    }
}

static void a_small_dense_graph_has_outbreaks(void **unused)
{
    (void)unused;
    link_clique(0, 30);
    const outcome found = outcome_of(finish_graph(30), graph_model(0.5, 0), 1);
    assert_near(found.r_inf, 1, 0.01);
    assert_near(found.p_outbreak, 1, 0.01);
}

/* In the plain recursion each triangle fills up over 1/(1 - λ) steps. */
static void rings_at_their_threshold_are_not_waited_for(void **unused)
{
    (void)unused;
    for (size_t first = 0; first < 6000; first += 3) {
        link_clique(first, 3);
    }
    const test_graph triangles = finish_graph(20000);
    const disr_model model = graph_model(0.5, 1e-3);
    assert_near(outcome_of(triangles, model, 2 - 1e-6).r_mean,
                0.7e-3 + 0.3 * (1 - pow(1 - 1e-3, 3)), 3e-5);
}

static void threads_change_nothing(void **unused)
{
    (void)unused;
    const test_graph graph = drawn_graph(layers(HEAVY_TAIL, "poisson:6", 0), 4000, 2);
    disr_model model = graph_model(0.5, 0.0005);
    model.threads = 1;
    const outcome alone = outcome_of(graph, model, 0.2);
    model.threads = 3;
    const outcome shared = outcome_of(graph, model, 0.2);
    assert_memory_equal(&alone, &shared, sizeof alone);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_clique_waits_for_a_seed),
        cmocka_unit_test(a_cascade_on_a_triangle_is_exact),
        cmocka_unit_test(cliques_on_a_random_graph_match_simulation),
        cmocka_unit_test(the_mean_of_risk_is_the_mean_of_all_runs),
        cmocka_unit_test(one_seed_reaches_only_its_own_part),
        cmocka_unit_test(a_small_dense_graph_has_outbreaks),
        cmocka_unit_test(rings_at_their_threshold_are_not_waited_for),
        cmocka_unit_test(threads_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
