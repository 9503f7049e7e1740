#include "support/networks.h"

#include <math.h>

/* Feeds the answer back: it meets the target, and 1e-6 less blocking does not. */
static disr_plan checked_plan(const disr_distribution *network, disr_model model, double beta,
                              double target)
{
    disr_plan plan = DISR_PLAN_INIT;
    assert_ok(disr_plan_blocking(network, &model, beta, target, &plan, &last_error));
    model.tolerance = 1e-9;
    model.rho = plan.rho;
    assert_true(plan.r_inf <= target);
    assert_near(r_inf_of(network, model, beta), plan.r_inf, 1e-7);
    model.rho -= 1e-6;
    assert_true(plan.rho == 0 || r_inf_of(network, model, beta) > target);
    return plan;
}

static void random_blocking_has_a_closed_form(void **unused)
{
    (void)unused;
    /* β_c = 1/(20 q - 1 + γ) */
    const disr_plan plan =
        checked_plan(layers(POISSON, POISSON, 0), model_of(DISR_THEORY_EBCM, 0.5, 0, 0), 0.3, 0);
    assert_near(plan.rho, 1 - (1 / 0.3 + 0.5) / 20, 1e-6);
    assert_true(isnan(plan.relapse_rho));
}

static void blocking_hubs_is_cheaper_in_either_theory(void **unused)
{
    (void)unused;
    const disr_distribution *network =
        layers("powerlaw:alpha=2.5,kmin=2,kmax=30", "poisson:3", 0.5);
    for (int variant = 0; variant < 4; variant++) {
        const disr_theory theory = (disr_theory)(variant % 2);
        const double target = variant < 2 ? 0 : 0.1;
        const double hubs = checked_plan(network, model_of(theory, 0.7, 0, 3), 0.6, target).rho;
        assert_true(hubs > 0 &&
                    hubs < checked_plan(network, model_of(theory, 0.7, 0, -3), 0.6, target).rho);
    }
}

static void no_blocking_or_only_all_of_it_will_do(void **unused)
{
    (void)unused;
    const disr_distribution *network = layers("regular:3", "regular:4", 0);
    disr_model model = model_of(DISR_THEORY_EBCM, 0.5, 0, 0);
    disr_plan plan = DISR_PLAN_INIT;
    assert_near(checked_plan(network, model, 0.1, 0).rho, 0, 0);
    assert_near(checked_plan(network, model, 2, 1).rho, 0, 0);
    model.seed_fraction = 0.01;
    assert_near(checked_plan(network, model, 0.1, 0).rho, 1, 0);
    assert_bad_input(disr_plan_blocking(network, &model, 0.1, -0.1, &plan, &last_error), "target");
}

static void a_relapse_at_more_blocking_is_reported(void **unused)
{
    (void)unused;
    const char *sparse = "powerlaw:alpha=2.5,kmin=1";
    const disr_distribution *network = layers(sparse, sparse, 1);
    disr_model model = model_of(DISR_THEORY_EXACT, 0.1, 0, -5);
    const disr_plan plan = checked_plan(network, model, 0.148, 0);
    assert_near(plan.rho, 0, 0);
    model.rho = plan.relapse_rho;
    assert_true(r_inf_of(network, model, 0.148) > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_blocking_has_a_closed_form),
        cmocka_unit_test(blocking_hubs_is_cheaper_in_either_theory),
        cmocka_unit_test(no_blocking_or_only_all_of_it_will_do),
        cmocka_unit_test(a_relapse_at_more_blocking_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
