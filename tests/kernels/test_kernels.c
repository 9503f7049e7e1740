#include "kernels/kernels.h"
#include "kernels/lanes.h"
#include "support/graphs.h"

#include <math.h>

static void the_elementary_functions_match_the_c_library(void **unused)
{
    (void)unused;
    uint64_t seed = 3;
    for (int i = 0; i < 20000; i++) {
        const double x = -log_uniform(&seed, i % 2 ? 1e-30 : 0.01, 190);
        const double chance =
            i % 2 ? log_uniform(&seed, 1e-30, 1) : 1 - log_uniform(&seed, 1e-15, 1);
        assert_near(exponential(all(x))[0], exp(x), 1e-15 * exp(x));
        assert_near(exponential(all(-x))[1], exp(-x), 1e-15 * exp(-x));
        assert_near(one_minus_exp(all(x))[0], -expm1(x), -2e-15 * expm1(x));
        assert_near(log_one_minus(all(chance))[1], log1p(-chance), -1e-15 * log1p(-chance));
    }
    assert_near(exponential(all(-INFINITY))[0], 0, 0);
    assert_near(one_minus_exp(all(-1e300))[0], 1, 0);
}

/* In both precisions, with clusters. */
static void check_graph_against_portable(disr_kernel_set set)
{
    const disr_distribution *network = circulant(150, 4, 2).degrees;
    for (int in_double = 0; in_double < 2; in_double++) {
        disr_model portable = model_of(DISR_THEORY_GRAPH, 0.5, 0.1, 0);
        portable.tolerance = in_double ? 1e-8 : 1e-4;
        portable.seed_fraction = 0.01;
        portable.kernels = DISR_KERNELS_PORTABLE;
        disr_model wide = portable;
        wide.kernels = set;
        const double size = r_inf_of(network, portable, 0.6);
        assert_near(r_inf_of(network, wide, 0.6), size, wide.tolerance);
        assert_near(beta_c_of(network, wide), beta_c_of(network, portable), wide.tolerance);
        assert_near(p_outbreak_of(network, wide, 0.6), p_outbreak_of(network, portable, 0.6),
                    2 * wide.tolerance);
        portable.clusters = 0;
        assert_true(r_inf_of(network, portable, 0.6) > size + 0.01);
    }
}

/* This includes what the plain equations lack, and so ../theory/test_plain.c cannot hold:
 * thresholds, chances, continuous time and clusters. */
static void check_against_portable(disr_kernel_set set)
{
    if (disr_kernels_name(set) == NULL) {
        disr_model model = DISR_MODEL_INIT;
        model.kernels = set;
        assert_bad_input(disr_model_check(&model, &last_error), "processor");
        skip();
    }
    const disr_distribution *network = layers(HEAVY_TAIL, "poisson:3", 0.4);
    for (int theory = DISR_THEORY_EBCM; theory <= DISR_THEORY_EXACT; theory++) {
        disr_model portable = model_of((disr_theory)theory, 0.3, 0.4, 1.5);
        portable.tolerance = 1e-10;
        portable.kernels = DISR_KERNELS_PORTABLE;
        disr_model wide = portable;
        wide.kernels = set;
        const double beta_c = beta_c_of(network, portable);
        assert_near(beta_c_of(network, wide), beta_c, 1e-11 * beta_c);
        assert_near(r_inf_of(network, wide, 1.05 * beta_c),
                    r_inf_of(network, portable, 1.05 * beta_c), 1e-10);
        assert_near(r_inf_of(network, wide, 3), r_inf_of(network, portable, 3), 1e-10);
        portable.seed_fraction = wide.seed_fraction = 0.01;
        assert_near(state_at(network, wide, 1, 5).spreader,
                    state_at(network, portable, 1, 5).spreader, 1e-10);
    }
    disr_model portable = model_of(DISR_THEORY_EXACT, 0.3, 0.4, 1.5);
    portable.time = DISR_TIME_CONTINUOUS;
    portable.kernels = DISR_KERNELS_PORTABLE;
    disr_model wide = portable;
    wide.kernels = set;
    assert_near(r_inf_of(network, wide, 3), r_inf_of(network, portable, 3), 1e-8);
    assert_near(p_outbreak_of(network, wide, 3), p_outbreak_of(network, portable, 3), 1e-8);
    check_graph_against_portable(set);
}

static void avx2_agrees_with_the_portable_kernels(void **unused)
{
    (void)unused;
    check_against_portable(DISR_KERNELS_AVX2);
}

static void avx512_agrees_with_the_portable_kernels(void **unused)
{
    (void)unused;
    check_against_portable(DISR_KERNELS_AVX512);
}

static void the_automatic_choice_is_the_widest(void **unused)
{
    (void)unused;
    const char *widest = disr_kernels_name(DISR_KERNELS_AVX512) ? "avx512"
                         : disr_kernels_name(DISR_KERNELS_AVX2) ? "avx2"
                                                                : "portable";
    assert_string_equal(disr_kernels_name(DISR_KERNELS_AUTO), widest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_elementary_functions_match_the_c_library),
        cmocka_unit_test(avx2_agrees_with_the_portable_kernels),
        cmocka_unit_test(avx512_agrees_with_the_portable_kernels),
        cmocka_unit_test(the_automatic_choice_is_the_widest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
