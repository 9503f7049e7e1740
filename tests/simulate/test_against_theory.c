/* The exact theory against the simulator. The theory gets the degrees of the graph that was drawn,
 * and must be within 4 standard errors, plus an allowance for the finite size. */
#include "network/graph.h"
#include "network/score.h"
#include "simulate/events.h"
#include "simulate/process.h"
#include "simulate/statistics.h"
#include "support/networks.h"

enum {
    USERS = 10000,
    STEPS = 8
};
static const double STANDARD_ERRORS = 4;
static const double FINITE_SIZE = 0.002;

typedef struct {
    disr_graph *graph;
    disr_distribution *degrees;
} sample;

static sample draw(const disr_distribution *network)
{
    sample self = {NULL, NULL};
    assert_ok(disr_graph_draw(network, USERS, 1, &self.graph, &last_error));
    assert_ok(disr_distribution_from_graph(self.graph, &self.degrees, &last_error));
    return self;
}

static void release(sample *self)
{
    disr_distribution_free(self->degrees);
    disr_graph_free(self->graph);
}

static disr_simulation_summary simulate(const sample *self, disr_model model, double beta,
                                        size_t runs)
{
    disr_simulation *simulation = NULL;
    assert_ok(disr_simulate(self->graph, &model, beta, runs, 1, &simulation, &last_error));
    const disr_simulation_summary summary = *disr_simulation_describe(simulation);
    disr_simulation_free(simulation);
    return summary;
}

static int size_agrees(const sample *self, disr_model model, double beta,
                       const disr_simulation_summary *seen)
{
    return fabs(r_inf_of(self->degrees, model, beta) - seen->r_inf) <=
           STANDARD_ERRORS * seen->r_inf_se + FINITE_SIZE;
}

static void check_single_seed(const sample *self, disr_model model, double beta)
{
    const size_t runs = 300;
    const disr_simulation_summary seen = simulate(self, model, beta, runs);
    const double chance = p_outbreak_of(self->degrees, model, beta);
    assert_true(size_agrees(self, model, beta, &seen));
    assert_near(seen.p_outbreak, chance,
                STANDARD_ERRORS * sqrt(chance * (1 - chance) / (double)runs));
}

static void check_course_and_blocking(const sample *self, disr_model model, double beta)
{
    disr_tally reached[STEPS] = {{0}}, spreaders[STEPS] = {{0}}, hubs_blocked = {0};
    disr_contacts contacts;
    disr_process process;
    model.seed_fraction = 0.05;
    disr_solver *solver = solver_of(self->degrees, model);
    assert_ok(disr_contacts_init(&contacts, self->graph, &model, beta * model.gamma, &last_error));
    assert_ok(disr_process_init(&process, &contacts, &model, &last_error));
    for (size_t run = 0; run < 40; run++) {
        disr_process_start(&process, 1, run);
        double excess = 0;
        for (size_t user = 0; user < USERS; user++) {
            const uint32_t k_a = self->graph->degree[0][user], k_b = self->graph->degree[1][user];
            excess += k_a * k_b >= 9
                          ? (process.state[user] == DISR_BLOCKED) -
                                (disr_bans(&model) ? 0 : disr_solver_blocked(solver, k_a, k_b))
                          : 0;
        }
        disr_tally_add(&hubs_blocked, excess / USERS);
        for (int t = 0; t < STEPS; t++) {
            if (model.time == DISR_TIME_CONTINUOUS) {
                disr_process_start(&process, 1, run);
                assert_ok(disr_process_run_events(&process, t, &last_error));
            } else if (t > 0) {
                disr_process_step(&process);
            }
            disr_tally_add(&reached[t], (double)process.reached / USERS);
            disr_tally_add(&spreaders[t], (double)process.spreading / USERS);
        }
    }
    assert_near(hubs_blocked.mean, 0, STANDARD_ERRORS * disr_tally_standard_error(&hubs_blocked));
    for (int t = 0; t < STEPS; t++) {
        const disr_state state = state_at(self->degrees, model, beta, t);
        assert_near(reached[t].mean, state.reached,
                    STANDARD_ERRORS * disr_tally_standard_error(&reached[t]) + FINITE_SIZE);
        assert_near(spreaders[t].mean, state.spreader,
                    STANDARD_ERRORS * disr_tally_standard_error(&spreaders[t]) + FINITE_SIZE);
    }
    disr_process_release(&process);
    disr_contacts_release(&contacts);
    disr_solver_free(solver);
}

static void check(const disr_distribution *network, disr_model model, double beta)
{
    sample self = draw(network);
    for (int stifling = 0; stifling <= (model.time == DISR_TIME_STEPS); stifling++) {
        model.stifling = (disr_stifling)stifling;
        check_single_seed(&self, model, beta);
        check_course_and_blocking(&self, model, beta);
    }
    release(&self);
}

static void poisson_layers_with_hubs_blocked(void **unused)
{
    (void)unused;
    check(layers("poisson:4", "poisson:3", 0), model_of(DISR_THEORY_EXACT, 0.5, 0.3, 2), 0.9);
}

static void correlated_power_laws_with_leaves_blocked(void **unused)
{
    (void)unused;
    const char *layer = "powerlaw:alpha=2.5,kmin=2,kmax=30";
    check(layers(layer, layer, 0.8), model_of(DISR_THEORY_EXACT, 0.2, 0.4, -1), 0.4);
}

static void anticorrelated_layers_with_random_blocking(void **unused)
{
    (void)unused;
    check(layers("poisson:2", "powerlaw:alpha=3,kmin=2,kmax=30", -1),
          model_of(DISR_THEORY_EXACT, 0.9, 0.2, 0), 0.5);
}

static void the_same_check_rejects_the_paper_s_theory(void **unused)
{
    (void)unused;
    sample self = draw(layers("poisson:4", "poisson:3", 0));
    const disr_model exact = model_of(DISR_THEORY_EXACT, 0.5, 0, 0);
    const disr_simulation_summary seen = simulate(&self, exact, 0.35, 100);
    assert_true(size_agrees(&self, exact, 0.35, &seen));
    assert_false(size_agrees(&self, model_of(DISR_THEORY_EBCM, 0.5, 0, 0), 0.35, &seen));
    release(&self);
}

static void each_option_of_the_wider_model_and_all_together(void **unused)
{
    (void)unused;
    const struct {
        disr_time time;
        double forget, ratio;
    } cases[] = {{DISR_TIME_CONTINUOUS, 0, 1},
                 {DISR_TIME_STEPS, 0.3, 1},
                 {DISR_TIME_STEPS, 0, 0.3},
                 {DISR_TIME_STEPS, 0.2, 1.8},
                 {DISR_TIME_CONTINUOUS, 0.2, 2.5}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0.2, 1);
        model.time = cases[i].time;
        model.forget = cases[i].forget;
        model.layer_ratio = cases[i].ratio;
        check(layers("poisson:5", "powerlaw:alpha=2.5,kmin=1,kmax=30", 0.4), model, 1);
    }
}

static void a_ban_from_either_layer(void **unused)
{
    (void)unused;
    for (int i = 0; i < 3; i++) {
        disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0.4, i == 1 ? (double)INFINITY : 1);
        model.block_in = i == 1 ? DISR_BLOCK_IN_B : DISR_BLOCK_IN_A;
        model.block_by = DISR_BLOCK_BY_SUM;
        model.time = (disr_time)(i == 2);
        check(layers("poisson:4", "powerlaw:alpha=2.5,kmin=2,kmax=30", 0.4), model, 0.9);
    }
}

static int favour_degree_three(void *context, size_t column, size_t count, const uint32_t *k_a,
                               const uint32_t *k_b, double *scores)
{
    (void)context, (void)column;
    for (size_t i = 0; i < count; i++) {
        scores[i] = (k_b[i] % 2) * exp(-fabs(k_a[i] - 3.0));
    }
    return 0;
}

static void a_score_that_does_not_rise_with_the_degrees(void **unused)
{
    (void)unused;
    disr_scores *scores = NULL;
    assert_ok(disr_scores_from_function(1, (const char *[]){"own"}, favour_degree_three, NULL,
                                        &scores, &last_error));
    disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0.3, 2);
    model.scores = scores;
    model.block_by = DISR_BLOCK_BY_GIVEN;
    check(layers("poisson:4", "poisson:3", 0), model, 0.9);
    disr_scores_free(scores);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(poisson_layers_with_hubs_blocked),
        cmocka_unit_test(correlated_power_laws_with_leaves_blocked),
        cmocka_unit_test(anticorrelated_layers_with_random_blocking),
        cmocka_unit_test(the_same_check_rejects_the_paper_s_theory),
        cmocka_unit_test(each_option_of_the_wider_model_and_all_together),
        cmocka_unit_test(a_ban_from_either_layer),
        cmocka_unit_test(a_score_that_does_not_rise_with_the_degrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
