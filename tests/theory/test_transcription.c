/* The two theories of degrees as docs/model.md and docs/exact.md print them, with no care for speed
 * or rounding, against the tuned code. */
#include "support/networks.h"

#include <math.h>
#include <string.h>

enum {
    CLASSES = 5,
    STEPS = 12
};

static const uint32_t DEGREE[2][CLASSES] = {{0, 1, 2, 4, 9}, {3, 1, 0, 5, 2}};
static const double P[CLASSES] = {0.1, 0.2, 0.25, 0.35, 0.1};
static const double GAMMA = 0.4, LAMBDA = 0.3, EPSILON = 0.02;
static double b[CLASSES];

static const disr_distribution *prepare(disr_model *model)
{
    const disr_distribution *network = classes(CLASSES, DEGREE[0], DEGREE[1], P);
    model->seed_fraction = EPSILON;
    model->tolerance = 1e-9;
    disr_solver *solver = solver_of(network, *model);
    for (int k = 0; k < CLASSES; k++) {
        b[k] = 1 - disr_solver_blocked(solver, DEGREE[0][k], DEGREE[1][k]);
    }
    disr_solver_free(solver);
    return network;
}

static double link_share(int x, int k)
{
    double mean = 0;
    for (int i = 0; i < CLASSES; i++) {
        mean += DEGREE[x][i] * P[i];
    }
    return DEGREE[x][k] * P[k] / mean;
}

/* G_A, G_B and, for x = 2, G_0. */
static double generating(int x, const double z[2])
{
    double sum = 0;
    for (int k = 0; k < CLASSES; k++) {
        const double users = b[k] * pow(z[0], DEGREE[0][k]) * pow(z[1], DEGREE[1][k]);
        sum += x == 2 ? P[k] * users : link_share(x, k) * users / z[x];
    }
    return sum;
}

typedef struct {
    double zeta[2][CLASSES], stifled[2][CLASSES], stiflers[CLASSES];
} unknowns;

static void average(const unknowns *y, double zeta[2])
{
    for (int x = 0; x < 2; x++) {
        zeta[x] = 0;
        for (int k = 0; k < CLASSES; k++) {
            zeta[x] += link_share(x, k) * y->zeta[x][k];
        }
    }
}

static double stifling_rate(double own, double other, double f_own, double f_other)
{
    const double a = own * f_own, c = other * f_other;
    return 1 - pow(1 - GAMMA, a + c > 0 ? 1 + a + c - (a * f_own + c * f_other) / (a + c) : 1);
}

/* to += step × (the right-hand side at y) */
static void add_rates(const unknowns *y, double step, unknowns *to)
{
    double zeta[2], f[2];
    average(y, zeta);
    for (int x = 0; x < 2; x++) {
        f[x] = generating(x, (double[]){1, 1}) - (1 - EPSILON) * zeta[x] * generating(x, zeta);
    }
    for (int k = 0; k < CLASSES; k++) {
        const double ignorant =
            (1 - EPSILON) * b[k] * pow(zeta[0], DEGREE[0][k]) * pow(zeta[1], DEGREE[1][k]);
        to->stiflers[k] += step * stifling_rate(DEGREE[0][k], DEGREE[1][k], f[0], f[1]) *
                           (b[k] - ignorant - y->stiflers[k]);
        for (int x = 0; x < 2; x++) {
            const double spreading =
                y->zeta[x][k] - ignorant / zeta[x] - y->stifled[x][k] - (1 - b[k]);
            to->zeta[x][k] -= step * LAMBDA * spreading;
            to->stifled[x][k] +=
                step * (1 - LAMBDA) * spreading *
                stifling_rate(DEGREE[x][k] - 1.0, DEGREE[1 - x][k], f[x], f[1 - x]);
        }
    }
}

static void the_edge_based_equations_by_the_midpoint_rule(void **unused)
{
    (void)unused;
    disr_model model = model_of(DISR_THEORY_EBCM, GAMMA, 0.2, 0.7);
    const disr_distribution *network = prepare(&model);
    unknowns y = {{{1, 1, 1, 1, 1}, {1, 1, 1, 1, 1}}, {{0}}, {0}};
    double zeta[2];
    for (int t = 1; t <= 60; t++) {
        const int substeps = t <= STEPS ? 4000 : 400;
        for (int i = 0; i < substeps; i++) {
            unknowns middle = y;
            add_rates(&y, 0.5 / substeps, &middle);
            add_rates(&middle, 1.0 / substeps, &y);
        }
        average(&y, zeta);
        if (t <= STEPS) {
            const disr_state state = state_at(network, model, LAMBDA / GAMMA, t);
            double stiflers = 0;
            for (int k = 0; k < CLASSES; k++) {
                stiflers += P[k] * y.stiflers[k];
            }
            assert_near(state.ignorant, (1 - EPSILON) * generating(2, zeta), 1e-8);
            assert_near(state.stifler, stiflers, 1e-8);
        }
    }
    assert_near(r_inf_of(network, model, LAMBDA / GAMMA), 0.8 - (1 - EPSILON) * generating(2, zeta),
                1e-8);
}

static void check_recursion(disr_stifling stifling)
{
    disr_model model = model_of(DISR_THEORY_EXACT, GAMMA, 0.2, 0.7);
    model.stifling = stifling;
    const disr_distribution *network = prepare(&model);
    const double g = 1 - GAMMA, l = 1 - LAMBDA, c = stifling == DISR_STIFLING_SAME_STEP ? g : 1;
    double theta[STEPS + 1][2] = {{1, 1}}, phi[STEPS][2], m[STEPS][2], u[2];
    for (int t = 0; t < STEPS; t++) {
        for (int x = 0; x < 2; x++) {
            u[x] = generating(x, theta[0]);
            phi[t][x] = (1 - EPSILON) * generating(x, theta[t]);
            for (int a = 0; a < t; a++) {
                m[a][x] = g * m[a][x] + c * pow(l, t - 1 - a) * (phi[t - 1][x] - phi[t][x] * l);
            }
            m[t][x] = theta[t][x] - (1 - u[x]) - phi[t][x];
        }
        double spreaders = 0;
        memcpy(theta[t + 1], theta[t], sizeof theta[t]);
        for (int a = 0; a <= t; a++) {
            double without[2], with[2], cohort[3];
            for (int x = 0; x < 2; x++) {
                without[x] = 1 - u[x] + phi[t][x] * pow(l, t - a) + m[a][x];
                with[x] =
                    without[x] + (a > 0 ? (theta[a - 1][x] - theta[a][x]) * pow(g, t - a) : 0);
            }
            for (int x = 0; x < 3; x++) {
                cohort[x] = a == 0 ? EPSILON * generating(x, without)
                                   : (1 - EPSILON) * (generating(x, with) - generating(x, without));
            }
            theta[t + 1][0] -= LAMBDA * pow(l, t - a) * cohort[0];
            theta[t + 1][1] -= LAMBDA * pow(l, t - a) * cohort[1];
            spreaders += cohort[2];
        }
        const disr_state state = state_at(network, model, LAMBDA / GAMMA, t);
        assert_near(state.ignorant, (1 - EPSILON) * generating(2, theta[t]), 1e-11);
        assert_near(state.spreader, spreaders, 1e-11);
    }
}

static void the_exact_recursion_with_next_step_stifling(void **unused)
{
    (void)unused;
    check_recursion(DISR_STIFLING_NEXT_STEP);
}

static void the_exact_recursion_with_same_step_stifling(void **unused)
{
    (void)unused;
    check_recursion(DISR_STIFLING_SAME_STEP);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_edge_based_equations_by_the_midpoint_rule),
        cmocka_unit_test(the_exact_recursion_with_next_step_stifling),
        cmocka_unit_test(the_exact_recursion_with_same_step_stifling),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
