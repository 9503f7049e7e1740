#include "network/compress.h"
#include "network/evaluator.h"
#include "support/networks.h"

#include <math.h>

/* Compares with the classes at points that the compression did not look at; returns the nodes. */
static size_t check_compression(const disr_distribution *network, double rho, double delta,
                                double accuracy)
{
    disr_blocking blocking[2];
    disr_grid *grid[2] = {NULL, NULL};
    disr_model model = model_of(DISR_THEORY_EBCM, 0.5, rho, delta);
    assert_ok(disr_blocking_solve(network, &model, &blocking[0], &last_error));
    assert_ok(disr_grid_compress(&blocking[0], accuracy, &grid[0], &last_error));
    model.compress = 0;
    assert_ok(disr_blocking_solve(network, &model, &blocking[1], &last_error));
    assert_ok(disr_grid_from_classes(&blocking[1], &grid[1], &last_error));
    disr_evaluator evaluator[2] = {{.grid = grid[0]}, {.grid = grid[1]}};
    uint64_t seed = 1;
    for (int i = 0; i < 30; i++) {
        const double one_minus_z[2] = {log_uniform(&seed, 1e-7, 1), log_uniform(&seed, 1e-7, 1)};
        double dG[2][DISR_G_COUNT];
        for (int which = 0; which < 2; which++) {
            assert_ok(disr_evaluator_reserve(&evaluator[which], 1, &last_error));
            disr_evaluate_from_one(&evaluator[which], one_minus_z, dG[which]);
        }
        for (int g = 0; g < DISR_G_COUNT; g++) {
            assert_near(dG[0][g], dG[1][g], 2 * accuracy * dG[1][g]);
        }
    }
    const size_t nodes = grid[0]->count;
    for (int which = 0; which < 2; which++) {
        disr_evaluator_release(&evaluator[which]);
        disr_grid_free(grid[which]);
        disr_blocking_release(&blocking[which]);
    }
    return nodes;
}

static void thousands_of_classes_become_a_few_nodes(void **unused)
{
    (void)unused;
    assert_between(check_compression(layers(HEAVY_TAIL, LIGHT_TAIL, 0), 0, 0, 1e-7), 16, 200);
    assert_between(check_compression(layers(POISSON, POISSON, 0.5), 0.5, -5, 1e-7), 16, 300);
    assert_between(check_compression(layers(HEAVY_TAIL, POISSON, -0.8), 0.3, INFINITY, 1e-10), 16,
                   600);
}

static void a_long_tail_needs_few_more_nodes(void **unused)
{
    (void)unused;
    const disr_distribution *network =
        layers("powerlaw:alpha=2.1,kmin=1,kmax=20000", "regular:3", 0);
    assert_between(check_compression(network, 0, 0, 1e-7), 8, 100);
}

static void few_classes_are_kept_as_they_are(void **unused)
{
    (void)unused;
    const disr_distribution *network =
        classes(3, (uint32_t[]){2, 40, 900}, (uint32_t[]){7, 0, 3000}, NULL);
    assert_int_equal(check_compression(network, 0.2, 0.1, 1e-14), 3);
}

static void both_theories_agree_with_every_class_integrated(void **unused)
{
    (void)unused;
    const disr_distribution *network =
        layers("powerlaw:alpha=2.3,kmin=1,kmax=40", "poisson:3", 0.3);
    for (int theory = DISR_THEORY_EBCM; theory <= DISR_THEORY_EXACT; theory++) {
        const disr_model model = model_of((disr_theory)theory, 0.4, 0.3, -1);
        disr_model full = model;
        full.compress = 0;
        full.tolerance = 1e-9;
        const double beta_c = beta_c_of(network, full);
        assert_near(beta_c_of(network, model), beta_c, 1e-9 * beta_c);
        assert_near(r_inf_of(network, model, 1.3 * beta_c), r_inf_of(network, full, 1.3 * beta_c),
                    1e-6);
        assert_near(r_inf_of(network, model, 2.5), r_inf_of(network, full, 2.5), 1e-6);
    }
}

static void millions_of_classes_are_summed_on_panels(void **unused)
{
    (void)unused;
    const double cases[][3] = {
        {0, 0, 0}, {0, 0.02, 5}, {0.6, 0.3, -3}, {-0.9, 0.01, 2}, {0.3, 0.2, 9}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const disr_distribution *network =
            layers("powerlaw:alpha=2.2,kmin=1,kmax=3000", "powerlaw:alpha=2.8,kmin=2,kmax=700",
                   cases[i][0]);
        assert_between(check_compression(network, cases[i][1], cases[i][2], 1e-7), 8, 2000);
        disr_model model = model_of(DISR_THEORY_EBCM, 0.5, cases[i][1], cases[i][2]);
        model.block_by = i % 2 ? DISR_BLOCK_BY_SUM : DISR_BLOCK_BY_PRODUCT;
        const double beta_c = beta_c_of(network, model);
        model.compress = 0;
        assert_true(isfinite(beta_c));
        assert_near(beta_c, beta_c_of(network, model), 1e-9 * beta_c);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(millions_of_classes_are_summed_on_panels),
        cmocka_unit_test(thousands_of_classes_become_a_few_nodes),
        cmocka_unit_test(a_long_tail_needs_few_more_nodes),
        cmocka_unit_test(few_classes_are_kept_as_they_are),
        cmocka_unit_test(both_theories_agree_with_every_class_integrated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
