#include "analysis/compare/reference.h"

#include "analysis/compare/allowance.h"
#include "analysis/finite_runs.h"
#include "base/error.h"
#include "base/memory.h"
#include "simulate/statistics.h"

#include <disr/simulate.h>
#include <math.h>
#include <stdlib.h>

/* Nothing is judged where |ln(β/β_c)| < WINDOW N^(-1/3), but against the size that is reached at
 * CEILING times that distance, plus so many spreads of a run. */
static const double WINDOW = 3;
static const double CEILING = 3;
static const double CEILING_SPREADS = 4;

/* Beyond this |ln(β/β_c)|, the threshold no longer matters. */
static const double FARTHEST = 3;

/* The step in ln β for the slopes. */
static const double SLOPE_STEP = 0.02;

/* The arrays of the calls on a solver: each point, each a step lower, and the ceiling's. */
enum {
    BETA,
    SIZE,
    CHANCE,
    SEEDED_CHANCE, /* these two need a theory that has seeded outbreaks */
    SEEDED_MEAN,
    UNSEEDED,
    ARRAYS
};

static disr_status solve(disr_solver *solver, size_t count, double *const array[ARRAYS],
                         disr_error *error)
{
    const disr_theory_summary *theory = &solver->type->summary;
    const bool has_seeds = solver->model.seed_fraction > 0;
    disr_curve curve = {count, array[BETA], array[SIZE], .model = &solver->model};
    if (has_seeds && theory->has_seeded_outbreaks) {
        curve.p_outbreak = array[SEEDED_CHANCE];
        curve.r_mean = array[SEEDED_MEAN];
    }
    DISR_TRY(has_seeds || !theory->has_outbreaks ? disr_solver_solve(solver, curve, error)
                                                 : DISR_OK);
    if (!theory->has_outbreaks) {
        for (size_t i = 0; i < count; i++) {
            array[CHANCE][i] = NAN;
        }
        return DISR_OK;
    }
    disr_model one_seed = solver->model;
    one_seed.seed_fraction = 0;
    curve = (disr_curve){count, array[BETA], array[has_seeds ? UNSEEDED : SIZE], array[CHANCE],
                         .model = &one_seed};
    return disr_solver_solve(solver, curve, error);
}

/* The theory seeds each user by chance. A whole number of seeds all die out less often, which
 * matters where they are few. */
static void take_seeded_mean(const disr_solver *solver, double seeds, double p_outbreak,
                             double r_mean, disr_expectation *point)
{
    point->mean = r_mean;
    if (solver->named.sources != NULL) {
        point->chance = p_outbreak > 0 ? p_outbreak : 1;
    } else if (seeds < DISR_FEW_SEEDS && point->chance < 1 && p_outbreak < 1) {
        const double lasting = fmin(point->size, (point->size - r_mean) / (1 - p_outbreak));
        point->mean += (point->chance - p_outbreak) * lasting;
    }
}

static disr_status expect_by_theory(disr_solver *solver, disr_finite_network network, size_t count,
                                    double *const array[ARRAYS], disr_expectation *points,
                                    disr_error *error)
{
    const disr_model *model = &solver->model;
    const double users = network.users;
    double beta_c = 0;
    DISR_TRY(disr_solver_threshold(solver, DISR_METHOD_REDUCED, &beta_c, error));
    const double window =
        WINDOW / cbrt(users) + (network.has_own_degrees ? 0 : network.scatter / sqrt(users));
    for (size_t i = 0; i < count; i++) {
        array[BETA][i] = points[i].is_possible ? points[i].beta : 0;
        array[BETA][count + i] = array[BETA][i] * exp(-SLOPE_STEP);
    }
    array[BETA][2 * count] =
        isfinite(beta_c) ? fmin(beta_c * exp(CEILING * window), disr_model_largest_beta(model)) : 0;
    DISR_TRY(solve(solver, 2 * count + 1, array, error));

    const double seeds = disr_seed_count(model->seed_fraction, network.unblocked * users);
    for (size_t i = 0; i < count; i++) {
        disr_expectation *point = &points[i];
        point->distance = fmin(FARTHEST, fabs(log(point->beta / beta_c)));
        point->size_slope = fabs(array[SIZE][i] - array[SIZE][count + i]) / SLOPE_STEP;
        point->chance_slope = fmax(0, array[CHANCE][i] - array[CHANCE][count + i]) / SLOPE_STEP;
        point->is_near_threshold = point->distance < window;
        point->ceiling =
            array[SIZE][2 * count] + CEILING_SPREADS * sqrt(network.heterogeneity / users);
        point->size = array[SIZE][i];
        point->chance = array[CHANCE][i];
        point->runs = INFINITY;
        disr_allow(&disr_fitted_allowances, &network, seeds, point);
        point->size_allowance += model->tolerance;
        if (model->seed_fraction > 0 && !isnan(point->chance)) {
            /* A few seeds may all die out. Below the threshold, R(∞) is the mean already. */
            const double all_die = point->chance > 0 ? pow(1 - point->chance, seeds) : 0;
            point->chance_allowance *= all_die > 0 ? seeds * all_die / (1 - point->chance) : 0;
            point->dead_allowance *= all_die;
            point->chance = 1 - all_die;
        }
        point->mean = point->size * (isnan(point->chance) ? 1 : point->chance);
        if (solver->type->summary.has_seeded_outbreaks && model->seed_fraction > 0) {
            take_seeded_mean(solver, seeds, array[SEEDED_CHANCE][i], array[SEEDED_MEAN][i], point);
        }
    }
    return DISR_OK;
}

disr_status disr_reference_solver(const disr_distribution *distribution, const disr_model *model,
                                  disr_solver **solver, disr_error *error)
{
    DISR_TRY(disr_solver_new(distribution, model, solver, error));
    (*solver)->has_advised = !(*solver)->type->summary.has_links;
    return DISR_OK;
}

static disr_status ask_theory(const disr_distribution *distribution, const disr_model *model,
                              double users, int is_redrawn, size_t count, disr_expectation *points,
                              disr_error *error)
{
    double *storage = disr_allocate(2 * count + 1, ARRAYS * sizeof *storage);
    DISR_CHECK_MEMORY(storage, error);
    double *array[ARRAYS];
    for (size_t i = 0; i < ARRAYS; i++) {
        array[i] = storage + i * (2 * count + 1);
    }
    disr_solver *solver = NULL;
    disr_model pointwise = *model; /* slopes are taken from neighbouring values */
    pointwise.interpolate = 0;
    disr_status status = disr_reference_solver(distribution, &pointwise, &solver, error);
    disr_finite_network network;
    status = status == DISR_OK ? disr_survey(solver, users, &network, error) : status;
    if (status == DISR_OK) {
        network.has_own_degrees &= !is_redrawn;
        status = expect_by_theory(solver, network, count, array, points, error);
    }
    disr_solver_free(solver);
    free(storage);
    return status;
}

/* On the user's own graph nothing is left to allow for. A drawn graph differs from the user's, as
 * each differs from the theory: then the point holds the theory's allowances already. */
static disr_status simulate_point(const disr_graph *graph, const disr_model *model,
                                  const disr_compare_options *options, disr_expectation *point,
                                  disr_error *error)
{
    disr_simulation *simulation = NULL;
    DISR_TRY(
        disr_simulate(graph, model, point->beta, options->runs, options->seed, &simulation, error));
    const disr_simulation_summary seen = *disr_simulation_describe(simulation);
    disr_simulation_free(simulation);
    point->runs = (double)seen.runs;
    point->chance = isnan(seen.p_outbreak) ? 1 : seen.p_outbreak;
    point->size = isnan(seen.r_inf) ? 0 : seen.r_inf;
    const double outbreaks = point->chance * point->runs;
    const double rough = fmax(point->size, 2 * disr_largest_dead_run((double)seen.users));
    point->size_spread =
        outbreaks >= DISR_RUNS_FOR_SPREAD ? seen.r_inf_se * sqrt(outbreaks) : rough;
    point->size_error = point->size_spread / sqrt(fmax(1, outbreaks));
    point->mean = seen.r_mean;
    point->mean_error = seen.r_mean_se;
    point->size_allowance *= M_SQRT2;
    point->chance_allowance *= M_SQRT2;
    return DISR_OK;
}

static disr_status ask_simulation(const disr_distribution *distribution, const disr_model *model,
                                  const disr_compare_options *options, double users, size_t count,
                                  disr_expectation *points, disr_error *error)
{
    disr_graph *drawn = NULL;
    disr_model part = *model;
    if (distribution->graph == NULL) {
        part.theory = DISR_THEORY_EXACT;
        part.progress = NULL;
        DISR_TRY(ask_theory(distribution, &part, users, 1, count, points, error));
        DISR_TRY(disr_graph_draw(distribution, (size_t)fmin(users, 2.0 * DISR_MAX_USERS),
                                 options->seed, &drawn, error));
    }
    const disr_progress whole = disr_model_progress(model);
    disr_status status = DISR_OK;
    for (size_t i = 0; i < count && status == DISR_OK; i++) {
        disr_progress step = disr_progress_step(&whole, i, count);
        disr_model_report_to(&part, &step);
        if (points[i].is_possible) {
            status = simulate_point(drawn != NULL ? drawn : distribution->graph, &part, options,
                                    &points[i], error);
        }
    }
    disr_graph_free(drawn);
    return status;
}

disr_status disr_expect(const disr_distribution *distribution, const disr_model *model,
                        const disr_compare_options *options, double users, size_t count,
                        disr_expectation *points, disr_error *error)
{
    for (size_t i = 0; i < count; i++) {
        points[i] = (disr_expectation){
            .beta = points[i].beta,
            .is_possible = disr_model_check_beta(model, points[i].beta, NULL) == DISR_OK};
    }
    DISR_TRY(options->against == DISR_AGAINST_SIMULATION
                 ? ask_simulation(distribution, model, options, users, count, points, error)
                 : ask_theory(distribution, model, users, 0, count, points, error));
    for (size_t i = 0; i < count && !isnan(options->allow); i++) {
        disr_expectation *point = &points[i];
        point->dead_allowance = point->size > 0 ? 0 : options->allow;
        point->size_allowance =
            options->allow + (point->size == 0 ? point->size_allowance : model->tolerance);
        point->chance_allowance = point->size > 0
                                      ? options->allow / point->size
                                      : point->chance_allowance + options->allow * sqrt(users);
    }
    return DISR_OK;
}
