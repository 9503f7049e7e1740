/* Random valid inputs, extremes included, against an uncompressed and tight solution.
 * DISR_TEST_TRIALS sets how many there are for each theory. */
#include "support/networks.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static int chance(uint64_t *seed, double probability)
{
    return uniform(seed, 0, 1) < probability;
}

static double either_sign(uint64_t *seed, double value)
{
    return chance(seed, 0.5) ? value : -value;
}

static void describe_layer(uint64_t *seed, double max_degree, char text[80])
{
    if (chance(seed, 0.3)) {
        snprintf(text, 80, "poisson:%.3g", log_uniform(seed, 0.3, max_degree / 4));
    } else if (chance(seed, 0.25)) {
        snprintf(text, 80, "regular:%d", (int)uniform(seed, 0, 7));
    } else {
        const double alpha = uniform(seed, 1.5, 4.5);
        const double kmin = fmax(1, uniform(seed, -3, 6));
        snprintf(text, 80, "powerlaw:alpha=%.3g,kmin=%.3g,kmax=%d", alpha, kmin,
                 (int)log_uniform(seed, 7, max_degree));
    }
}

static const disr_distribution *random_network(uint64_t *seed, double max_degree)
{
    if (chance(seed, 0.1)) {
        /* Leaves, and one kind of hub with a good share of the links. */
        const uint32_t hub = (uint32_t)log_uniform(seed, 10, 10000);
        const uint32_t other = (uint32_t)uniform(seed, 0, 2);
        return classes(2, (uint32_t[]){1, hub}, (uint32_t[]){other, 0},
                       (double[]){hub, log_uniform(seed, 0.1, 10)});
    }
    if (chance(seed, 0.2)) {
        return random_classes(seed, chance(seed, 0.5) ? 4 : 300);
    }
    char a[80], b[80];
    describe_layer(seed, max_degree, a);
    describe_layer(seed, max_degree, b);
    return layers(a, b, chance(seed, 0.4) ? 0 : fmax(-1, fmin(1, uniform(seed, -1.4, 1.4))));
}

static disr_model random_model(uint64_t *seed, disr_theory theory, double min_gamma)
{
    disr_model model = model_of(theory, 1, 0, 0);
    if (chance(seed, 0.9)) {
        model.gamma = log_uniform(seed, chance(seed, 0.6) ? 0.2 : min_gamma, 1);
    }
    if (chance(seed, 0.8)) {
        model.rho = chance(seed, 0.1) ? 1 - log_uniform(seed, 1e-9, 0.1) : uniform(seed, 0, 0.9);
    }
    if (chance(seed, 0.8)) {
        model.delta =
            either_sign(seed, chance(seed, 0.1) ? (double)INFINITY : log_uniform(seed, 0.1, 100));
    }
    if (chance(seed, 0.4)) {
        model.seed_fraction = log_uniform(seed, chance(seed, 0.8) ? 1e-5 : 1e-14, 0.9);
    }
    if (theory == DISR_THEORY_EXACT && chance(seed, 0.3)) {
        model.stifling = DISR_STIFLING_SAME_STEP;
    }
    if (theory == DISR_THEORY_EXACT && chance(seed, 0.6)) {
        if (model.stifling == DISR_STIFLING_NEXT_STEP && chance(seed, 0.6)) {
            model.time = DISR_TIME_CONTINUOUS;
            model.gamma *= log_uniform(seed, 1e-3, 1e3);
        }
        model.forget = chance(seed, 0.5) ? 0 : fmin(1, model.gamma * log_uniform(seed, 0.01, 3));
        model.layer_ratio = chance(seed, 0.5) ? 1 : log_uniform(seed, 0.1, 10);
    }
    return model;
}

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
    const char *setting = getenv("DISR_TEST_TRIALS");
    const long trials = setting != NULL ? strtol(setting, NULL, 10) : 100;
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

/* The plain recursion costs 1/γ², so smaller γ are left to the tests of the panels. */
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
