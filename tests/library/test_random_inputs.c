/* Random valid inputs, extremes included, against an uncompressed and tight solution.
 * DISR_TEST_TRIALS sets how many there are for each theory. */
#include "support/random_models.h"

#include <math.h>

static double random_beta(uint64_t *seed, double beta_c, const disr_model *model)
{
    const double largest = model->time == DISR_TIME_STEPS ? disr_model_largest_beta(model) : 1000;
    if (isinf(beta_c) || chance(seed, 0.25)) {
        const double small = chance(seed, 0.3) ? 0 : log_uniform(seed, 1e-4, 1);
        return (small == 0 || chance(seed, 0.3) ? 1 - small : small) * largest;
    }
    const double ratio = chance(seed, 0.25) ? 1 + either_sign(seed, log_uniform(seed, 1e-10, 0.1))
                                            : log_uniform(seed, 1, 20);
    return fmin(largest, ratio * beta_c);
}

static void sweep(disr_theory theory, double min_gamma, double max_degree, double tight_tolerance)
{
    const long trials = count_trials(100);
    double worst = 0;
    int failures = 0;
    for (long trial = 0; trial < trials; trial++) {
        uint64_t seed = (uint64_t)trial * UINT64_C(0x9e3779b97f4a7c15);
        const disr_distribution *network = random_network(&seed, max_degree);
        const disr_model model = random_model(&seed, theory, min_gamma);
        const double beta = random_beta(&seed, beta_c_of(network, model), &model);
        disr_model tight = model;
        tight.compress = 0;
        tight.tolerance = tight_tolerance;
        const double r_inf = r_inf_of(network, model, beta);
        const double q = 1 - model.rho;
        double error = fabs(r_inf - r_inf_of(network, tight, beta));
        if (theory == DISR_THEORY_EXACT && model.seed_fraction == 0) {
            error = fmax(error, fabs(p_outbreak_of(network, model, beta) -
                                     p_outbreak_of(network, tight, beta)));
        }
        if (!(r_inf >= model.seed_fraction * q && r_inf <= q && error <= model.tolerance)) {
            print_error("trial %ld: R = %g is off by %g at beta %.17g, gamma %.17g, rho %.17g, "
                        "delta %.17g, seed fraction %.17g, stifling %d, time %d, forget %.17g, "
                        "ratio %.17g\n",
                        trial, r_inf, error, beta, model.gamma, model.rho, model.delta,
                        model.seed_fraction, model.stifling, model.time, model.forget,
                        model.layer_ratio);
            failures++;
        }
        worst = fmax(worst, error);
    }
    print_message("%ld trials, largest error %.1e\n", trials, worst);
    assert_int_equal(failures, 0);
}

static void the_paper_s_theory_keeps_its_tolerance(void **unused)
{
    (void)unused;
    sweep(DISR_THEORY_EBCM, DISR_MIN_GAMMA, 60, 1e-10);
}

/* The plain recursion costs 1/γ², so smaller γ are left to theory/test_relations.c. */
static void the_exact_theory_keeps_its_tolerance(void **unused)
{
    (void)unused;
    sweep(DISR_THEORY_EXACT, 0.05, 40, 1e-8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_paper_s_theory_keeps_its_tolerance),
        cmocka_unit_test(the_exact_theory_keeps_its_tolerance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
