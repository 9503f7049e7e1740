#include "analysis/compare/allowance.h"

#include "analysis/finite_runs.h"
#include "base/error.h"
#include "network/evaluator.h"

#include <float.h>
#include <math.h>

const disr_allowances disr_fitted_allowances = {
    .dead_users = 12,
    .dead_near_threshold = 6,
    .subcritical_spreads = 3,
    .most_subcritical_chance = 0.15,
    .threshold_shift = 0.15,
    .size_near_threshold = 3,
    .size_by_heterogeneity = 0.3,
    .size_by_fringe = 1.2,
    .size_users = 2,
    .size_by_hubs = 0.2,
    .chance_near_threshold = 8,
    .chance_users = 5,
    .spread = 1.3,
    .least_scatter = 0.3,
    .most_formula_spreads = 2,
};

disr_status disr_survey(disr_solver *solver, double users, disr_finite_network *network,
                        disr_error *error)
{
    const disr_grid *grid = NULL;
    DISR_TRY(disr_solver_grid(solver, DISR_GRID_FOR_SIZES, &grid, error));
    const disr_polynomial *terms = &grid->terms;
    double squares = DBL_MIN, fourths = 0;
    for (size_t a = 0; a < terms->degrees[0]; a++) {
        for (size_t i = terms->row_start[a]; i < terms->row_start[a + 1]; i++) {
            const double degree = terms->degree[0][a] + terms->degree[1][terms->column[i]];
            squares += terms->weight[i] * pow(degree, 2);
            fourths += terms->weight[i] * pow(degree, 4);
        }
    }
    disr_evaluator evaluator = {.grid = grid};
    DISR_TRY(disr_evaluator_reserve(&evaluator, 1, error));
    const disr_distribution *distribution = solver->blocking.distribution;
    for (int x = 0; x < 2; x++) {
        evaluator.points.one_minus_z[x][0] = grid->u[x];
    }
    disr_evaluate(&evaluator, 1);
    double fringe = evaluator.points.value[DISR_G_0][0];
    for (int x = 0; x < 2; x++) {
        fringe += grid->u[x] * distribution->summary.mean[x] * evaluator.points.value[x][0];
    }
    disr_evaluator_release(&evaluator);

    *network =
        (disr_finite_network){.users = users,
                              .unblocked = 1 - disr_removed_share(&solver->model),
                              .hub_degree = grid->hub_degree,
                              .heterogeneity = fmax(1, grid->hub_degree * grid->links / squares),
                              .scatter = sqrt(fmax(0, fourths / squares / squares - 1)),
                              .fringe = fmax(0, fringe),
                              .has_own_degrees = distribution->graph != NULL ||
                                                 disr_has_whole_counts(distribution, users)};
    return DISR_OK;
}

/* How far a share moves with the degrees that were drawn from a formula. `slope` is by ln β. */
static double allow_for_formula(const disr_allowances *by, const disr_finite_network *network,
                                double share, double whole, double slope)
{
    const double spread = hypot(slope * hypot(network->scatter, by->least_scatter),
                                sqrt(fmax(0, share * (1 - share / whole))));
    const double spreads = fmin(by->most_formula_spreads, 1 + network->scatter / 2);
    return network->has_own_degrees ? 0 : spreads * spread / sqrt(network->users);
}

void disr_allow(const disr_allowances *by, const disr_finite_network *network, double seeds,
                disr_expectation *point)
{
    const double users = network->users, root = sqrt(users), distance = point->distance;
    const double size = point->size, chance = isnan(point->chance) ? size : point->chance;
    const double slope = point->size_slope, chance_slope = point->chance_slope;

    /* A run that dies reaches about 1/distance users, and by Markov's inequality few pass √N. */
    const double dead = fmin(root, by->dead_users + by->dead_near_threshold / distance);
    point->dead_allowance = seeds * (1 - chance) * dead / users;
    if (size == 0) {
        point->size_spread = sqrt(network->heterogeneity) / root;
        point->size_allowance = by->subcritical_spreads * point->size_spread;
        point->chance_allowance = fmin(by->most_subcritical_chance, dead / root);
        return;
    }

    /* Outbreaks stand clear of chance where this is large. It is about N distance³. */
    const double clearance = users * size * distance * (chance > 0 ? fmin(1, chance) : distance);
    const double wiring = by->size_by_heterogeneity * (network->heterogeneity - 1) +
                          by->size_by_fringe * sqrt(network->fringe);
    point->size_allowance =
        by->size_near_threshold * slope / clearance +
        (by->threshold_shift * slope + size * wiring) / root +
        (by->size_users + by->size_by_hubs * network->hub_degree * size) / users +
        allow_for_formula(by, network, size, network->unblocked, slope) +
        (chance == 0 ? size / seeds : 0);
    point->chance_allowance = by->chance_near_threshold * chance / clearance +
                              by->threshold_shift * chance_slope / root + by->chance_users / users +
                              allow_for_formula(by, network, chance, 1, chance_slope);
    point->size_spread =
        by->spread * (slope / sqrt(size) + sqrt(fmax(0, size * (1 - size / network->unblocked)))) /
        root;
}
