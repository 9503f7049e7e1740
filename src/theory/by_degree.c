#include "theory/by_degree.h"

#include "base/error.h"
#include "theory/ages.h"

static double chance_reached(double seed_fraction, const double passed[2], double k_a, double k_b)
{
    const double informed =
        -expm1(k_a * disr_log_complement(passed[0]) + k_b * disr_log_complement(passed[1]));
    return seed_fraction + (1 - seed_fraction) * fmax(0, informed);
}

/* Those of the users without links in layer x who are reached, where nobody is blocked. */
static double reached_outside(const disr_distribution *distribution, int x, double seed_fraction,
                              const double passed[2])
{
    double reached = 0;
    for (size_t i = 0; i < distribution->layer[!x]->count; i++) {
        uint32_t k[2] = {0, 0};
        double P = 0;
        k[!x] = (uint32_t)distribution->layer[!x]->degree[i];
        const size_t index = disr_distribution_find(distribution, k[0], k[1]);
        if (index != SIZE_MAX) {
            (void)disr_distribution_class(distribution, index, &k[0], &k[1], &P, NULL);
        }
        reached += P * chance_reached(seed_fraction, passed, k[0], k[1]);
    }
    return reached;
}

void disr_reached_in_layers(const disr_blocking *blocking, const disr_grid *grid,
                            double seed_fraction, const double passed[2], double in_layer[2])
{
    double all = in_layer[0] = in_layer[1] = 0;
    for (size_t a = 0; grid != NULL && a < grid->terms.degrees[0]; a++) {
        const disr_polynomial *terms = &grid->terms;
        for (size_t i = terms->row_start[a]; i < terms->row_start[a + 1]; i++) {
            const double k_a = terms->degree[0][a], k_b = terms->degree[1][terms->column[i]];
            const double reached =
                terms->weight[i] * chance_reached(seed_fraction, passed, k_a, k_b);
            all += reached;
            in_layer[0] += k_a > 0 ? reached : 0;
            in_layer[1] += k_b > 0 ? reached : 0;
        }
    }
    /* On the grid the banned have degree 0, yet they count as users of that layer. */
    if (blocking->in != DISR_BLOCK_IN_BOTH) {
        const int x = disr_banned_layer(blocking->in);
        in_layer[x] = all - reached_outside(blocking->distribution, x, seed_fraction, passed);
    }
}

/* The solvers bound the error of ⟨k_x⟩ θ_x, and a class magnifies that of θ_x up to k_x times. */
disr_model disr_model_for_classes(const disr_solver *solver)
{
    const disr_distribution_summary *degrees = &solver->blocking.distribution->summary;
    double share = 1;
    for (int x = 0; x < 2; x++) {
        share = degrees->max[x] > 0 ? fmin(share, degrees->mean[x] / degrees->max[x]) : share;
    }
    disr_model model = solver->model;
    model.tolerance = fmax(DISR_MIN_TOLERANCE, share * model.tolerance);
    return model;
}

disr_banned_class disr_class_after_ban(const disr_solver *solver, uint32_t k_a, uint32_t k_b)
{
    const disr_block_in in = solver->model.block_in;
    return (disr_banned_class){in != DISR_BLOCK_IN_BOTH ? disr_solver_blocked(solver, k_a, k_b) : 0,
                               in == DISR_BLOCK_IN_A ? 0 : k_a, in == DISR_BLOCK_IN_B ? 0 : k_b};
}

disr_status disr_class_risk(disr_solver *solver, double beta, const disr_risk *risk,
                            disr_error *error)
{
    const disr_distribution *distribution = solver->blocking.distribution;
    const disr_model model = disr_model_for_classes(solver);
    double r_inf = 0, passed[2] = {0, 0};
    DISR_TRY(disr_solver_solve(
        solver, (disr_curve){1, &beta, &r_inf, .model = &model, .passed = &passed}, error));
    if (r_inf == 0 && disr_removed_share(&model) < 1) {
        DISR_NOTE_TO(&model,
                     "one seed starts no outbreak at beta = %g, so every risk is 0; give "
                     "⟦--seed-fraction⟧ to rank the classes",
                     beta);
    }
    for (size_t i = 0; i < distribution->summary.classes; i++) {
        uint32_t k_a = 0, k_b = 0;
        DISR_TRY(disr_distribution_class(distribution, i, &k_a, &k_b, &(double){0}, error));
        const double b = disr_blocking_survival(&solver->blocking, k_a, k_b);
        if (risk->p_blocked != NULL) {
            risk->p_blocked[i] = 1 - b;
        }
        if (risk->p_reached != NULL) {
            const disr_banned_class banned = disr_class_after_ban(solver, k_a, k_b);
            risk->p_reached[i] =
                b * chance_reached(model.seed_fraction, passed, k_a, k_b) +
                banned.share * chance_reached(model.seed_fraction, passed, banned.k_a, banned.k_b);
        }
        if (risk->p_outbreak != NULL) {
            risk->p_outbreak[i] = NAN;
        }
    }
    return DISR_OK;
}
