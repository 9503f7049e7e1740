#include "theory/exact/history.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/exact/branching.h"
#include "theory/exact/kernels.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* e^-FORGOTTEN is nothing beside any tolerance. */
static const double FORGOTTEN = 36;

/* A hub of degree k is still ignorant with chance about e^(-k (1 - θ)), and so is too rare to count
 * once k (1 - θ) is above this. */
static const double LAST_HUBS = 8;

_Static_assert((int)DISR_NODES % (int)DISR_MAX_LANES == 0, "the kernels take a piece as padded");

/* Each array has a value for each Gauss node. */
typedef struct disr_piece {
    size_t panel;
    double age; /* at its young end */
    double width;
    disr_basis basis;
    double g_to_d[DISR_NODES];               /* e^(-γ d), or g^d */
    double weight[DISR_G_COUNT][DISR_NODES]; /* of the rule, times λ e^(-(λ + f) d), or λ (h l)^d */
    double flux[2][DISR_NODES];              /* these three at the cohort's birth */
    double passed[2][DISR_NODES];
    double informed[2][DISR_NODES];
    double sum[DISR_G_COUNT];
} piece;

static void evaluate_at_birth(const disr_time_panel *panel, piece *part)
{
    for (int x = 0; x < 2; x++) {
        disr_series_values(panel->flux[x], &part->basis, part->flux[x]);
        disr_series_values(panel->passed[x], &part->basis, part->passed[x]);
        disr_series_values(panel->informed[x], &part->basis, part->informed[x]);
    }
}

/* The ages from `age` on, in a panel that started `edge` ago. */
static disr_status add_piece(disr_history *self, size_t panel, double edge, double age,
                             double width, disr_error *error)
{
    DISR_TRY(DISR_RESERVE(self->pieces, self->piece_capacity, self->piece_count + 1, error));
    piece *part = &self->pieces[self->piece_count++];
    part->panel = panel;
    part->age = age;
    part->width = width;

    double ages[DISR_NODES], positions[DISR_NODES];
    for (int i = 0; i < DISR_NODES; i++) {
        ages[i] = age + (self->whole_ages > 0 ? fmin(i + 1, width) : width * self->rules.gauss[i]);
        positions[i] = (edge - ages[i]) * (1 / self->panels[panel].width);
    }
    disr_basis_at(&part->basis, positions);
    if (panel + 1 < self->panel_count) {
        evaluate_at_birth(&self->panels[panel], part);
    }

    const disr_setting *setting = &self->setting;
    const disr_kernel_set kernels = self->evaluator.grid->kernels;
    double rule[DISR_NODES];
    for (int i = 0; i < DISR_NODES; i++) {
        rule[i] = self->whole_ages > 0 ? i < width : width * self->rules.weight[i];
        ages[i] -= setting->continuous ? 0 : 1;
    }
    if (!setting->continuous && self->whole_ages == 0) {
        disr_summation_weights(&self->rules, width, age == 0, panel == 0 && width == edge - age,
                               rule);
    }
    DISR_KERNEL(kernels, disr_decay)(DISR_NODES, self->gamma_hazard, ages, part->g_to_d);
    for (int g = 0; g < (self->for_course ? DISR_G_COUNT : 2); g++) {
        const double factor =
            (1 - setting->seed_fraction) * (g == DISR_G_0 ? 1 : disr_layer_lambda(setting, g));
        DISR_KERNEL(kernels, disr_decay)
        (DISR_NODES, self->lambda_hazard[g] + self->forget_hazard, ages, part->weight[g]);
        for (int i = 0; i < DISR_NODES; i++) {
            part->weight[g][i] *= factor * rule[i];
        }
    }
    return DISR_OK;
}

/* The width of the first piece: the time in which the largest hubs that are left get stifled. */
static double finest_width(const disr_history *self, double position)
{
    const disr_time_panel *panel = &self->panels[self->panel_count - 1];
    const disr_grid *grid = self->evaluator.grid;
    double stiflers = 0;
    for (int x = 0; x < 2; x++) {
        const double passed = fabs(disr_series_value(panel->passed[x], position));
        const double informed = fabs(disr_series_value(panel->informed[x], position));
        stiflers = fmax(stiflers, fmin(1, informed) * fmin(grid->max_degree, LAST_HUBS / passed));
    }
    return 2 * self->grading /
           (disr_fastest_rate(grid, &self->setting) + self->setting.gamma * stiflers);
}

static disr_status cut_ages(disr_history *self, double position, disr_error *error)
{
    const disr_setting *setting = &self->setting;
    const double finest = finest_width(self, position);
    self->finest = fmin(self->finest, finest);
    const double horizon =
        FORGOTTEN / (self->for_course ? setting->gamma + setting->forget : disr_mu(setting));
    double edge = 0;
    for (size_t panel = self->panel_count; panel-- > self->oldest;) {
        const int is_newest = panel + 1 == self->panel_count;
        double age = edge;
        edge += self->panels[panel].width * (is_newest ? position : 1);
        /* The seeds' A needs the whole of the newest panel. */
        while (age < edge && (age < horizon || (is_newest && setting->seed_fraction > 0))) {
            const double width = fmax(finest, self->grading * age);
            const double end = edge - age <= 1.25 * width ? edge : age + width;
            DISR_TRY(add_piece(self, panel, edge, age, end - age, error));
            age = end;
        }
    }
    return DISR_OK;
}

/* Each node of a piece is one whole age. */
static disr_status list_ages(disr_history *self, double position, disr_error *error)
{
    double edge = 0, age = 0;
    for (size_t panel = self->panel_count; panel-- > 0 && age < self->whole_ages;) {
        edge += self->panels[panel].width * (panel + 1 == self->panel_count ? position : 1);
        const double last = fmin(floor(edge), self->whole_ages);
        while (age < last) {
            const double count = fmin(DISR_NODES, last - age);
            DISR_TRY(add_piece(self, panel, edge, age, count, error));
            age += count;
        }
    }
    return DISR_OK;
}

disr_status disr_history_cut_ages(disr_history *self, size_t count, const double *positions,
                                  disr_error *error)
{
    self->piece_count = 0;
    self->moment_count = count;
    for (size_t i = 0; i < count; i++) {
        self->moments[i].position = positions[i];
        self->moments[i].first = self->piece_count;
        DISR_TRY((self->whole_ages > 0 ? list_ages : cut_ages)(self, positions[i], error));
        self->moments[i].end = self->piece_count;
    }
    return disr_evaluator_reserve(&self->evaluator, (self->piece_count + 1) * DISR_NODES, error);
}

/* As disr_relax_in_steps, for a piece of whole ages. */
static void relax_age_by_age(double lambda, double count, double values[DISR_NODES], double *edge)
{
    for (int i = 0; i < DISR_NODES; i++) {
        const double source = values[i];
        values[i] = *edge;
        *edge += i < count ? source - lambda * *edge : 0;
    }
}

/* 1 - A(0, t) = Σ γ g^d (u - φ l^s) over the steps s before t, which whole ages span. The oldest
 * stands for all that are older. */
static double sum_one_minus_A0(const disr_history *self, const disr_moment *moment, int x)
{
    const disr_time_panel *newest = &self->panels[self->panel_count - 1];
    const double t = newest->start + moment->position * newest->width +
                     (self->setting.stifling == DISR_STIFLING_SAME_STEP);
    const double u = self->evaluator.grid->u[x];
    double sum = 0, older = 0;
    for (size_t index = moment->first; index < moment->end; index++) {
        const piece *part = &self->pieces[index];
        double steps[DISR_NODES], l_to_d[DISR_NODES];
        for (int i = 0; i < DISR_NODES; i++) {
            steps[i] = fmax(0, t - (part->age + i + 1));
        }
        DISR_KERNEL(self->evaluator.grid->kernels, disr_decay)
        (DISR_NODES, self->lambda_hazard[x], steps, l_to_d);
        for (int i = 0; i < part->width; i++) {
            older = part->g_to_d[i] * (u * (1 - l_to_d[i]) + l_to_d[i] * part->informed[x][i]);
            sum += self->setting.gamma * older;
        }
    }
    return sum + (1 - self->setting.gamma) * older;
}

/* 1 - A(a, t) = e^(-γ d) (1 - θ(a)) + N, where N(0) = 0 and, along the ages of one moment,
 * dN/dd = λ (u (1 - e^(-γ d)) - N) + γ e^(-γ d) (u - φ(t - d)).
 * In steps, N(d + 1) - N(d) is the same with g^d; same-step stifling adds the factors g and l.
 * The seeds' 1 - A follows from the N of the cohort that was born as the newest panel began. */
static void set_points(disr_history *self, disr_moment *moment, int x)
{
    const disr_time_panel *newest = &self->panels[self->panel_count - 1];
    const double lambda = disr_layer_lambda(&self->setting, x);
    const int same_step = self->setting.stifling == DISR_STIFLING_SAME_STEP;
    const double spared = same_step ? 1 - self->setting.gamma : 1;
    const double gamma = self->setting.gamma * (same_step ? 1 - lambda : 1);
    const double u = self->evaluator.grid->u[x];
    double edge = 0, at_panel_start = 0;
    for (size_t index = moment->first; index < moment->end; index++) {
        const piece *part = &self->pieces[index];
        double *one_minus_z = self->evaluator.points.one_minus_z[x] + index * DISR_NODES;
        double *dz = self->evaluator.points.dz[x] + index * DISR_NODES;
        double stifled[DISR_NODES];
        for (int i = 0; i < DISR_NODES; i++) {
            stifled[i] = lambda * u * (1 - spared * part->g_to_d[i]) +
                         gamma * part->g_to_d[i] * part->informed[x][i];
        }
        if (self->whole_ages > 0) {
            relax_age_by_age(lambda, part->width, stifled, &edge);
        } else {
            (self->setting.continuous ? disr_relax : disr_relax_in_steps)(
                &self->rules, self->lambda_hazard[x], part->width, stifled, &edge);
        }
        for (int i = 0; i < DISR_NODES; i++) {
            one_minus_z[i] = stifled[i] + part->g_to_d[i] * part->passed[x][i];
            dz[i] = part->g_to_d[i] * part->flux[x][i];
        }
        at_panel_start = part->panel + 1 == self->panel_count ? edge : at_panel_start;
    }
    moment->one_minus_A0[x] = 0;
    if (self->setting.seed_fraction > 0 && self->whole_ages > 0) {
        moment->one_minus_A0[x] = sum_one_minus_A0(self, moment, x);
    } else if (self->setting.seed_fraction > 0) {
        const double lost = -expm1(-self->gamma_hazard * moment->position * newest->width);
        moment->one_minus_A0[x] = (1 - lost) * newest->one_minus_A0[x] -
                                  expm1(-self->lambda_hazard[x] * newest->start) * u * lost +
                                  exp(-self->lambda_hazard[x] * newest->start) * at_panel_start;
    }
}

static inline double dot(const double *first, const double *second)
{
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int i = 0; i < DISR_NODES; i++) {
        sum += first[i] * second[i];
    }
    return sum;
}

/* j_x gains ∫ λ_x e^(-(λ_x + γ + f) d) Σ_y j_y(a) ∂_y G_x(A), and S the like with G_0.
 * In steps G(B) - G(A) takes the position of the derivative, which then only guides the iteration.
 */
static void add_cohorts(disr_history *self, disr_moment *moment, size_t index, int with_slopes)
{
    const disr_points *points = &self->evaluator.points;
    const double *inverse_mean = self->evaluator.grid->terms.inverse_mean;
    piece *part = &self->pieces[index];
    for (int g = 0; g < (self->for_course ? DISR_G_COUNT : 2); g++) {
        part->sum[g] = 0;
        for (int y = 0; y < 2 && with_slopes; y++) { /* ∂_y G_0 = ⟨k_y⟩ G_y */
            const double *slope =
                (g == DISR_G_0 ? points->value[y] : points->slope[g][y]) + index * DISR_NODES;
            double kernel[DISR_NODES];
            for (int i = 0; i < DISR_NODES; i++) {
                kernel[i] = part->weight[g][i] * part->g_to_d[i] * slope[i];
            }
            const double sum = dot(kernel, part->flux[y]);
            part->sum[g] += g == DISR_G_0 && inverse_mean[y] > 0 ? sum / inverse_mean[y] : sum;
            if (g != DISR_G_0 && part->panel + 1 == self->panel_count) {
                for (int k = 0; k <= DISR_NODES; k++) {
                    moment->response[g][y][k] += dot(kernel, part->basis.term[k]);
                }
            }
        }
        if (!self->setting.continuous) {
            part->sum[g] = dot(part->weight[g], points->dG[g] + index * DISR_NODES);
        }
        moment->sum[g] += part->sum[g];
    }
}

void disr_history_sum(disr_history *self, int keep_response)
{
    const disr_setting *setting = &self->setting;
    const disr_time_panel *newest = &self->panels[self->panel_count - 1];
    const disr_points *points = &self->evaluator.points;
    const size_t seeds = self->piece_count * DISR_NODES;
    for (size_t index = 0; index < self->piece_count; index++) {
        if (self->pieces[index].panel + 1 == self->panel_count) {
            evaluate_at_birth(newest, &self->pieces[index]);
        }
    }
    for (size_t i = 0; i < self->moment_count; i++) {
        for (int x = 0; x < 2; x++) {
            set_points(self, &self->moments[i], x);
            points->one_minus_z[x][seeds + i] = self->moments[i].one_minus_A0[x];
            points->dz[x][seeds + i] = 0;
        }
    }
    self->points += (double)seeds;
    const int with_slopes = setting->continuous || !keep_response;
    if (with_slopes) {
        disr_evaluate_slopes(&self->evaluator, seeds + self->moment_count);
    }
    if (!setting->continuous) {
        disr_evaluate(&self->evaluator, seeds + self->moment_count);
    }

    for (size_t i = 0; i < self->moment_count; i++) {
        disr_moment *moment = &self->moments[i];
        const double t = newest->start + moment->position * newest->width;
        for (int g = 0; g < DISR_G_COUNT; g++) {
            const double lambda = g == DISR_G_0 ? 1 : disr_layer_lambda(setting, g);
            moment->sum[g] = setting->seed_fraction == 0
                                 ? 0
                                 : setting->seed_fraction * lambda *
                                       exp(-(self->lambda_hazard[g] + self->forget_hazard) * t) *
                                       points->value[g][seeds + i];
        }
        if (with_slopes) {
            memset(moment->response, 0, sizeof moment->response);
        }
        for (size_t index = moment->first; index < moment->end; index++) {
            add_cohorts(self, moment, index, with_slopes);
        }
    }
}

size_t disr_history_oldest_needed(const disr_history *self, const double negligible[DISR_G_COUNT])
{
    const disr_moment *last = &self->moments[self->moment_count - 1];
    double sums[DISR_G_COUNT] = {0};
    for (size_t index = last->end; index-- > last->first;) {
        for (int g = 0; g < (self->for_course ? DISR_G_COUNT : 2); g++) {
            sums[g] += fabs(self->pieces[index].sum[g]);
            if (sums[g] > negligible[g]) {
                return self->pieces[index].panel;
            }
        }
    }
    return self->panel_count - 1;
}

void disr_history_release(disr_history *self)
{
    disr_evaluator_release(&self->evaluator);
    free(self->panels);
    free(self->pieces);
}
