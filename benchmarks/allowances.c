/* Fits the factors of compare's allowances for finite size to right simulations, and prints
 * Markdown. Each factor in turn is lowered until a point exceeds its allowance by more than chance,
 * while the others keep their values. */
#include "analysis/compare/allowance.h"
#include "base/error.h"

#include <disr/disr.h>
#include <math.h>
#include <stdio.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const char *const LAYERS[][2] = {
    {"poisson:10", "poisson:10"},
    {"poisson:4", "poisson:3"},
    {"poisson:1.5", "poisson:1.5"},
    {"regular:4", "regular:2"},
    {"powerlaw:alpha=2.3,mean=10", "powerlaw:alpha=3,mean=10"},
    {"powerlaw:alpha=2.5,kmin=2", "poisson:4"},
};
static const double USERS[] = {1000, 3000, 10000, 30000};
static const double RHO[] = {0, 0.3};
static const double OVER_THRESHOLD[] = {0.4, 0.7, 1.25, 1.5, 2, 3, 5};

enum {
    RUNS = 4000,
    BISECTIONS = 20,
    MAX_POINTS = 2 * COUNT(LAYERS) * COUNT(USERS) * COUNT(RHO) * COUNT(OVER_THRESHOLD)
};

/* A difference counts as far as it exceeds this many standard errors. */
static const double STANDARD_ERRORS = 3;

typedef struct {
    disr_finite_network network;
    disr_expectation expected;
    disr_simulation_summary seen;
} point;

typedef struct {
    size_t count;
    point points[MAX_POINTS];
} sample;

static disr_status add_point(sample *all, const disr_distribution *known, const disr_model *model,
                             const disr_simulation_summary *seen, double beta, disr_error *error)
{
    const disr_compare_options options = DISR_COMPARE_OPTIONS_INIT;
    point *added = &all->points[all->count];
    *added = (point){.expected.beta = beta, .seen = *seen};
    DISR_TRY(disr_expect(known, model, &options, (double)seen->users, 1, &added->expected, error));
    disr_solver *solver = NULL;
    DISR_TRY(disr_solver_new(known, model, &solver, error));
    const disr_status status = disr_survey(solver, (double)seen->users, &added->network, error);
    disr_solver_free(solver);
    all->count += !added->expected.is_near_threshold;
    return status;
}

/* `known` has the graph's own degrees, and then the formula that it was drawn from. */
static disr_status add_curve(sample *all, const disr_graph *graph,
                             disr_distribution *const known[2], double rho, disr_error *error)
{
    disr_model model = DISR_MODEL_INIT;
    model.theory = DISR_THEORY_EXACT;
    model.rho = rho;
    model.delta = 2;
    disr_solver *solver = NULL;
    double beta_c = 0;
    DISR_TRY(disr_solver_new(known[0], &model, &solver, error));
    disr_status status = disr_solver_threshold(solver, DISR_METHOD_REDUCED, &beta_c, error);
    disr_solver_free(solver);
    for (size_t i = 0; i < COUNT(OVER_THRESHOLD) && status == DISR_OK; i++) {
        const double beta = OVER_THRESHOLD[i] * beta_c;
        if (beta > disr_model_largest_beta(&model)) {
            break;
        }
        disr_simulation *runs = NULL;
        status = disr_simulate(graph, &model, beta, RUNS, all->count + 1, &runs, error);
        for (size_t way = 0; way < 2 && status == DISR_OK; way++) {
            status =
                add_point(all, known[way], &model, disr_simulation_describe(runs), beta, error);
        }
        disr_simulation_free(runs);
    }
    return status;
}

static disr_status add_network(sample *all, const char *const specs[2], double users,
                               disr_error *error)
{
    disr_layer *layers[2] = {NULL, NULL};
    disr_distribution *known[2] = {NULL, NULL};
    disr_graph *graph = NULL;
    const int fails = disr_layer_parse(specs[0], NULL, &layers[0], error) ||
                      disr_layer_parse(specs[1], NULL, &layers[1], error) ||
                      disr_distribution_from_layers(layers[0], layers[1], 0, &known[1], error) ||
                      disr_graph_draw(known[1], (size_t)users, all->count + 1, &graph, error) ||
                      disr_distribution_from_graph(graph, &known[0], error);
    disr_status status = fails ? error->status : DISR_OK;
    for (size_t i = 0; i < COUNT(RHO) && status == DISR_OK; i++) {
        status = add_curve(all, graph, known, RHO[i], error);
    }
    for (size_t i = 0; i < 2; i++) {
        disr_layer_free(layers[i]);
        disr_distribution_free(known[i]);
    }
    disr_graph_free(graph);
    return status;
}

static int exceeds(double difference, double standard_error, double allowance)
{
    return difference - STANDARD_ERRORS * standard_error > allowance;
}

/* The size of an outbreak, its spread, its chance, and what the runs that die out add. */
static int is_outside(const disr_allowances *by, const point *one)
{
    disr_expectation want = one->expected;
    disr_allow(by, &one->network, 1, &want);
    const disr_simulation_summary *seen = &one->seen;
    const double p = seen->p_outbreak, outbreaks = p * RUNS;
    const double spread = seen->r_inf_se * sqrt(outbreaks);
    const int has_size = outbreaks >= DISR_RUNS_FOR_SPREAD;
    const double dead = seen->r_mean - (p > 0 ? p * seen->r_inf : 0);
    return (has_size &&
            exceeds(fabs(seen->r_inf - want.size), seen->r_inf_se, want.size_allowance)) ||
           (has_size && want.size > 0 &&
            exceeds(spread, spread / sqrt(2 * outbreaks), want.size_spread)) ||
           exceeds(fabs(p - want.chance),
                   sqrt(fmax(p * (1 - p), want.chance * (1 - want.chance)) / RUNS),
                   want.chance_allowance) ||
           exceeds(dead, 0, want.dead_allowance);
}

static size_t count_outside(const disr_allowances *by, const sample *all)
{
    size_t outside = 0;
    for (size_t i = 0; i < all->count; i++) {
        outside += (size_t)is_outside(by, &all->points[i]);
    }
    return outside;
}

static void fit_factor(const sample *all, const char *name, disr_allowances *by, double *factor)
{
    const size_t outside = count_outside(by, all);
    const double in_use = *factor;
    *factor = 0;
    const size_t without = count_outside(by, all);
    double low = 0, high = without > outside ? in_use : 0;
    for (int i = 0; i < BISECTIONS; i++) {
        *factor = (low + high) / 2;
        *(count_outside(by, all) > outside ? &low : &high) = *factor;
    }
    *factor = in_use;
    printf("| `%s` | %g | %.2g | %zu |\n", name, in_use, high, without);
}

int main(void)
{
    static sample all;
    disr_error error;
    for (size_t i = 0; i < COUNT(LAYERS) * COUNT(USERS); i++) {
        if (add_network(&all, LAYERS[i / COUNT(USERS)], USERS[i % COUNT(USERS)], &error)) {
            (void)fprintf(stderr, "%s\n", error.message);
            return 1;
        }
    }
    disr_allowances by = disr_fitted_allowances;
    printf("\n## Allowances\n\n%zu of %zu points lie outside.\n\n", count_outside(&by, &all),
           all.count);
    printf(
        "| Factor | In use | Least that does as well | Points outside at 0 |\n|---|---|---|---|\n");
#define FIT(factor) fit_factor(&all, #factor, &by, &by.factor)
    FIT(dead_users);
    FIT(dead_near_threshold);
    FIT(subcritical_spreads);
    FIT(most_subcritical_chance);
    FIT(threshold_shift);
    FIT(size_near_threshold);
    FIT(size_by_heterogeneity);
    FIT(size_by_fringe);
    FIT(size_users);
    FIT(size_by_hubs);
    FIT(chance_near_threshold);
    FIT(chance_users);
    FIT(spread);
    FIT(least_scatter);
    FIT(most_formula_spreads);
    return 0;
}
