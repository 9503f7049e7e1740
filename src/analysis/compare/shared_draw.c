/* The draw is a random effect: with S the shifts of our own sets in units of each test's error, the
 * residuals are r = S a + noise, for a standard normal a. Its best linear unbiased predictor is
 * â = (I + S'S)⁻¹ S' r (Henderson). */
#include "analysis/compare/shared_draw.h"

#include "analysis/compare/blocked_sets.h"
#include "analysis/compare/significance.h"
#include "base/dot.h"
#include "base/error.h"
#include "base/least_squares.h"

/* The furthest draw that is granted, as a normal deviate. The points' own tests have room for most
 * of those beyond it. */
static const double RARE_DRAW = 2.4;

/* The rates of the table, in ln(β/β_c), as shares of a span that ends at the largest β. */
static const double POSITIONS[DISR_DRAW_RATES] = {-0.3, -0.07, 0.07, 0.14, 0.25,
                                                  0.39, 0.56,  0.77, 1};
static const double LEAST_SPAN = 2, WIDEST_SPAN = 5;

/* The sizes, then the chances. The first set chooses the rates, which are 0 until then. */
static disr_status predict(void *rates, disr_solver *solver, double share, double *values,
                           disr_error *error)
{
    double *beta = rates;
    if (beta[0] == 0) {
        double beta_c = 0;
        DISR_TRY(disr_solver_threshold(solver, DISR_METHOD_REDUCED, &beta_c, error));
        const double largest = disr_model_largest_beta(&solver->model);
        beta_c = fmin(beta_c, solver->model.time == DISR_TIME_STEPS ? largest : 100);
        const double span = fmax(LEAST_SPAN, fmin(WIDEST_SPAN, log(largest / beta_c)));
        for (size_t i = 0; i < DISR_DRAW_RATES; i++) {
            beta[i] = fmin(largest, beta_c * exp(span * POSITIONS[i]));
        }
    }
    double *chance = solver->model.seed_fraction == 0 ? values + DISR_DRAW_RATES : NULL;
    const disr_curve curve = {DISR_DRAW_RATES, beta, values, chance, .model = &solver->model};
    DISR_TRY(disr_solver_solve(solver, curve, error));
    for (size_t i = 0; i < DISR_DRAW_RATES; i++) {
        values[i] *= share;
    }
    return DISR_OK;
}

disr_status disr_tabulate_draws(const disr_evidence *evidence, const disr_sample *sample,
                                disr_error *error)
{
    disr_draws *draws = sample->draws;
    if (draws->is_tabulated) {
        return DISR_OK;
    }
    const disr_reading reading = disr_read_sample(sample, &evidence->model, DISR_AVERAGE_ALL,
                                                  (disr_assumption){DISR_CAUSE_NONE, NAN});
    double beta[DISR_DRAW_RATES] = {0};
    const disr_predictor predictor = {DISR_DRAW_VALUES, predict, beta};
    draws->is_tabulated = true;
    return disr_scatter_of_sets(evidence, &reading, &predictor, DISR_DRAWS, draws->mean,
                                draws->shifts, error);
}

/* How each set moves a measure. The table is read at the expected size and not at β, so that it
 * serves any reference, and any cause that brings the prediction to the observed size. */
static void look_up(const disr_draws *draws, const disr_expectation *expected, disr_measure measure,
                    double shifts[DISR_DRAWS])
{
    const double *size = draws->mean, chance = isnan(expected->chance) ? 1 : expected->chance;
    size_t low = 0;
    while (low + 2 < DISR_DRAW_RATES && (size[low + 1] < expected->size || size[low] == 0)) {
        low++;
    }
    const double share =
        fmin(1, fmax(0, (expected->size - size[low]) / (size[low + 1] - size[low])));
    const double by_size = measure == DISR_MEASURE_MEAN ? chance : measure == DISR_MEASURE_SIZE;
    const double by_chance =
        measure == DISR_MEASURE_MEAN ? expected->size : measure == DISR_MEASURE_CHANCE;
    for (size_t set = 0; set < DISR_DRAWS; set++) {
        const double *at = draws->shifts + set * DISR_DRAW_VALUES + low;
        const double below = by_size * at[0] + by_chance * at[DISR_DRAW_RATES];
        const double above = by_size * at[1] + by_chance * at[DISR_DRAW_RATES + 1];
        shifts[set] = expected->size > 0 ? below + share * (above - below) : 0;
    }
}

/* A theory's allowance has that room already. */
disr_expectation disr_allow_for_wiring(const disr_evidence *evidence, const disr_sample *sample,
                                       disr_expectation expected)
{
    if (evidence->options.against == DISR_AGAINST_SIMULATION &&
        evidence->distribution->graph != NULL) {
        double shifts[DISR_DRAWS];
        look_up(sample->draws, &expected, DISR_MEASURE_SIZE, shifts);
        const double error = DISR_WIRING_SHARE * sqrt(disr_dot(DISR_DRAWS, shifts, shifts));
        expected.size_error = hypot(expected.size_error, error);
        expected.mean_error = hypot(expected.mean_error, error);
    }
    return expected;
}

/* The most that |â|² is granted. â has the covariance H = I - (I + S'S)⁻¹. */
static double furthest_draw(const double *factor)
{
    double trace = 0, squares = 0;
    for (size_t set = 0; set < DISR_DRAWS; set++) {
        double column[DISR_DRAWS] = {0};
        column[set] = 1;
        disr_cholesky_solve(DISR_DRAWS, factor, column);
        column[set] -= 1;
        trace -= column[set];
        squares += disr_dot(DISR_DRAWS, column, column);
    }
    return trace > 1e-9 ? disr_distance_at(RARE_DRAW, trace, 2 * squares) : 0;
}

disr_draw_fit disr_fit_draw(const disr_draws *draws, size_t count, const disr_finding *findings,
                            disr_expectation *expected)
{
    double normal[DISR_DRAWS * DISR_DRAWS] = {0}, a[DISR_DRAWS] = {0}, shifts[DISR_DRAWS];
    for (size_t set = 0; set < DISR_DRAWS; set++) {
        normal[set * DISR_DRAWS + set] = 1;
    }
    for (size_t i = 0; i < count; i++) {
        for (size_t k = 0; k < findings[i].tests; k++) {
            const disr_test *test = &findings[i].test[k];
            look_up(draws, &expected[i], test->measure, shifts);
            for (size_t row = 0; row < DISR_DRAWS; row++) {
                const double weight = shifts[row] / test->error;
                a[row] += weight * findings[i].residual[k];
                for (size_t column = 0; column < DISR_DRAWS; column++) {
                    normal[row * DISR_DRAWS + column] += weight * shifts[column] / test->error;
                }
            }
        }
    }
    disr_draw_fit fit = {0};
    if (!disr_cholesky(DISR_DRAWS, normal)) {
        return fit;
    }
    disr_cholesky_solve(DISR_DRAWS, normal, a);
    const double wanted = disr_dot(DISR_DRAWS, a, a);
    fit.chi_square = fmin(wanted, furthest_draw(normal));
    const double granted = fit.chi_square > 0 ? sqrt(fit.chi_square / wanted) : 0;
    for (size_t set = 0; set < DISR_DRAWS; set++) {
        fit.log_determinant += 2 * log(normal[set * DISR_DRAWS + set]);
    }
    for (disr_expectation *point = expected; point < expected + count; point++) {
        double moves[DISR_MEASURE_MEAN + 1];
        for (disr_measure measure = 0; measure <= DISR_MEASURE_MEAN; measure++) {
            look_up(draws, point, measure, shifts);
            moves[measure] = granted * disr_dot(DISR_DRAWS, shifts, a);
        }
        point->size = fmax(0, point->size + moves[DISR_MEASURE_SIZE]);
        point->chance += fmax(-point->chance, fmin(1 - point->chance, moves[DISR_MEASURE_CHANCE]));
        point->mean += moves[DISR_MEASURE_MEAN];
    }
    return fit;
}
