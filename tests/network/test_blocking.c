#include "support/networks.h"

#include <math.h>

/* K = 0, 2, 4 and 9, with shares 0.2, 0.3, 0.4 and 0.1. */
static const uint32_t DEGREES_A[] = {0, 1, 2, 3};
static const uint32_t DEGREES_B[] = {5, 2, 2, 3};
static const double SHARES[] = {0.2, 0.3, 0.4, 0.1};

static void check_blocked(double rho, double delta, const double expected[4])
{
    disr_solver *solver = solver_of(classes(4, DEGREES_A, DEGREES_B, SHARES),
                                    model_of(DISR_THEORY_EBCM, 0.5, rho, delta));
    for (size_t i = 0; i < 4; i++) {
        assert_near(disr_solver_blocked(solver, DEGREES_A[i], DEGREES_B[i]), expected[i], 1e-12);
    }
    disr_solver_free(solver);
}

static void infinite_delta_blocks_in_order_and_the_boundary_in_part(void **unused)
{
    (void)unused;
    check_blocked(0.3, INFINITY, (double[]){0, 0, 0.5, 1});
    check_blocked(0.3, -INFINITY, (double[]){1, 1.0 / 3, 0, 0});
    check_blocked(0.5, 1e300, (double[]){0, 0, 1, 1});
}

static void users_missing_from_a_layer_go_last_or_first(void **unused)
{
    (void)unused;
    check_blocked(0.9, 2, (double[]){0.5, 1, 1, 1});
    check_blocked(0.1, -2, (double[]){0.5, 0, 0, 0});
    check_blocked(0.4, 0, (double[]){0.4, 0.4, 0.4, 0.4});
    check_blocked(0, -3, (double[]){0, 0, 0, 0});
    check_blocked(1, 3, (double[]){1, 1, 1, 1});
}

static void survival_is_a_power_of_the_weight(void **unused)
{
    (void)unused;
    const double t = 0.9;
    double blocked[4] = {0, 1 - pow(t, 2), 1 - pow(t, 4), 1 - pow(t, 9)};
    check_blocked(0.3 * blocked[1] + 0.4 * blocked[2] + 0.1 * blocked[3], 1, blocked);
}

static void the_blocked_share_is_rho_for_any_delta(void **unused)
{
    (void)unused;
    const double deltas[] = {-INFINITY, -100, -5, -1e-9, 0.3, 5, 100, 1e4, INFINITY};
    const double rhos[] = {1e-9, 0.2, 0.9, 1 - 1e-9};
    /* The second has too many products to tabulate. */
    const disr_distribution *networks[] = {
        layers("poisson:2", HEAVY_TAIL, -0.5),
        layers("powerlaw:alpha=2,kmin=1,kmax=300", "poisson:400", 1)};
    for (size_t n = 0; n < 2 * COUNT(deltas) * COUNT(rhos); n++) {
        const disr_distribution *network = networks[n % 2];
        const double rho = rhos[n / 2 % COUNT(rhos)];
        disr_solver *solver =
            solver_of(network, model_of(DISR_THEORY_EBCM, 0.5, rho, deltas[n / 2 / COUNT(rhos)]));
        double blocked = 0;
        for (size_t i = 0; i < disr_distribution_describe(network)->classes; i++) {
            uint32_t a = 0, b = 0;
            double probability = 0;
            assert_ok(disr_distribution_class(network, i, &a, &b, &probability, &last_error));
            blocked += probability * disr_solver_blocked(solver, a, b);
        }
        assert_near(blocked, rho, 1e-11);
        disr_solver_free(solver);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(infinite_delta_blocks_in_order_and_the_boundary_in_part),
        cmocka_unit_test(users_missing_from_a_layer_go_last_or_first),
        cmocka_unit_test(survival_is_a_power_of_the_weight),
        cmocka_unit_test(the_blocked_share_is_rho_for_any_delta),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
