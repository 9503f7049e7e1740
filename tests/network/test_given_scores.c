/* Scores of the caller's own. DISR_TEST_TRIALS sets how many random cases each sweep gets. */
#include "support/graphs.h"
#include "support/random_models.h"

#include <math.h>
#include <stdlib.h>

static const char *const NAME[] = {"own"};

typedef struct {
    size_t count;
    uint32_t *k_a, *k_b;
    double *P, *K;
} listing;

/* With k_A k_B for the scores. */
static listing list_classes(const disr_distribution *network)
{
    const size_t count = disr_distribution_describe(network)->classes;
    const listing self = {count, calloc(count, sizeof(uint32_t)), calloc(count, sizeof(uint32_t)),
                          calloc(count, sizeof(double)), calloc(count, sizeof(double))};
    for (size_t i = 0; i < count; i++) {
        assert_ok(disr_distribution_class(network, i, &self.k_a[i], &self.k_b[i], &self.P[i],
                                          &last_error));
        self.K[i] = (double)self.k_a[i] * self.k_b[i];
    }
    return self;
}

static void release(listing *self)
{
    free(self->k_a);
    free(self->k_b);
    free(self->P);
    free(self->K);
}

static disr_scores *scores_of(const listing *self)
{
    disr_scores *scores = NULL;
    assert_ok(disr_scores_from_classes(1, NAME, self->count, self->k_a, self->k_b, self->K, &scores,
                                       &last_error));
    return scores;
}

static disr_model with_scores(disr_model model, const disr_scores *scores)
{
    model.scores = scores;
    model.block_by = DISR_BLOCK_BY_GIVEN;
    return model;
}

static void check_same_threshold(const disr_distribution *network, disr_model first,
                                 disr_model second, double share)
{
    const double expected = 1 / beta_c_of(network, first);
    assert_near(1 / beta_c_of(network, second), expected, share * expected);
}

/* c K^p with δ/p has the weights of K with δ. */
static void any_power_of_the_product_gives_the_built_in_result(void **unused)
{
    (void)unused;
    for (long trial = first_trial(); trial < first_trial() + count_trials(120); trial++) {
        uint64_t seed = (uint64_t)trial * 7919 + 1;
        const disr_distribution *network = random_network(&seed, 80);
        disr_model model = random_model(&seed, (disr_theory)(trial % 2), 0.1);
        model.block_by = DISR_BLOCK_BY_PRODUCT;
        model.block_in = (disr_block_in)(trial / 2 % 3);
        model.compress = chance(&seed, 0.5);
        const double power = trial % 4 < 2 ? 1 : log_uniform(&seed, 0.01, 10);
        const double factor = trial % 4 < 2 ? 1 : log_uniform(&seed, 1e-200, 1e200);
        listing all = list_classes(network);
        for (size_t i = 0; i < all.count; i++) {
            all.K[i] = factor * pow(all.K[i], power);
        }
        disr_scores *scores = scores_of(&all);
        disr_model given = with_scores(model, scores);
        given.delta /= power;
        given.compress = chance(&seed, 0.5);
        check_same_threshold(network, model, given, 2e-8);
        const double beta = fmin(disr_model_largest_beta(&model),
                                 uniform(&seed, 1.2, 4) * beta_c_of(network, model));
        assert_near(r_inf_of(network, given, beta), r_inf_of(network, model, beta),
                    2 * model.tolerance);
        disr_scores_free(scores);
        release(&all);
    }
}

/* Zeros, ties, near ties and outliers, in no order of the degrees. */
static double any_score(uint64_t *seed, double span)
{
    return chance(seed, 0.1)   ? 0
           : chance(seed, 0.3) ? 1 + 0x1p-52 * floor(uniform(seed, 0, 40))
                               : log_uniform(seed, 1 / span, span);
}

/* b = exp(-c K^δ), with the one c that blocks the share ρ. */
static void check_formula(const listing *all, const disr_solver *solver, const disr_model *model)
{
    double blocked = 0, log_c = NAN;
    for (size_t i = 0; i < all->count; i++) {
        const double chance_blocked = disr_solver_blocked(solver, all->k_a[i], all->k_b[i]);
        blocked += all->P[i] * chance_blocked;
        if (all->K[i] > 0 && isfinite(model->delta) && fabs(chance_blocked - 0.5) < 0.499) {
            const double own = log(-log1p(-chance_blocked)) - model->delta * log(all->K[i]);
            log_c = isnan(log_c) ? own : log_c;
            assert_near(own, log_c, 1e-9);
        }
        const size_t other = (7 * i + 1) % all->count;
        if (model->delta * (all->K[i] - all->K[other]) > 0) {
            assert_true(chance_blocked >=
                        disr_solver_blocked(solver, all->k_a[other], all->k_b[other]) - 1e-14);
        }
    }
    assert_near(blocked, model->rho, 1e-10);
}

static void any_scores_are_blocked_by_the_formula(void **unused)
{
    (void)unused;
    for (long trial = first_trial(); trial < first_trial() + count_trials(300); trial++) {
        uint64_t seed = (uint64_t)trial * 104729 + 2;
        const disr_distribution *network = random_network(&seed, 60);
        const double span = chance(&seed, 0.3) ? 1e300 : log_uniform(&seed, 1.001, 1e6);
        listing all = list_classes(network);
        for (size_t i = 0; i < all.count; i++) {
            all.K[i] = any_score(&seed, span);
        }
        disr_scores *scores = scores_of(&all);
        disr_model model = with_scores(random_model(&seed, DISR_THEORY_EXACT, 0.1), scores);
        disr_solver *solver = solver_of(network, model);
        check_formula(&all, solver, &model);
        disr_solver_free(solver);
        disr_model whole = model;
        whole.compress = 0;
        check_same_threshold(network, whole, model, 2e-8);
        const double beta = fmin(disr_model_largest_beta(&model), 2 * beta_c_of(network, model));
        assert_near(r_inf_of(network, model, beta), r_inf_of(network, whole, beta),
                    2 * model.tolerance);
        disr_scores_free(scores);
        release(&all);
    }
}

static int sum_or_failure(void *context, size_t column, size_t count, const uint32_t *k_a,
                          const uint32_t *k_b, double *scores)
{
    for (size_t i = 0; i < count; i++) {
        scores[i] = k_a[i] + k_b[i] - (column == 1 ? *(const double *)context : 0);
    }
    return column == 2;
}

static void a_function_serves_any_network_and_is_checked(void **unused)
{
    (void)unused;
    disr_scores *scores = NULL;
    assert_ok(disr_scores_from_function(3, (const char *[]){"degree", "less", "stops"},
                                        sum_or_failure, &(double){3}, &scores, &last_error));
    disr_model sum = model_of(DISR_THEORY_EXACT, 0.5, 0.3, 2), given = with_scores(sum, scores);
    sum.block_by = DISR_BLOCK_BY_SUM;
    check_same_threshold(layers(HEAVY_TAIL, "poisson:2", 0.5), sum, given, 1e-9);
    const disr_distribution *network = layers("poisson:3", "regular:2", 0);
    check_same_threshold(network, sum, given, 1e-9);
    disr_solver *solver = NULL;
    given.block_by++;
    assert_bad_input(disr_solver_new(network, &given, &solver, &last_error),
                     "at k_a = 0, k_b = 2: the score less is -1");
    given.block_by++;
    assert_fails(disr_solver_new(network, &given, &solver, &last_error), DISR_ERROR_CANCELLED, "");
    given.block_by++;
    assert_bad_input(disr_model_check(&given, &last_error), "must be from 4 to 6");
    given.block_by = DISR_BLOCK_BY_PRODUCT;
    assert_bad_input(disr_model_check(&given, &last_error), "with scores, block_by is 0");
    sum.block_by = DISR_BLOCK_BY_GIVEN;
    assert_bad_input(disr_model_check(&sum, &last_error), "must be from 0 to 3");
    disr_scores_free(scores);
}

/* Everyone on a ring is in one class. */
static void a_theory_of_degrees_takes_the_mean_over_a_class(void **unused)
{
    (void)unused;
    const test_graph ring = circulant(10, 2, 2);
    disr_scores *scores = NULL;
    assert_ok(disr_scores_from_users(1, NAME, 3, (uint32_t[]){7, 2, 4}, (double[]){0.5, 9, 0.5},
                                     &scores, &last_error));
    disr_model model = with_scores(model_of(DISR_THEORY_GRAPH, 0.5, 0.2, INFINITY), scores);
    disr_solver *solver = solver_of(ring.degrees, model);
    double blocked[10];
    assert_ok(disr_solver_risk(solver, 1, blocked, NULL, NULL, &last_error));
    for (size_t user = 0; user < 10; user++) {
        assert_near(blocked[user], user == 2 ? 1 : user == 4 || user == 7 ? 0.5 : 0, 1e-14);
    }
    disr_solver_free(solver);
    model.theory = DISR_THEORY_EXACT;
    check_same_threshold(ring.degrees, model_of(DISR_THEORY_EXACT, 0.5, 0.2, 0), model, 1e-9);
    assert_bad_input(disr_solver_new(circulant(7, 2, 2).degrees, &model, &solver, &last_error),
                     "scored user 7 is not in the graph");
    assert_bad_input(disr_solver_new(layers(POISSON, POISSON, 0), &model, &solver, &last_error),
                     "a degree distribution has no users");
    disr_scores_free(scores);
}

static void scores_by_user_that_are_the_product_change_nothing(void **unused)
{
    (void)unused;
    enum {
        USERS = 300
    };
    const test_graph graph = drawn_graph(layers("poisson:3", "poisson:2", 0), USERS, 1);
    double K[USERS];
    for (size_t user = 0; user < USERS; user++) {
        K[user] =
            disr_graph_degrees(graph.graph, 0)[user] * disr_graph_degrees(graph.graph, 1)[user];
    }
    disr_scores *scores = NULL;
    assert_ok(disr_scores_from_users(1, NAME, USERS, NULL, K, &scores, &last_error));
    for (int i = 0; i < 9; i++) {
        const disr_model model =
            model_of((disr_theory)(i % 3), 0.5, 0.3, (double[]){-1, 2, INFINITY}[i / 3]);
        const disr_model both[2] = {model, with_scores(model, scores)};
        assert_near(r_inf_of(graph.degrees, both[1], 1.5), r_inf_of(graph.degrees, model, 1.5),
                    1e-6);
        disr_simulation *runs[2];
        for (int which = 0; which < 2; which++) {
            assert_ok(
                disr_simulate(graph.graph, &both[which], 1.5, 9, 1, &runs[which], &last_error));
        }
        assert_memory_equal(disr_simulation_sizes(runs[0]), disr_simulation_sizes(runs[1]),
                            9 * sizeof(double));
        disr_simulation_free(runs[0]);
        disr_simulation_free(runs[1]);
    }
    disr_scores_free(scores);
}

static void bad_arrays_are_refused(void **unused)
{
    (void)unused;
    disr_scores *scores = NULL;
    const uint32_t k[] = {1, 2, 1};
    const double bad[] = {-1e-300, NAN, INFINITY};
    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_bad_input(
            disr_scores_from_users(1, NAME, 2, k, (double[]){1, bad[i]}, &scores, &last_error),
            "entry 1: the score own is");
    }
    assert_bad_input(
        disr_scores_from_classes(1, NAME, 3, k, k, (double[]){1, 2, 3}, &scores, &last_error),
        "entries 0 and 2 are for the same class");
    const char *const names[][3] = {{"x", "Sum", "built-in"},
                                    {"x", "X", "more than one"},
                                    {"x", "", "cannot name"},
                                    {"x", "y,z", "cannot name"}};
    for (size_t i = 0; i < COUNT(names); i++) {
        assert_bad_input(disr_scores_from_users(2, names[i], 0, NULL, NULL, &scores, &last_error),
                         names[i][2]);
        assert_null(scores);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_power_of_the_product_gives_the_built_in_result),
        cmocka_unit_test(any_scores_are_blocked_by_the_formula),
        cmocka_unit_test(a_function_serves_any_network_and_is_checked),
        cmocka_unit_test(a_theory_of_degrees_takes_the_mean_over_a_class),
        cmocka_unit_test(scores_by_user_that_are_the_product_change_nothing),
        cmocka_unit_test(bad_arrays_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
