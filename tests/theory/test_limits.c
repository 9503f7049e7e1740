/* Cases with a known answer, which the two theories of degrees must give. */
#include "support/networks.h"

#include <math.h>

#define EACH_THEORY(theory)                                                                        \
    for (disr_theory theory = DISR_THEORY_EBCM; (theory) <= DISR_THEORY_EXACT; (theory)++)

/* The positive root of R = 1 - exp(-R0 R). */
static double giant_share(double r0)
{
    double share = 1;
    for (int i = 0; i < 200; i++) {
        share -= (share + expm1(-r0 * share)) / (1 - r0 * exp(-r0 * share));
    }
    return share;
}

static void at_gamma_one_both_are_bond_percolation(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers("poisson:3", "poisson:5", 0);
    EACH_THEORY(theory)
    {
        const disr_model model = model_of(theory, 1, 0.25, 0);
        assert_near(beta_c_of(network, model), 1.0 / 6, 1e-10);
        assert_near(r_inf_of(network, model, 0.3), 0.75 * giant_share(1.8), 1e-6);
    }
    /* The first spreader goes on until it informs someone, so only at λ = 1 is this percolation. */
    assert_near(p_outbreak_of(network, model_of(DISR_THEORY_EXACT, 1, 0.775, 0), 1),
                giant_share(1.8), 1e-6);
}

static void the_tolerance_holds_however_near_the_threshold(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers("poisson:3", "poisson:5", 0);
    EACH_THEORY(theory)
    {
        disr_model model = model_of(theory, 1, 0, 0);
        model.tolerance = 1e-9;
        for (int digits = 1; digits <= 9; digits++) {
            const double r0 = 1 + pow(10, -digits);
            const double allowed = fmin(1e-9, 0.01 * giant_share(r0));
            assert_near(r_inf_of(network, model, r0 / 8), giant_share(r0), allowed);
        }
        assert_near(r_inf_of(network, model, beta_c_of(network, model)), 0, 0);
    }
}

static void the_threshold_is_an_eigenvalue_not_a_sum(void **unused)
{
    (void)unused;
    /* B = [2 4; 3 3] has Λ = 6, where its diagonal adds up to 5. */
    assert_near(
        beta_c_of(layers("regular:3", "regular:4", 0), model_of(DISR_THEORY_EBCM, 0.5, 0, 0)),
        1 / 5.5, 1e-14);
    /* Users in one layer each: B = diag(2, 3). */
    const disr_distribution *apart = classes(2, (uint32_t[]){3, 0}, (uint32_t[]){0, 4}, NULL);
    EACH_THEORY(theory)
    {
        assert_near(beta_c_of(apart, model_of(theory, 1, 0, 0)), 1.0 / 3, 1e-11);
    }
}

static void separate_layers_break_out_separately(void **unused)
{
    (void)unused;
    EACH_THEORY(theory)
    {
        const disr_model model = model_of(theory, 1, 0, 0);
        for (int tenths = 2; tenths <= 8; tenths += 3) {
            const double beta = tenths / 10.0 + 0.01;
            const double sum = r_inf_of(layers("regular:3", "regular:0", 0), model, beta) +
                               r_inf_of(layers("regular:0", "regular:9", 0), model, beta);
            const disr_distribution *apart =
                classes(2, (uint32_t[]){3, 0}, (uint32_t[]){0, 9}, NULL);
            const disr_distribution *barely =
                classes(3, (uint32_t[]){3, 0, 1}, (uint32_t[]){0, 9, 1}, (double[]){1, 1, 1e-12});
            assert_near(r_inf_of(apart, model, beta), sum / 2, 1e-6);
            assert_near(r_inf_of(barely, model, beta), sum / 2, 1e-6);
        }
    }
}

static void count_warning(void *count, const char *text)
{
    assert_contains(text, "warning: no unblocked user has links in both layers");
    ++*(int *)count;
}

static void two_outbreaks_from_one_seed_get_a_warning(void **unused)
{
    (void)unused;
    int warnings = 0;
    disr_model model = model_of(DISR_THEORY_EXACT, 1, 0, 0);
    model.note = count_warning;
    model.note_context = &warnings;
    r_inf_of(layers("regular:3", "regular:0", 0), model, 1);
    r_inf_of(layers("regular:3", "regular:5", 0), model, 1);
    assert_int_equal(warnings, 0);
    r_inf_of(classes(2, (uint32_t[]){3, 0}, (uint32_t[]){0, 5}, NULL), model, 1);
    assert_int_equal(warnings, 1);
}

static void a_single_class_beside_an_empty_layer(void **unused)
{
    (void)unused;
    /* θ = 1 - λ + λ θ² gives θ = 1/3 at λ = 3/4. */
    EACH_THEORY(theory)
    {
        const disr_model model = model_of(theory, 1, 0, 0);
        assert_near(r_inf_of(layers("regular:3", "regular:0", 0), model, 0.75), 26.0 / 27, 1e-6);
        assert_near(r_inf_of(layers("regular:0", "regular:3", 0), model, 0.75), 26.0 / 27, 1e-6);
        assert_true(isinf(beta_c_of(layers("regular:2", "regular:0", 0), model)));
    }
}

static void
at_lambda_one_the_giant_component_is_reached_and_no_blocked_or_isolated_user(void **unused)
{
    (void)unused;
    EACH_THEORY(theory)
    {
        const disr_distribution *network = layers("poisson:2", "poisson:1", 0);
        assert_near(r_inf_of(network, model_of(theory, 0.25, 0.4, 0), 4), 0.6 * giant_share(1.8),
                    1e-6);
        const disr_distribution *with_loners =
            classes(2, (uint32_t[]){0, 4}, (uint32_t[]){0, 3}, NULL);
        assert_near(r_inf_of(with_loners, model_of(theory, 0.5, 0, 0), 2), 0.5, 1e-6);
    }
}

static void the_tolerance_holds_where_every_link_of_a_layer_is_used(void **unused)
{
    (void)unused;
    /* At λ = 1, ζ_B goes to 0. So every (3, 2) user is reached, and the leaves that link to one. */
    const disr_distribution *network =
        classes(2, (uint32_t[]){1, 3}, (uint32_t[]){0, 2}, (double[]){0.85, 0.15});
    EACH_THEORY(theory)
    {
        assert_near(r_inf_of(network, model_of(theory, 0.5, 0, 0), 2), 0.15 + 0.85 * 0.45 / 1.3,
                    5e-7);
    }
}

static void seeds_count_on_both_sides_of_the_threshold_and_only_if_unblocked(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(POISSON, POISSON, 0);
    EACH_THEORY(theory)
    {
        disr_model model = model_of(theory, 0.5, 0.4, 2);
        assert_near(r_inf_of(network, model, 0), 0, 0);
        model.seed_fraction = 0.01;
        assert_near(r_inf_of(network, model, 0), 0.006, 1e-17);
        assert_true(r_inf_of(network, model, beta_c_of(network, model) / 2) > 0.007);
        assert_near(r_inf_of(layers("regular:0", "regular:0", 0), model, 1), 0.006, 1e-17);
        model.seed_fraction = 1;
        assert_near(r_inf_of(network, model, 0.1), 0.6, 1e-15);
        model.seed_fraction = 1e-300;
        assert_near(r_inf_of(network, model, 0.01) / 0.6e-300, 1, 0.2);
    }
}

static void with_everyone_blocked_nothing_spreads(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers(POISSON, LIGHT_TAIL, 0.5);
    EACH_THEORY(theory)
    {
        disr_model model = model_of(theory, 0.5, 1, -2);
        assert_true(isinf(beta_c_of(network, model)));
        model.seed_fraction = 0.5;
        assert_near(r_inf_of(network, model, 2), 0, 0);
        assert_near(state_at(network, model, 2, 3).blocked, 1, 0);
    }
}

static void many_neighbours_give_the_maki_thompson_limit(void **unused)
{
    (void)unused;
    /* Sudbury (1985): 0.2032 of the users never hear the rumor, the root of x = exp(-2 (1 - x)). */
    const disr_distribution *network = layers("regular:2000", "regular:0", 0);
    assert_near(r_inf_of(network, model_of(DISR_THEORY_EBCM, 1e-8, 0, 0), 1), giant_share(2), 1e-3);
}

static void the_shares_add_up_and_the_course_ends_at_r_inf(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers("poisson:2", LIGHT_TAIL, -0.3);
    EACH_THEORY(theory)
    {
        disr_model model = model_of(theory, 0.3, 0.3, 1);
        model.seed_fraction = 1e-3;
        disr_solver *solver = solver_of(network, model);
        disr_course *course = NULL;
        assert_ok(disr_solver_evolve(solver, 0.6, 0, NULL, &course, &last_error));
        const size_t count = disr_course_count(course);
        assert_between(count, 20, 402);
        assert_near(disr_course_get(course, 0)->spreader, 0.7e-3, 1e-15);
        for (size_t i = 1; i < count; i++) {
            const disr_state *state = disr_course_get(course, i);
            assert_near(state->blocked + state->ignorant + state->spreader + state->stifler, 1,
                        1e-15);
            assert_true(state->stifler >= disr_course_get(course, i - 1)->stifler - 1e-8);
        }
        assert_null(disr_course_get(course, count));
        assert_near(disr_course_get(course, count - 1)->reached, r_inf_of(network, model, 0.6),
                    2e-6);
        assert_near(disr_course_get(course, count - 1)->spreader, 0, 2e-6);
        assert_near(state_at(network, model, 0.6, 1e18).reached, r_inf_of(network, model, 0.6),
                    1e-6);
        disr_course_free(course);
        disr_solver_free(solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(at_gamma_one_both_are_bond_percolation),
        cmocka_unit_test(the_tolerance_holds_however_near_the_threshold),
        cmocka_unit_test(the_threshold_is_an_eigenvalue_not_a_sum),
        cmocka_unit_test(separate_layers_break_out_separately),
        cmocka_unit_test(two_outbreaks_from_one_seed_get_a_warning),
        cmocka_unit_test(a_single_class_beside_an_empty_layer),
        cmocka_unit_test(
            at_lambda_one_the_giant_component_is_reached_and_no_blocked_or_isolated_user),
        cmocka_unit_test(the_tolerance_holds_where_every_link_of_a_layer_is_used),
        cmocka_unit_test(seeds_count_on_both_sides_of_the_threshold_and_only_if_unblocked),
        cmocka_unit_test(with_everyone_blocked_nothing_spreads),
        cmocka_unit_test(many_neighbours_give_the_maki_thompson_limit),
        cmocka_unit_test(the_shares_add_up_and_the_course_ends_at_r_inf),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
