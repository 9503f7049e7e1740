#include "support/networks.h"
#include "theory/ebcm/equations.h"
#include "theory/solver.h"

#include <math.h>

static void count_note(void *count, const char *text)
{
    assert_contains(text, "compressed");
    ++*(int *)count;
}

static void check_methods_agree(const disr_distribution *network, disr_model model,
                                int expected_notes)
{
    int notes = 0;
    model.note = count_note;
    model.note_context = &notes;
    disr_solver *solver = solver_of(network, model);
    const double beta_c = beta_c_of(network, model);
    const double beta[3] = {beta_c / 2, beta_c, 1.5 * beta_c};
    double dense[3], reduced[3];
    assert_ok(disr_solver_spectrum(solver, DISR_METHOD_DENSE, 3, beta, dense, &last_error));
    assert_ok(disr_solver_spectrum(solver, DISR_METHOD_REDUCED, 3, beta, reduced, &last_error));
    assert_near(reduced[2], model.gamma / 2, 1e-12 * model.gamma);
    for (int i = 0; i < 3; i++) {
        assert_near(dense[i], reduced[i], 1e-7 * model.gamma);
    }
    assert_ok(disr_solver_threshold(solver, DISR_METHOD_DENSE, dense, &last_error));
    assert_near(dense[0], beta_c, 1e-8 * beta_c);
    assert_int_equal(notes, expected_notes);
    disr_solver_free(solver);
}

static void the_dense_matrix_and_the_reduced_form_agree(void **unused)
{
    (void)unused;
    check_methods_agree(layers("poisson:2", "regular:3", 0),
                        model_of(DISR_THEORY_EBCM, 0.5, 0.3, 2), 0);
    check_methods_agree(layers("poisson:6", "regular:0", 0), model_of(DISR_THEORY_EBCM, 1e-8, 0, 0),
                        0);
    check_methods_agree(layers(HEAVY_TAIL, POISSON, 0.5), model_of(DISR_THEORY_EBCM, 0.2, 0.5, -5),
                        1);
}

static void the_dense_method_finds_no_threshold_where_there_is_none(void **unused)
{
    (void)unused;
    const double rhos[] = {0.98, 1};
    for (size_t i = 0; i < COUNT(rhos); i++) {
        double beta_c = 0;
        disr_solver *solver =
            solver_of(layers(POISSON, POISSON, 0), model_of(DISR_THEORY_EBCM, 0.5, rhos[i], 0));
        assert_ok(disr_solver_threshold(solver, DISR_METHOD_DENSE, &beta_c, &last_error));
        assert_true(isinf(beta_c));
        disr_solver_free(solver);
    }
}

enum {
    CLASSES = 3,
    HALF = 2 * CLASSES,
    ORDER = 4 * CLASSES
};
static const uint32_t DEGREE[2][CLASSES] = {{1, 2, 6}, {4, 1, 3}};
static const double P[CLASSES] = {0.5, 0.3, 0.2};

/* The solver's own right-hand side, in the paper's unknowns ζ_A, ζ_B, η^R_A, η^R_B. */
static void paper_rates(disr_ebcm_equations *equations, const disr_solver *solver,
                        const double y[ORDER], double rate[ORDER])
{
    double state[3 * DISR_MAX_LANES] = {0};
    double change[3 * DISR_MAX_LANES];
    double unblocked[HALF], ignorant[HALF];
    assert_int_equal(equations->length, COUNT(state));
    for (int i = 0; i < HALF; i++) {
        const int x = i / CLASSES, k = i % CLASSES;
        state[x] += DEGREE[x][k] * P[k] * equations->grid->terms.inverse_mean[x] * (1 - y[i]);
    }
    for (int i = 0; i < HALF; i++) {
        const int x = i / CLASSES, k = i % CLASSES;
        unblocked[i] = 1 - disr_solver_blocked(solver, DEGREE[0][k], DEGREE[1][k]);
        ignorant[i] = unblocked[i] * pow(1 - state[x], DEGREE[x][k] - 1) *
                      pow(1 - state[1 - x], DEGREE[1 - x][k]);
        state[equations->start[x] + (size_t)k] =
            (y[i] - ignorant[i] - y[HALF + i] - (1 - unblocked[i])) / unblocked[i];
    }
    disr_ebcm_rates(equations, state, change);
    const double mu = disr_mu(&equations->setting);
    for (int i = 0; i < HALF; i++) {
        const int x = i / CLASSES, k = i % CLASSES;
        const size_t at = equations->start[x] + (size_t)k;
        const double informing =
            ignorant[i] * ((DEGREE[x][k] - 1) * change[x] / (1 - state[x]) +
                           DEGREE[1 - x][k] * change[1 - x] / (1 - state[1 - x]));
        rate[i] = -equations->setting.lambda * unblocked[i] * state[at];
        rate[HALF + i] = rate[i] + mu * (informing - unblocked[i] * change[at]);
    }
}

static void the_matrix_is_the_derivative_of_the_right_hand_side(void **unused)
{
    (void)unused;
    disr_model model = model_of(DISR_THEORY_EBCM, 0.4, 0.3, 1);
    model.compress = 0;
    disr_solver *solver = solver_of(classes(CLASSES, DEGREE[0], DEGREE[1], P), model);
    const disr_setting setting = disr_setting_at(&model, 0.7);
    const disr_grid *grid = NULL;
    const double *matrix = NULL;
    size_t order = 0;
    disr_ebcm_equations equations;
    assert_ok(disr_solver_jacobian(solver, 0.7, &order, &matrix, &last_error));
    assert_int_equal(order, ORDER);
    assert_ok(disr_solver_grid(solver, DISR_GRID_FOR_SIZES, &grid, &last_error));
    assert_ok(disr_ebcm_equations_init(&equations, grid, 0, &last_error));
    disr_ebcm_configure(&equations, &setting);
    for (int column = 0; column < ORDER; column++) {
        const double step = -1e-8;
        double y[ORDER] = {1, 1, 1, 1, 1, 1};
        double rate[ORDER];
        y[column] += step;
        paper_rates(&equations, solver, y, rate);
        for (int row = 0; row < ORDER; row++) {
            assert_near(rate[row] / step, matrix[column * ORDER + row], 1e-6);
        }
    }
    disr_ebcm_equations_release(&equations);
    disr_solver_free(solver);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_dense_matrix_and_the_reduced_form_agree),
        cmocka_unit_test(the_dense_method_finds_no_threshold_where_there_is_none),
        cmocka_unit_test(the_matrix_is_the_derivative_of_the_right_hand_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
