/* Interpolated curves against the same β solved one by one, and more tightly. */
#include "support/graphs.h"
#include "support/mixed_error.h"
#include "support/random_models.h"

#include <math.h>
#include <string.h>

enum {
    GRAPH_USERS = 4000,
    POINTS = 120
};

typedef struct {
    double r_inf[POINTS], p_outbreak[POINTS];
} curve;

static disr_status solve(const disr_distribution *network, disr_model model, const double *beta,
                         curve *result)
{
    double unused[2][POINTS];
    *result = (curve){{0}, {0}};
    disr_solver *solver = solver_of(network, model);
    const disr_status status =
        model.theory != DISR_THEORY_EBCM && model.seed_fraction == 0
            ? disr_solver_outbreaks(solver, POINTS, beta, result->r_inf, result->p_outbreak,
                                    unused[0], unused[1], &last_error)
            : disr_solver_curve(solver, POINTS, beta, result->r_inf, &last_error);
    disr_solver_free(solver);
    return status;
}

typedef struct {
    const disr_distribution *network;
    disr_model model;
    const double *beta;
} reference;

static void solve_reference(void *context, double beta_factor, double *results)
{
    const reference *self = context;
    double beta[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        beta[i] = fmin(self->beta[i] * beta_factor, disr_model_largest_beta(&self->model));
    }
    curve found;
    assert_ok(solve(self->network, self->model, beta, &found));
    memcpy(results, &found, sizeof found);
}

/* As a share of the tolerance. The reference may be out of reach, and then there is none. */
static double largest_error(const disr_distribution *network, disr_model model, const double *beta)
{
    curve quick, tight;
    disr_model pointwise = model;
    pointwise.interpolate = 0;
    pointwise.tolerance /= 30;
    if (solve(network, pointwise, beta, &tight) == DISR_ERROR_ACCURACY) {
        return NAN;
    }
    assert_ok(solve(network, model, beta, &quick));
    double error = 0;
    for (size_t i = 0; i < POINTS; i++) {
        assert_true(quick.r_inf[i] >= 0 && quick.p_outbreak[i] >= 0 && quick.p_outbreak[i] <= 1);
        error = fmax(error, fmax(fabs(quick.r_inf[i] - tight.r_inf[i]),
                                 fabs(quick.p_outbreak[i] - tight.p_outbreak[i])));
    }
    if (error > model.tolerance && model.theory == DISR_THEORY_GRAPH) {
        double found[2 * POINTS];
        for (size_t i = 0; i < POINTS; i++) {
            /* The chance of so small an outbreak is not promised. */
            const int is_tiny = quick.r_inf[i] < 2 * model.tolerance;
            found[i] = quick.r_inf[i];
            found[POINTS + i] = is_tiny ? tight.p_outbreak[i] : quick.p_outbreak[i];
        }
        error = mixed_error(COUNT(found), found, model.tolerance, solve_reference,
                            &(reference){network, pointwise, beta});
    }
    return error / model.tolerance;
}

/* Even steps from 0, or a falling geometric series that ends just above the threshold. */
static void choose_rates(uint64_t *seed, double beta_c, const disr_model *model, double *beta)
{
    const double largest = fmin(1000, disr_model_largest_beta(model));
    const double top = fmin(largest, beta_c * log_uniform(seed, 1.5, 50));
    const int is_even = !(beta_c < top) || chance(seed, 0.8);
    for (size_t i = 0; i < POINTS; i++) {
        const double share = (double)i / (POINTS - 1);
        beta[i] = is_even ? top * share : fmin(top, beta_c + (top - beta_c) * pow(1e-2, share));
    }
}

static void sweep(disr_theory theory, double min_gamma, long usual_trials)
{
    const long trials = count_trials(usual_trials);
    long judged = 0;
    double worst = 0;
    for (long trial = 0; trial < trials; trial++) {
        uint64_t seed = (uint64_t)(trial + 1) * UINT64_C(0x9e3779b97f4a7c15);
        const disr_distribution *network = theory == DISR_THEORY_GRAPH
                                               ? random_graph(&seed, GRAPH_USERS).degrees
                                               : random_network(&seed, 60);
        disr_model model = random_model(&seed, theory, min_gamma);
        model.tolerance =
            disr_theory_describe(theory)->default_tolerance * (chance(&seed, 0.3) ? 10 : 1);
        if (theory == DISR_THEORY_GRAPH) {
            /* The least at which it is interpolated. */
            const double share = model.seed_fraction == 0 ? 1 - model.rho : 1;
            model.tolerance = fmin(DISR_MAX_TOLERANCE, 8.001 / (share * GRAPH_USERS));
        }
        double beta[POINTS];
        choose_rates(&seed, beta_c_of(network, model), &model, beta);
        const double error = largest_error(network, model, beta);
        if (error > 1) {
            print_error("trial %ld is off by %g tolerances\n", trial, error);
        }
        judged += !isnan(error);
        worst = fmax(worst, error);
    }
    print_message("%ld curves, largest error %.2f of the tolerance\n", judged, worst);
    assert_true(worst <= 1 && (double)judged >= 0.9 * (double)trials);
}

static void curves_of_the_paper_s_theory_keep_the_tolerance(void **unused)
{
    (void)unused;
    sweep(DISR_THEORY_EBCM, DISR_MIN_GAMMA, 20);
}

static void exact_curves_keep_the_tolerance(void **unused)
{
    (void)unused;
    sweep(DISR_THEORY_EXACT, 0.1, 10);
}

static void curves_on_graphs_keep_the_tolerance(void **unused)
{
    (void)unused;
    sweep(DISR_THEORY_GRAPH, 0.2, 3);
}

/* The layers share no user, so the curve has a second corner, as faint as the second layer. */
static void a_second_threshold_is_not_smoothed_over(void **unused)
{
    (void)unused;
    double beta[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        beta[i] = 0.015 * (double)i;
    }
    for (int power = 0; power <= 20; power++) {
        const disr_distribution *network =
            classes(2, (uint32_t[]){8, 0}, (uint32_t[]){0, 4}, (double[]){1, pow(0.5, power)});
        assert_true(largest_error(network, model_of(DISR_THEORY_EBCM, 0.5, 0, 0), beta) <= 1);
    }
}

/* A clique sets β_c, and the random graph beside it has its first outbreak much later. */
static void a_late_start_of_outbreaks_is_found(void **unused)
{
    (void)unused;
    uint64_t seed = 7;
    for (size_t i = 0; i / 2 < GRAPH_USERS; i++) {
        link_users(i / 2, (size_t)uniform(&seed, 0, GRAPH_USERS), 1);
    }
    for (size_t i = 0; i < 144; i++) {
        link_users(GRAPH_USERS + i / 12, GRAPH_USERS + i % 12, 1);
    }
    const disr_distribution *network = finish_graph(GRAPH_USERS + 12).degrees;
    disr_model model = model_of(DISR_THEORY_GRAPH, 0.5, 0, 0);
    model.tolerance = 8.0 / GRAPH_USERS;
    assert_true(r_inf_of(network, model, 2 * beta_c_of(network, model)) == 0);
    /* The start moves from the end of the list towards its beginning. */
    static const double tops[] = {0.45, 0.8, 2};
    for (size_t range = 0; range < COUNT(tops); range++) {
        const double low = range < 2 ? 0 : 0.3;
        double beta[POINTS];
        for (size_t i = 0; i < POINTS; i++) {
            beta[i] = low + (tops[range] - low) * (double)i / POINTS;
        }
        assert_true(r_inf_of(network, model, beta[POINTS - 1]) > 0.1);
        assert_true(largest_error(network, model, beta) <= 1);
    }
}

static void most_points_are_interpolated_alike_on_any_number_of_threads(void **unused)
{
    (void)unused;
    double beta[POINTS];
    for (size_t i = 0; i < POINTS; i++) {
        beta[i] = 0.1 + 0.002 * (double)i;
    }
    const disr_distribution *network = layers(POISSON, POISSON, 0);
    disr_model model = model_of(DISR_THEORY_EXACT, 0.5, 0, 0);
    curve results[2];
    for (model.threads = 1; model.threads <= 2; model.threads++) {
        assert_ok(solve(network, model, beta, &results[model.threads - 1]));
    }
    assert_memory_equal(&results[0], &results[1], sizeof *results);
    /* The chance is so precise that only an interpolation changes its last digits. */
    model.interpolate = 0;
    assert_ok(solve(network, model, beta, &results[1]));
    size_t nodes = 0;
    for (size_t i = 0; i < POINTS; i++) {
        nodes += results[0].p_outbreak[i] == results[1].p_outbreak[i];
    }
    assert_true(nodes < POINTS / 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(curves_of_the_paper_s_theory_keep_the_tolerance),
        cmocka_unit_test(exact_curves_keep_the_tolerance),
        cmocka_unit_test(curves_on_graphs_keep_the_tolerance),
        cmocka_unit_test(a_second_threshold_is_not_smoothed_over),
        cmocka_unit_test(a_late_start_of_outbreaks_is_found),
        cmocka_unit_test(most_points_are_interpolated_alike_on_any_number_of_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
