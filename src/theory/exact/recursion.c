#include "theory/exact/recursion.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/exact/branching.h"

#include <math.h>
#include <stdlib.h>

enum {
    SEEDS = 0,
    YOUNGEST = 1
};

/* In a run of up to this many steps, a cohort's flux is compared with the peak flux. */
static const double SHORT_RUN = 200;

/* The cutoff is calibrated for this many generations of a rumor that reaches everyone. */
static const double GENERATIONS = 5;

/* The flux at its peak is about this many times its mean. */
static const double PEAK_OVER_MEAN = 4;

static disr_status make_room(disr_recursion *self, size_t count, disr_error *error)
{
    DISR_TRY(DISR_RESERVE(self->M, self->capacity, count, error));
    return disr_evaluator_reserve(&self->evaluator, count, error);
}

/* The informed neighbours, and the informer, each stifle with chance γ: B falls by γ (M + B - A).
 * Cohorts move up an age. */
static void stifle(disr_recursion *self)
{
    const disr_points *points = &self->evaluator.points;
    const double gamma = self->setting.gamma;
    for (int x = 0; x < 2; x++) {
        double *one_minus_z = points->one_minus_z[x];
        double *dz = points->dz[x];
        for (size_t i = self->ages; i >= YOUNGEST; i--) {
            one_minus_z[i + 1] = one_minus_z[i] + gamma * (self->M[i][x] + dz[i]);
            dz[i + 1] = (1 - gamma) * dz[i];
            self->M[i + 1][x] = (1 - gamma) * self->M[i][x];
        }
        one_minus_z[SEEDS] += gamma * self->M[SEEDS][x];
        self->M[SEEDS][x] *= 1 - gamma;
    }
}

/* The youngest cohort's (1 - ε) dG is φ(t - 1) - φ(t). Neighbours informed in this step, by anyone
 * else or by the spreader itself, join M, or with same-step stifling may stifle at once. */
static void inform(disr_recursion *self)
{
    const disr_points *points = &self->evaluator.points;
    const disr_setting *setting = &self->setting;
    const double unseeded = 1 - setting->seed_fraction;
    const double at_once = setting->stifling == DISR_STIFLING_SAME_STEP ? setting->gamma : 0;
    self->reached += unseeded * points->dG[DISR_G_0][YOUNGEST];
    for (int x = 0; x < 2; x++) {
        const double by_others = unseeded * points->dG[x][YOUNGEST];
        self->informed[x] += by_others;
        const double ignorant = fmax(0, self->evaluator.grid->u[x] - self->informed[x]);
        const double lambda = disr_layer_lambda(setting, x);
        double newly_informed = by_others + lambda * ignorant; /* times l^(d - 1) at the age d */
        points->one_minus_z[x][SEEDS] += at_once * newly_informed * self->l_to_t[x];
        self->M[SEEDS][x] += (1 - at_once) * newly_informed * self->l_to_t[x];
        for (size_t i = YOUNGEST + 1; i <= self->ages; i++) {
            points->one_minus_z[x][i] += at_once * newly_informed;
            self->M[i][x] += (1 - at_once) * newly_informed;
            newly_informed *= 1 - lambda;
        }
        self->M[YOUNGEST][x] = self->informed[x] - self->passed[x];
    }
}

/* What a cohort's flux is compared with. The peak will not do in a long tail, where a loss that is
 * small in each step adds up. */
static double usual_flux(const disr_recursion *self, int x)
{
    const double duration = 1 + (self->t > self->seed_lifetime ? self->t : self->seed_lifetime);
    const double usual = self->flux[x] + PEAK_OVER_MEAN * self->passed[x] / duration;
    return duration > SHORT_RUN && usual < self->peak[x] ? usual : self->peak[x];
}

/* The losses of all generations add up, so in a long run each may lose less. */
static double present_cutoff(const disr_recursion *self)
{
    if (self->t <= SHORT_RUN) {
        return self->cutoff;
    }
    const double generations = self->t * disr_mu(&self->setting);
    return self->cutoff / fmax(1, generations * self->reached / GENERATIONS);
}

/* θ(t) - θ(t + 1) and S(t), summed over the seeds and the cohorts. The oldest are then dropped,
 * once they are spent. */
static void sum_cohorts(disr_recursion *self)
{
    const disr_points *points = &self->evaluator.points;
    const disr_setting *setting = &self->setting;
    const double seeded = setting->seed_fraction;
    const double h = 1 - setting->forget;
    const double stopping = disr_stopping(setting->gamma, setting->forget);
    /* A cohort's dG counts with the `rate` λ_x (h l_x)^d for G_x, and h^d for G_0. The cohort is
     * spent once all three terms are below `spent`. */
    double rate[DISR_G_COUNT] = {0, 0, 1};
    double decay[DISR_G_COUNT] = {0, 0, h};
    double spent[DISR_G_COUNT] = {
        0, 0, self->for_course ? self->cutoff * stopping * self->reached : (double)INFINITY};
    for (int x = 0; x < 2; x++) {
        rate[x] = disr_layer_lambda(setting, x);
        decay[x] = h * (1 - rate[x]);
        spent[x] = present_cutoff(self) * disr_mu(setting) * usual_flux(self, x);
    }
    double sums[DISR_G_COUNT] = {0};
    size_t oldest = YOUNGEST;
    for (size_t i = YOUNGEST; i <= self->ages; i++) {
        int matters = 0;
        for (int which = 0; which < DISR_G_COUNT; which++) {
            const double term = rate[which] * points->dG[which][i];
            sums[which] += term;
            matters |= fabs(term) > spent[which];
            rate[which] *= decay[which];
        }
        oldest = matters ? i : oldest;
    }
    self->ages = oldest;

    const double seeds = seeded * self->h_to_t;
    for (int x = 0; x < 2; x++) {
        self->flux[x] =
            disr_layer_lambda(setting, x) * seeds * self->l_to_t[x] * points->value[x][SEEDS] +
            (1 - seeded) * sums[x];
        /* Once θ is 0, an error below 0 would be huge beside it, and overflow in its powers. */
        self->flux[x] = self->flux[x] < 0 ? 0 : self->flux[x];
        self->peak[x] = fmax(self->peak[x], self->flux[x]);
    }
    self->spreaders = seeds * points->value[DISR_G_0][SEEDS] + (1 - seeded) * sums[DISR_G_0];
}

/* Adds the cohort that the last flux informed, and works out the next flux. */
static void add_cohort(disr_recursion *self)
{
    const disr_points *points = &self->evaluator.points;
    self->ages++;
    for (int x = 0; x < 2; x++) {
        points->one_minus_z[x][YOUNGEST] = self->passed[x];
        points->dz[x][YOUNGEST] = self->flux[x];
        self->passed[x] += self->flux[x];
    }
    /* With next-step stifling, informing changes no point, so one evaluation serves both. */
    const int same_step = self->setting.stifling == DISR_STIFLING_SAME_STEP;
    disr_evaluate(&self->evaluator, same_step ? YOUNGEST + 1 : self->ages + 1);
    inform(self);
    if (same_step) {
        disr_evaluate(&self->evaluator, self->ages + 1);
    }
    for (int x = 0; x < 2; x++) {
        self->l_to_t[x] =
            self->t > 0 ? self->l_to_t[x] * (1 - disr_layer_lambda(&self->setting, x)) : 1;
    }
    self->h_to_t = self->t > 0 ? self->h_to_t * (1 - self->setting.forget) : 1;
    sum_cohorts(self);
}

disr_status disr_recursion_start(disr_recursion *self, const disr_setting *setting,
                                 const double passed[2], double cutoff, int for_course,
                                 disr_error *error)
{
    *self = (disr_recursion){.evaluator = self->evaluator,
                             .M = self->M,
                             .capacity = self->capacity,
                             .setting = *setting,
                             .cutoff = cutoff,
                             .for_course = for_course,
                             .seed_lifetime = disr_seed_lifetime(setting),
                             .passed = {passed[0], passed[1]}};
    DISR_TRY(make_room(self, YOUNGEST + 1, error));
    double dG[DISR_G_COUNT];
    disr_evaluate_from_one(&self->evaluator, self->passed, dG);
    self->reached = setting->seed_fraction * setting->unblocked + dG[DISR_G_0];
    for (int x = 0; x < 2; x++) {
        self->informed[x] = setting->seed_fraction * self->evaluator.grid->u[x] + dG[x];
        self->M[SEEDS][x] = self->informed[x];
        self->evaluator.points.one_minus_z[x][SEEDS] = 0;
        self->evaluator.points.dz[x][SEEDS] = 0;
    }
    add_cohort(self);
    return DISR_OK;
}

disr_status disr_recursion_step(disr_recursion *self, disr_error *error)
{
    DISR_TRY(make_room(self, self->ages + 2, error));
    self->t++;
    stifle(self);
    add_cohort(self);
    return DISR_OK;
}

void disr_recursion_release(disr_recursion *self)
{
    disr_evaluator_release(&self->evaluator);
    free(self->M);
    self->M = NULL;
    self->capacity = 0;
}
