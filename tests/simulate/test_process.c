/* The simulator on four users, against probabilities that are worked out in full. */
#include "simulate/process.h"
#include "support/networks.h"

#include <math.h>

enum {
    USERS = 4,
    SUBSETS = 1 << USERS,
    RUNS = 20000
};

/* A triangle with a tail, and a second layer that repeats one pair: K = 2, 4, 3, 0. */
static const uint32_t ENDS_A[] = {0, 1, 1, 2, 0, 2, 2, 3};
static const uint32_t ENDS_B[] = {0, 1, 1, 2};
static const int LINKS[USERS][USERS] = {{0, 2, 1, 0}, {2, 0, 2, 0}, {1, 2, 0, 1}, {0, 0, 1, 0}};

static disr_graph *small_graph(void)
{
    disr_graph *graph = NULL;
    assert_ok(disr_graph_from_links(USERS, ENDS_A, 4, ENDS_B, 2, &graph, &last_error));
    return graph;
}

/* The chance that exactly `chosen` of `candidates` succeed, with a trial for each link to `set`. */
static double chance_of(unsigned chosen, unsigned candidates, unsigned set, double per_link)
{
    double chance = (chosen & ~candidates) == 0;
    for (int user = 0; user < USERS; user++) {
        int links = 0;
        for (int other = 0; other < USERS; other++) {
            links += set >> other & 1 ? LINKS[user][other] : 0;
        }
        const double success = links > 0 ? -expm1(links * log1p(-per_link)) : 0;
        chance *= !(candidates >> user & 1) ? 1 : chosen >> user & 1 ? success : 1 - success;
    }
    return chance;
}

static void add_outcomes(const disr_model *model, double lambda, unsigned informed,
                         unsigned spreading, double weight, double sizes[USERS + 1])
{
    if (spreading == 0) {
        sizes[__builtin_popcount(informed)] += weight;
        return;
    }
    double chance[SUBSETS][SUBSETS];
    double something_happens = 0;
    for (unsigned both = 1; both < SUBSETS * SUBSETS; both++) {
        const unsigned fresh = both / SUBSETS, stopped = both % SUBSETS;
        const unsigned stiflers =
            informed | (model->stifling == DISR_STIFLING_SAME_STEP ? fresh : 0);
        chance[fresh][stopped] = chance_of(fresh, ~informed, spreading, lambda) *
                                 chance_of(stopped, spreading, stiflers, model->gamma);
        something_happens += chance[fresh][stopped];
    }
    for (unsigned both = 1; both < SUBSETS * SUBSETS; both++) {
        const unsigned fresh = both / SUBSETS, stopped = both % SUBSETS;
        if (chance[fresh][stopped] > 0) {
            add_outcomes(model, lambda, informed | fresh, (spreading & ~stopped) | fresh,
                         weight * chance[fresh][stopped] / something_happens, sizes);
        }
    }
}

static void assert_frequency(double count, double probability)
{
    assert_near(count / RUNS, probability,
                4 * sqrt(fabs(probability * (1 - probability)) / RUNS) + 1e-12);
}

static void check_sizes(double gamma, double lambda, disr_stifling stifling)
{
    disr_model model = model_of(DISR_THEORY_EBCM, gamma, 0, 0);
    model.stifling = stifling;
    double expected[USERS + 1] = {0}, counted[USERS + 1] = {0};
    for (unsigned seed = 1; seed < SUBSETS; seed *= 2) {
        add_outcomes(&model, lambda, seed, seed, 1.0 / USERS, expected);
    }
    disr_graph *graph = small_graph();
    disr_simulation *simulation = NULL;
    assert_ok(disr_simulate(graph, &model, lambda / gamma, RUNS, 1, &simulation, &last_error));
    for (size_t run = 0; run < RUNS; run++) {
        counted[(int)(disr_simulation_sizes(simulation)[run] * USERS)]++;
    }
    for (int size = 0; size <= USERS; size++) {
        assert_frequency(counted[size], expected[size]);
    }
    assert_near(disr_simulation_describe(simulation)->p_outbreak, (counted[3] + counted[4]) / RUNS,
                1e-15);
    disr_simulation_free(simulation);
    disr_graph_free(graph);
}

static void final_sizes_have_their_exact_probabilities(void **unused)
{
    (void)unused;
    check_sizes(0.5, 0.3, DISR_STIFLING_NEXT_STEP);
    check_sizes(0.5, 0.3, DISR_STIFLING_SAME_STEP);
    check_sizes(1, 1, DISR_STIFLING_NEXT_STEP);
}

static void runs_end_and_stay_exact_at_tiny_rates(void **unused)
{
    (void)unused;
    check_sizes(1e-8, 1e-8, DISR_STIFLING_NEXT_STEP);
    check_sizes(0.5, 1e-200, DISR_STIFLING_NEXT_STEP);
}

static void check_blocking(double rho, double delta, const double expected[USERS])
{
    const disr_model model = model_of(DISR_THEORY_EBCM, 0.5, rho, delta);
    disr_graph *graph = small_graph();
    disr_contacts contacts;
    disr_process process;
    double blocked[USERS] = {0};
    assert_ok(disr_contacts_init(&contacts, graph, &model, 0, &last_error));
    assert_ok(disr_process_init(&process, &contacts, &model, &last_error));
    for (size_t run = 0; run < RUNS; run++) {
        disr_process_start(&process, 2, run);
        assert_ok(disr_process_run_steps(&process, INFINITY, &(disr_progress){0}, &last_error));
        assert_int_equal(process.reached, rho < 1);
        for (int user = 0; user < USERS; user++) {
            blocked[user] += process.state[user] == DISR_BLOCKED;
        }
    }
    for (int user = 0; user < USERS; user++) {
        assert_frequency(blocked[user], expected[user]);
    }
    disr_process_release(&process);
    disr_contacts_release(&contacts);
    disr_graph_free(graph);
}

static void blocking_draws_without_replacement(void **unused)
{
    (void)unused;
    /* Of weights 2, 4 and 3, one is left after two draws. */
    check_blocking(0.5, 1,
                   (double[]){1 - (4. / 9 * 3 / 5 + 3. / 9 * 4 / 6),
                              1 - (2. / 9 * 3 / 7 + 3. / 9 * 2 / 6),
                              1 - (2. / 9 * 4 / 7 + 4. / 9 * 2 / 5), 0});
    check_blocking(0.5, -1, (double[]){6. / 13, 3. / 13, 4. / 13, 1});
    check_blocking(0.5, INFINITY, (double[]){0, 1, 1, 0});
    check_blocking(0.25, 0, (double[]){0.25, 0.25, 0.25, 0.25});
    check_blocking(1, 2, (double[]){1, 1, 1, 1});
}

static void a_drawn_graph_has_the_degrees_and_is_simple(void **unused)
{
    (void)unused;
    disr_graph *graph = NULL;
    disr_distribution *drawn = NULL;
    assert_ok(disr_graph_draw(layers("regular:9", "regular:3", 0), 10, 7, &graph, &last_error));
    assert_int_equal(disr_graph_describe(graph)->links[0], 45);
    assert_int_equal(disr_graph_describe(graph)->links[1], 15);
    disr_graph_free(graph);
    assert_ok(
        disr_graph_draw(layers("poisson:4", "poisson:3", -0.6), 4000, 7, &graph, &last_error));
    assert_ok(disr_distribution_from_graph(graph, &drawn, &last_error));
    assert_near(disr_distribution_describe(drawn)->mean[0], 4, 0.13);
    assert_near(disr_distribution_describe(drawn)->spearman, -0.58, 0.06);
    disr_distribution_free(drawn);
    disr_graph_free(graph);
}

static void impossible_requests_are_refused(void **unused)
{
    (void)unused;
    disr_graph *graph = NULL;
    disr_simulation *simulation = NULL;
    assert_bad_input(
        disr_graph_draw(layers("regular:2", "regular:10", 0), 10, 1, &graph, &last_error),
        "no simple graph");
    assert_bad_input(
        disr_graph_draw(layers("regular:2", "regular:3", 0), 11, 1, &graph, &last_error), "odd");
    assert_bad_input(
        disr_graph_draw(layers("regular:2", "regular:3", 0), 0, 1, &graph, &last_error), "users");
    graph = small_graph();
    assert_bad_input(disr_simulate(graph, NULL, 1, 0, 1, &simulation, &last_error), "runs");
    assert_bad_input(disr_simulate(graph, NULL, 3, 1, 1, &simulation, &last_error), "largest");
    disr_graph_free(graph);
}

static void tiny_networks_and_large_hubs_are_drawn(void **unused)
{
    (void)unused;
    const struct {
        const char *layer;
        size_t users;
    } cases[] = {{"poisson:0.3", 5},
                 {"regular:2", 3},
                 {"regular:1", 2},
                 {"regular:0", 1},
                 {"poisson:4", 8},
                 {"poisson:3", 200},
                 {"powerlaw:alpha=2.1,kmin=2,kmax=800", 4000}};
    for (size_t i = 0; i < 10 * COUNT(cases); i++) {
        disr_graph *graph = NULL;
        assert_ok(disr_graph_draw(layers(cases[i / 10].layer, cases[i / 10].layer, 1),
                                  cases[i / 10].users, i, &graph, &last_error));
        const disr_graph_summary *summary = disr_graph_describe(graph);
        assert_int_equal(summary->self_loops[0] + summary->repeats[0], 0);
        assert_memory_equal(disr_graph_degrees(graph, 0), disr_graph_degrees(graph, 1),
                            summary->users * sizeof(uint32_t));
        disr_graph_free(graph);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(final_sizes_have_their_exact_probabilities),
        cmocka_unit_test(runs_end_and_stay_exact_at_tiny_rates),
        cmocka_unit_test(blocking_draws_without_replacement),
        cmocka_unit_test(a_drawn_graph_has_the_degrees_and_is_simple),
        cmocka_unit_test(impossible_requests_are_refused),
        cmocka_unit_test(tiny_networks_and_large_hubs_are_drawn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
