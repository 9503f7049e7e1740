#include "study/map_table.h"

#include "base/interpolate.h"
#include "base/memory.h"
#include "study/cases.h"
#include "study/layers.h"
#include "study/scores.h"
#include "study/transition.h"
#include "theory/model.h"

#include <stdlib.h>

/* β_c jumps to infinity where λ_c passes its largest value, which a polynomial may do unseen. */
static const double SURELY_POSSIBLE = 0.99;

disr_status disr_map_init(disr_map_table *self, const disr_study *study, disr_map_quantity quantity,
                          size_t first, size_t count, disr_error *error)
{
    const bool has_sizes = quantity == DISR_MAP_SIZES;
    *self = (disr_map_table){study, quantity, first, count,
                             .rates = has_sizes ? disr_rates(study)->count : 1};
    const size_t points = count * self->rates;
    self->values[0] = disr_allocate(points, (1U + has_sizes) * sizeof(double));
    self->side = has_sizes ? disr_allocate(points, sizeof *self->side) : NULL;
    DISR_CHECK_MEMORY(self->values[0] && (self->side || !has_sizes), error);
    self->values[1] = has_sizes ? self->values[0] + points : NULL;
    for (size_t i = 0; i < points; i++) {
        self->values[0][i] = NAN;
    }
    return DISR_OK;
}

void disr_map_release(disr_map_table *self)
{
    free(self->values[0]);
    free(self->side);
}

bool disr_map_lacks(const disr_map_table *self, size_t index, size_t count, size_t step)
{
    for (const size_t end = index + count; index < end; index += step) {
        for (size_t rate = 0; rate < self->rates; rate++) {
            if (isnan(self->values[0][disr_map_point(self, index, rate)])) {
                return true;
            }
        }
    }
    return false;
}

static disr_model model_of(const disr_map_table *self, size_t index)
{
    disr_result_row unused;
    disr_model model = disr_select_case(self->study, index, &unused);
    if (self->quantity == DISR_MAP_UNBLOCKED) {
        disr_unblock(&model);
    }
    return model;
}

void disr_map_take_sides(disr_map_table *self, const disr_map_table *thresholds, double uncertainty)
{
    for (size_t index = self->first; index < self->first + self->count; index++) {
        const disr_model model = model_of(self, index);
        const double log_beta_c = thresholds->values[0][disr_map_point(thresholds, index, 0)];
        const double low = exp(log_beta_c - uncertainty), high = exp(log_beta_c + uncertainty);
        for (size_t rate = 0; rate < self->rates; rate++) {
            const size_t point = disr_map_point(self, index, rate);
            const double beta = disr_beta_at(self->study, rate, &model);
            self->side[point] = beta < low    ? DISR_BELOW_THRESHOLD
                                : beta > high ? DISR_ABOVE_THRESHOLD
                                              : DISR_NEAR_THRESHOLD;
            if (beta < low && disr_from_one_seed(&model)) {
                self->values[0][point] = self->values[1][point] = 0;
            }
        }
    }
}

static disr_status solve_sizes(const disr_map_table *self, const disr_distribution *joint,
                               disr_model *model, double point_tolerance, size_t point,
                               size_t count, disr_error *error)
{
    double *beta = disr_allocate(count, 5 * sizeof *beta);
    DISR_CHECK_MEMORY(beta, error);
    double *r_inf = beta + count, *p_outbreak = beta + 2 * count;
    size_t unknown = 0;
    for (size_t i = point; i < point + count; i++) {
        beta[unknown] = disr_beta_at(self->study, i % self->rates, model);
        unknown += isnan(self->values[0][i]) ? 1U : 0U;
    }
    if (unknown < DISR_LEAST_INTERPOLATED) {
        model->tolerance = point_tolerance;
    }
    const bool has_chance = disr_gives_chance(model);
    disr_solver *solver;
    disr_status status = disr_solver_new(joint, model, &solver, error);
    if (status == DISR_OK) {
        status = has_chance ? disr_solver_outbreaks(solver, unknown, beta, r_inf, p_outbreak,
                                                    beta + 3 * count, beta + 4 * count, error)
                            : disr_solver_curve(solver, unknown, beta, r_inf, error);
    }
    disr_solver_free(solver);
    for (size_t i = point, taken = 0; i < point + count && status == DISR_OK; i++) {
        if (isnan(self->values[0][i])) {
            self->values[1][i] = has_chance ? p_outbreak[taken] : 1;
            self->values[0][i] = r_inf[taken++];
        }
    }
    free(beta);
    return status;
}

static disr_status solve_threshold(const disr_distribution *joint, const disr_model *model,
                                   double *log_beta_c, disr_error *error)
{
    double beta_c = 0;
    DISR_TRY(disr_threshold_of(joint, model, &beta_c, error));
    *log_beta_c = log(beta_c);
    return DISR_OK;
}

disr_status disr_map_solve(const disr_map_table *self, size_t index, size_t rate, size_t count,
                           const disr_means *means, disr_error *error)
{
    const size_t point = disr_map_point(self, index, rate);
    disr_case_network network = disr_borrow_network(&means->network);
    disr_progress progress = means->progress;
    disr_model model = model_of(self, index);
    model.threads = means->threads;
    disr_model_report_to(&model, &progress);
    disr_attach_scores(&network, &model);
    disr_status status = disr_select_network(self->study, index, &network, error);
    if (status == DISR_OK) {
        status = self->quantity == DISR_MAP_SIZES
                     ? solve_sizes(self, network.joint, &model, means->point_tolerance, point,
                                   count, error)
                     : solve_threshold(network.joint, &model, &self->values[0][point], error);
    }
    disr_release_network(&network);
    return status;
}

void disr_map_offer(const disr_map_table *self, size_t index, size_t rate, const double values[2])
{
    const size_t point = disr_map_point(self, index, rate);
    if (self->quantity == DISR_MAP_SIZES) {
        self->values[0][point] = values[0];
        self->values[1][point] = values[1];
        return;
    }
    const disr_model model = model_of(self, index);
    if (exp(values[0]) < SURELY_POSSIBLE * disr_model_largest_beta(&model)) {
        self->values[0][point] = values[0];
    }
}
