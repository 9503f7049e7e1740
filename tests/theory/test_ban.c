/* A ban from one layer. DISR_TEST_TRIALS sets how many random cases each sweep gets. */
#include "support/random_cascades.h"
#include "support/random_models.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_CLASSES = 12
};

static disr_model banning(disr_model model, disr_block_in layer)
{
    model.block_in = layer;
    return model;
}

static void with_an_empty_layer_b_a_ban_from_a_has_the_threshold_of_blocking(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(HEAVY_TAIL, "regular:0", 0);
    for (int i = 0; i < 8; i++) {
        disr_model model =
            model_of((disr_theory)(i % 2), 0.3, 0.25, (double[]){-2, 0, 3, INFINITY}[i / 2]);
        model.block_by = DISR_BLOCK_BY_A;
        const disr_model ban = banning(model, DISR_BLOCK_IN_A);
        const double beta_c = beta_c_of(network, model);
        assert_near(beta_c_of(network, ban), beta_c, 1e-9 * beta_c);
        assert_near(r_inf_of(network, ban, 1), r_inf_of(network, model, 1), 2e-6);
    }
}

/* Each banned user is split in two: one with the links that stay, and a blocked one with those that
 * are lost. Every user of `network` has links that stay, so a degree of 0 there marks the blocked.
 * Sets the model to block just those, and *users to the number of users now, over that before. */
static const disr_distribution *split_the_banned(const disr_distribution *network,
                                                 disr_model *model, double *users)
{
    const int x = model->block_in == DISR_BLOCK_IN_B;
    const size_t count = disr_distribution_describe(network)->classes;
    uint32_t k[2][3 * MOST_CLASSES] = {{0}};
    double P[3 * MOST_CLASSES], banned = 0;
    disr_solver *solver = solver_of(network, *model);
    for (size_t i = 0; i < count; i++) {
        assert_ok(disr_distribution_class(network, i, &k[0][i], &k[1][i], &P[i], &last_error));
        k[!x][count + i] = k[!x][i];
        k[x][2 * count + i] = k[x][i];
        P[count + i] = P[2 * count + i] = P[i] * disr_solver_blocked(solver, k[0][i], k[1][i]);
        P[i] -= P[count + i];
        banned += P[count + i];
    }
    disr_solver_free(solver);
    *users = 1 + banned;
    model->block_in = DISR_BLOCK_IN_BOTH;
    model->block_by = x == 0 ? DISR_BLOCK_BY_B : DISR_BLOCK_BY_A;
    model->delta = -INFINITY;
    model->rho = banned / *users;
    return classes(3 * count, k[0], k[1], P);
}

static void a_ban_is_the_blocking_of_users_who_hold_the_lost_links(void **unused)
{
    (void)unused;
    for (long trial = first_trial(); trial < first_trial() + count_trials(200); trial++) {
        uint64_t seed = (uint64_t)trial * 7919 + 3;
        const int x = trial / 2 % 2 == 1;
        const double largest = log_uniform(&seed, 3, 300);
        uint32_t k[2][MOST_CLASSES];
        double P[MOST_CLASSES];
        for (size_t i = 0; i < MOST_CLASSES; i++) {
            k[x][i] = (uint32_t)log_uniform(&seed, 0.7, largest);
            k[!x][i] = (uint32_t)log_uniform(&seed, 1, 6);
            P[i] = log_uniform(&seed, 1e-3, 1);
        }
        const disr_distribution *network = classes(MOST_CLASSES, k[0], k[1], P);
        disr_model ban =
            banning(random_model(&seed, (disr_theory)(trial % 2), 0.02), (disr_block_in)(1 + x));
        ban.rho = chance(&seed, 0.1) ? 1 : fmin(ban.rho, 0.99);
        if (ban.theory == DISR_THEORY_EXACT && chance(&seed, 0.2)) {
            take_zeros(&seed, &ban);
        }
        disr_model block = ban;
        double users = 0;
        const disr_distribution *split = split_the_banned(network, &block, &users);
        const double beta_c = beta_c_of(split, block);
        assert_near(1 / beta_c_of(network, ban), 1 / beta_c, 2e-8 / beta_c);
        const double beta =
            fmin(fmin(50, 0.999 * disr_model_largest_beta(&ban)), uniform(&seed, 1.1, 5) * beta_c);
        assert_near(r_inf_of(network, ban, beta), users * r_inf_of(split, block, beta),
                    (1 + users) * ban.tolerance);
        if (ban.theory == DISR_THEORY_EXACT && ban.seed_fraction == 0) {
            assert_near(p_outbreak_of(network, ban, beta), p_outbreak_of(split, block, beta),
                        2 * ban.tolerance);
        }
    }
}

/* The classes' risks add up to the curve, and to the share reached in each layer. */
static void check_classes(const disr_distribution *network, disr_model model, double beta)
{
    const size_t count = disr_distribution_describe(network)->classes;
    double *reached = calloc(2 * count, sizeof *reached), *outbreak = reached + count;
    double size = 0, starting = 0, in_layer[2], sum[2] = {0, 0}, users[2] = {0, 0};
    disr_solver *solver = solver_of(network, model);
    assert_ok(disr_solver_class_risk(solver, beta, NULL, reached, outbreak, &last_error));
    assert_ok(disr_solver_layers(solver, 1, &beta, &in_layer[0], &in_layer[1], &last_error));
    for (size_t i = 0; i < count; i++) {
        uint32_t k[2];
        double P = 0;
        assert_ok(disr_distribution_class(network, i, &k[0], &k[1], &P, &last_error));
        size += P * reached[i];
        starting += P * outbreak[i];
        for (int x = 0; x < 2; x++) {
            sum[x] += k[x] > 0 ? P * reached[i] : 0;
            users[x] += k[x] > 0 ? P : 0;
        }
    }
    assert_near(size, r_inf_of(network, model, beta), 2e-6);
    assert_near(in_layer[0], sum[0] / users[0], 2e-6);
    assert_near(in_layer[1], sum[1] / users[1], 2e-6);
    if (model.theory == DISR_THEORY_EXACT && model.seed_fraction == 0) {
        assert_near(starting, p_outbreak_of(network, model, beta), 2e-6);
    }
    disr_solver_free(solver);
    free(reached);
}

static void every_route_gives_the_same(void **unused)
{
    (void)unused;
    for (int i = 0; i < 8; i++) {
        disr_distribution *network = NULL;
        assert_ok(disr_distribution_share_users(
            layers("powerlaw:alpha=2,kmin=2,kmax=7", "poisson:1.5", 0.4), i < 4 ? 1 : 0.6, &network,
            &last_error));
        disr_model model =
            banning(model_of((disr_theory)(i % 2), 0.5, 0.4, 1), (disr_block_in)(1 + i / 2 % 2));
        const double beta = 1.4;
        double found = 0;
        check_classes(network, model, beta);
        model.seed_fraction = 0.02;
        check_classes(network, model, beta);
        const double r_inf = r_inf_of(network, model, beta);
        disr_solver *solver = solver_of(network, model);
        assert_ok(disr_solver_plain_curve(solver, 1, &beta, &found, &last_error));
        assert_near(found, r_inf, 2e-6);
        if (model.theory == DISR_THEORY_EBCM) {
            assert_ok(disr_solver_threshold(solver, DISR_METHOD_DENSE, &found, &last_error));
            assert_near(found, beta_c_of(network, model), 1e-8);
        }
        disr_solver_free(solver);
        const disr_state state = state_at(network, model, beta, 200);
        assert_near(state.blocked, 0, 0);
        assert_near(state.ignorant + state.spreader + state.stifler, 1, 1e-14);
        assert_near(state.reached, r_inf, 2e-6);
        disr_distribution_free(network);
    }
}

static void many_classes_are_coarsened_before_the_ban(void **unused)
{
    (void)unused;
    const char *layer = "powerlaw:alpha=2.5,kmin=1,kmax=600";
    for (int i = 0; i < 2; i++) {
        disr_model model =
            banning(model_of(DISR_THEORY_EXACT, 0.5, 0.1, 2), (disr_block_in)(1 + i));
        const disr_distribution *network = layers(layer, layer, 0.3);
        const double r_inf = r_inf_of(network, model, 1);
        model.compress = 0;
        assert_near(r_inf, r_inf_of(network, model, 1), 2e-6);
    }
}

static test_graph without_links(cascade *self, int x)
{
    size_t kept = 0;
    for (size_t row = 0; row < self->layer[x].count; row++) {
        int is_lost = 0;
        for (size_t i = 0; i < self->model.blocked_count; i++) {
            is_lost |=
                self->blocked[i] == self->from[x][row] || self->blocked[i] == self->to[x][row];
        }
        self->from[x][kept] = self->from[x][row];
        self->to[x][kept] = self->to[x][row];
        self->weight[x][kept] = self->weight[x][row];
        kept += !is_lost;
    }
    self->layer[x].count = kept;
    return graph_of_arrays(self->graph.users, &self->layer[0], &self->layer[1]);
}

/* Weights by in-degree would change with the links, and a ban leaves the weights as they are. */
static void on_a_graph_the_listed_users_lose_their_links(void **unused)
{
    (void)unused;
    for (long trial = first_trial(); trial < first_trial() + count_trials(60); trial++) {
        static cascade one;
        draw_cascade(CASCADE_ORDERS * trial, &one);
        const int x = trial % 2 == 1;
        if (one.layer[x].weights == DISR_WEIGHTS_IN_DEGREE || one.beta * one.model.gamma < 1e-3) {
            continue;
        }
        disr_model plain = one.model;
        plain.rho = plain.block_at = 0;
        plain.blocked = NULL;
        plain.blocked_count = 0;
        one.model = banning(plain, (disr_block_in)(1 + x));
        one.model.blocked = one.blocked;
        one.model.blocked_count = 2;
        one.blocked[0] = one.from[0][0];
        one.blocked[1] = plain.sources != NULL ? one.sources[0] : 1;
        const test_graph cut = without_links(&one, x);
        assert_near(r_inf_of(one.graph.degrees, one.model, one.beta),
                    r_inf_of(cut.degrees, plain, one.beta), 1e-9);
        disr_simulation *runs[2];
        one.model.time = plain.time = (disr_time)(plain.stifling == 0 && trial % 3 == 0);
        assert_ok(
            disr_simulate(one.graph.graph, &one.model, one.beta, 9, 1, &runs[0], &last_error));
        assert_ok(disr_simulate(cut.graph, &plain, one.beta, 9, 1, &runs[1], &last_error));
        assert_memory_equal(disr_simulation_sizes(runs[0]), disr_simulation_sizes(runs[1]),
                            9 * sizeof(double));
        disr_simulation_free(runs[0]);
        disr_simulation_free(runs[1]);
    }
}

/* A chain from the source 0, all in A but for 3-4, on which the rumor takes one link in a step. */
static void a_simulated_late_ban_cuts_the_links_from_its_step_on(void **unused)
{
    (void)unused;
    for (size_t user = 0; user < 5; user++) {
        link_users(user, user + 1, user == 3 ? 2 : 1);
    }
    const test_graph chain = finish_graph(6);
    const struct {
        disr_block_in layer;
        double step, reached;
    } cases[] = {{DISR_BLOCK_IN_A, 2, 3},
                 {DISR_BLOCK_IN_A, 3, 6},
                 {DISR_BLOCK_IN_B, 3, 4},
                 {DISR_BLOCK_IN_B, 4, 6}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        disr_model model = banning(model_of(DISR_THEORY_GRAPH, 1, 0, 0), cases[i].layer);
        model.sources = (const uint32_t[]){0};
        model.blocked = (const uint32_t[]){3};
        model.source_count = model.blocked_count = 1;
        model.block_at = cases[i].step;
        disr_simulation *runs = NULL;
        assert_ok(disr_simulate(chain.graph, &model, 1, 1, 1, &runs, &last_error));
        assert_near(6 * disr_simulation_sizes(runs)[0], cases[i].reached, 1e-12);
        disr_simulation_free(runs);
        assert_bad_input(disr_model_check(&model, &last_error), "only beforehand");
    }
}

static void a_plan_has_no_rho_where_the_other_layer_spreads_the_rumor_alone(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers("poisson:5", "poisson:4", 0);
    disr_model model = banning(model_of(DISR_THEORY_EXACT, 0.5, 0, 1), DISR_BLOCK_IN_A);
    disr_plan plan = DISR_PLAN_INIT;
    for (int i = 0; i < 2; i++) {
        assert_ok(disr_plan_blocking(network, &model, 1, 0.3 * i, &plan, &last_error));
        assert_true(isnan(plan.rho));
        assert_near(plan.r_inf,
                    r_inf_of(layers("poisson:4", "regular:0", 0),
                             model_of(DISR_THEORY_EXACT, 0.5, 0, 0), 1),
                    2e-6);
    }
    assert_ok(disr_plan_blocking(network, &model, 0.25, 0, &plan, &last_error));
    model.rho = plan.rho;
    assert_near(beta_c_of(network, model), 0.25, 1e-6);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(with_an_empty_layer_b_a_ban_from_a_has_the_threshold_of_blocking),
        cmocka_unit_test(a_ban_is_the_blocking_of_users_who_hold_the_lost_links),
        cmocka_unit_test(every_route_gives_the_same),
        cmocka_unit_test(many_classes_are_coarsened_before_the_ban),
        cmocka_unit_test(on_a_graph_the_listed_users_lose_their_links),
        cmocka_unit_test(a_simulated_late_ban_cuts_the_links_from_its_step_on),
        cmocka_unit_test(a_plan_has_no_rho_where_the_other_layer_spreads_the_rumor_alone),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
