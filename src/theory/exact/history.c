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

static void evaluate_at_birth(const disr_time_panel *panel, piece *one)
{
    for (int x = 0; x < 2; x++) {
        disr_series_values(panel->flux[x], &one->basis, one->flux[x]);
        disr_series_values(panel->passed[x], &one->basis, one->passed[x]);
        disr_series_values(panel->informed[x], &one->basis, one->informed[x]);
    }
}

/* The ages from `age` on, in a panel that started `panel_age` ago. */
static disr_status add_piece(disr_history *self, size_t panel, double panel_age, double age,
                             double width, disr_error *error)
{
    DISR_TRY(DISR_RESERVE(self->pieces, self->piece_capacity, self->piece_count + 1, error));
    piece *one = &self->pieces[self->piece_count++];
    one->panel = panel;
    one->age = age;
    one->width = width;

    double ages[DISR_NODES], positions[DISR_NODES];
    for (int i = 0; i < DISR_NODES; i++) {
        ages[i] = age + (self->whole_ages > 0 ? fmin(i + 1, width) : width * self->rules.gauss[i]);
        positions[i] = (panel_age - ages[i]) * (1 / self->panels[panel].width);
    }
    disr_basis_at(&one->basis, positions);
    if (panel + 1 < self->panel_count) {
        evaluate_at_birth(&self->panels[panel], one);
    }

    const disr_setting *setting = &self->setting;
    const disr_kernel_set kernels = self->evaluator.grid->kernels;
    double rule[DISR_NODES];
    for (int i = 0; i < DISR_NODES; i++) {
        rule[i] = self->whole_ages > 0 ? i < width : width * self->rules.weight[i];
        ages[i] -= setting->continuous ? 0 : 1;
    }
    if (!setting->continuous && self->whole_ages == 0) {
        disr_summation_weights(&self->rules, width, age == 0,
                               panel == 0 && width == panel_age - age, rule);
    }
    DISR_KERNEL(kernels, disr_decay)(DISR_NODES, self->gamma_hazard, ages, one->g_to_d);
    for (int which = 0; which < (self->for_course ? DISR_G_COUNT : 2); which++) {
        const double factor = (1 - setting->seed_fraction) *
                              (which == DISR_G_0 ? 1 : disr_layer_lambda(setting, which));
        DISR_KERNEL(kernels, disr_decay)
        (DISR_NODES, self->lambda_hazard[which] + self->forget_hazard, ages, one->weight[which]);
        for (int i = 0; i < DISR_NODES; i++) {
            one->weight[which][i] *= factor * rule[i];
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
    double panel_age = 0;
    for (size_t panel = self->panel_count; panel-- > self->oldest;) {
        const int is_newest = panel + 1 == self->panel_count;
        double age = panel_age;
        panel_age += self->panels[panel].width * (is_newest ? position : 1);
        /* The seeds' A needs the whole of the newest panel. */
        while (age < panel_age && (age < horizon || (is_newest && setting->seed_fraction > 0))) {
            const double width = fmax(finest, self->grading * age);
            const double end = panel_age - age <= 1.25 * width ? panel_age : age + width;
            DISR_TRY(add_piece(self, panel, panel_age, age, end - age, error));
            age = end;
        }
    }
    return DISR_OK;
}

/* Each node of a piece is one whole age. */
static disr_status list_ages(disr_history *self, double position, disr_error *error)
{
    double panel_age = 0, age = 0;
    for (size_t panel = self->panel_count; panel-- > 0 && age < self->whole_ages;) {
        panel_age += self->panels[panel].width * (panel + 1 == self->panel_count ? position : 1);
        const double last = fmin(floor(panel_age), self->whole_ages);
        while (age < last) {
            const double count = fmin(DISR_NODES, last - age);
            DISR_TRY(add_piece(self, panel, panel_age, age, count, error));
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
static void relax_age_by_age(double lambda, double count, double values[DISR_NODES], double *at_end)
{
    for (int i = 0; i < DISR_NODES; i++) {
        const double source = values[i];
        values[i] = *at_end;
        *at_end += i < count ? source - lambda * *at_end : 0;
    }
}

/* 1 - A(0, t) = Σ γ g^d (u - φ l^s) over the steps s before t, with d = t - 1 - s, which whole ages
 * span. The oldest stands for all that are older. */
static double sum_one_minus_A0(const disr_history *self, const disr_moment *moment, int x)
{
    const disr_time_panel *newest = &self->panels[self->panel_count - 1];
    const double t = newest->start + moment->position * newest->width +
                     (self->setting.stifling == DISR_STIFLING_SAME_STEP);
    const double u = self->evaluator.grid->u[x];
    double sum = 0, older = 0;
    for (size_t index = moment->first; index < moment->end; index++) {
        const piece *one = &self->pieces[index];
        double steps[DISR_NODES], l_to_s[DISR_NODES];
        for (int i = 0; i < DISR_NODES; i++) {
            steps[i] = fmax(0, t - (one->age + i + 1));
        }
        DISR_KERNEL(self->evaluator.grid->kernels, disr_decay)
        (DISR_NODES, self->lambda_hazard[x], steps, l_to_s);
        for (int i = 0; i < one->width; i++) {
            older = one->g_to_d[i] * (u * (1 - l_to_s[i]) + l_to_s[i] * one->informed[x][i]);
            sum += self->setting.gamma * older;
        }
    }
    return sum + (1 - self->setting.gamma) * older;
}

/* 1 - A(a, t) = e^(-γ d) (1 - θ(a)) + stifled(d). Along the ages of one moment, from 0 at d = 0,
 *
 *     d stifled/dd = λ (u (1 - e^(-γ d)) - stifled) + γ e^(-γ d) (u - φ(t - d))
 *
 * In steps that is the change to d + 1, with g^d; the point is then 1 - B, and dz = B - A.
 * Same-step stifling adds the factors g and l. If the newest panel began at s = t - d, seeds have
 *
 *     1 - A(0, t) = e^(-γ d) (1 - A(0, s)) + u (1 - e^(-λ s)) (1 - e^(-γ d)) + e^(-λ s) stifled */
static void set_points(disr_history *self, disr_moment *moment, int x)
{
    const disr_time_panel *newest = &self->panels[self->panel_count - 1];
    const double lambda = disr_layer_lambda(&self->setting, x);
    const int same_step = self->setting.stifling == DISR_STIFLING_SAME_STEP;
    const double spared = same_step ? 1 - self->setting.gamma : 1;
    const double stifling_rate = self->setting.gamma * (same_step ? 1 - lambda : 1);
    const double u = self->evaluator.grid->u[x];
    double stifled_at_end = 0, at_panel_start = 0;
    for (size_t index = moment->first; index < moment->end; index++) {
        const piece *one = &self->pieces[index];
        double *one_minus_z = self->evaluator.points.one_minus_z[x] + index * DISR_NODES;
        double *dz = self->evaluator.points.dz[x] + index * DISR_NODES;
        double stifled[DISR_NODES];
        for (int i = 0; i < DISR_NODES; i++) {
            stifled[i] = lambda * u * (1 - spared * one->g_to_d[i]) +
                         stifling_rate * one->g_to_d[i] * one->informed[x][i];
        }
        if (self->whole_ages > 0) {
            relax_age_by_age(lambda, one->width, stifled, &stifled_at_end);
        } else {
            (self->setting.continuous ? disr_relax : disr_relax_in_steps)(
                &self->rules, self->lambda_hazard[x], one->width, stifled, &stifled_at_end);
        }
        for (int i = 0; i < DISR_NODES; i++) {
            one_minus_z[i] = stifled[i] + one->g_to_d[i] * one->passed[x][i];
            dz[i] = one->g_to_d[i] * one->flux[x][i];
        }
        at_panel_start = one->panel + 1 == self->panel_count ? stifled_at_end : at_panel_start;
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

/* j_x gains (1 - ε) ∫ da λ_x e^(-(λ_x + γ + f) d) Σ_y j_y(a) ∂_y G_x(A), and S the like with G_0.
 * In steps G(B) - G(A) takes the place of the derivative, which then only guides the iteration.
 */
static void add_cohorts(disr_history *self, disr_moment *moment, size_t index, int with_slopes)
{
    const disr_points *points = &self->evaluator.points;
    const double *inverse_mean = self->evaluator.grid->terms.inverse_mean;
    piece *one = &self->pieces[index];
    for (int which = 0; which < (self->for_course ? DISR_G_COUNT : 2); which++) {
        one->sum[which] = 0;
        for (int y = 0; y < 2 && with_slopes; y++) { /* ∂_y G_0 = ⟨k_y⟩ G_y */
            const double *slope = (which == DISR_G_0 ? points->value[y] : points->slope[which][y]) +
                                  index * DISR_NODES;
            double kernel[DISR_NODES];
            for (int i = 0; i < DISR_NODES; i++) {
                kernel[i] = one->weight[which][i] * one->g_to_d[i] * slope[i];
            }
            const double sum = dot(kernel, one->flux[y]);
            one->sum[which] +=
                which == DISR_G_0 && inverse_mean[y] > 0 ? sum / inverse_mean[y] : sum;
            if (which != DISR_G_0 && one->panel + 1 == self->panel_count) {
                for (int k = 0; k <= DISR_NODES; k++) {
                    moment->response[which][y][k] += dot(kernel, one->basis.term[k]);
                }
            }
        }
        if (!self->setting.continuous) {
            one->sum[which] = dot(one->weight[which], points->dG[which] + index * DISR_NODES);
        }
        moment->sum[which] += one->sum[which];
    }
}

void disr_history_sum(disr_history *self, int keep_response)
{
    const disr_setting *setting = &self->setting;
    const disr_time_panel *newest = &self->panels[self->panel_count - 1];
    const disr_points *points = &self->evaluator.points;
    const size_t first_seed = self->piece_count * DISR_NODES;
    for (size_t index = 0; index < self->piece_count; index++) {
        if (self->pieces[index].panel + 1 == self->panel_count) {
            evaluate_at_birth(newest, &self->pieces[index]);
        }
    }
    for (size_t i = 0; i < self->moment_count; i++) {
        for (int x = 0; x < 2; x++) {
            set_points(self, &self->moments[i], x);
            points->one_minus_z[x][first_seed + i] = self->moments[i].one_minus_A0[x];
            points->dz[x][first_seed + i] = 0;
        }
    }
    self->evaluations += (double)first_seed;
    const int with_slopes = setting->continuous || !keep_response;
    if (with_slopes) {
        disr_evaluate_slopes(&self->evaluator, first_seed + self->moment_count);
    }
    if (!setting->continuous) {
        disr_evaluate(&self->evaluator, first_seed + self->moment_count);
    }

    for (size_t i = 0; i < self->moment_count; i++) {
        disr_moment *moment = &self->moments[i];
        const double t = newest->start + moment->position * newest->width;
        for (int which = 0; which < DISR_G_COUNT; which++) {
            const double lambda = which == DISR_G_0 ? 1 : disr_layer_lambda(setting, which);
            moment->sum[which] =
                setting->seed_fraction == 0
                    ? 0
                    : setting->seed_fraction * lambda *
                          exp(-(self->lambda_hazard[which] + self->forget_hazard) * t) *
                          points->value[which][first_seed + i];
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
        for (int which = 0; which < (self->for_course ? DISR_G_COUNT : 2); which++) {
            sums[which] += fabs(self->pieces[index].sum[which]);
            if (sums[which] > negligible[which]) {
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
