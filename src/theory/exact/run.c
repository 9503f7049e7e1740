#include "theory/exact/run.h"

#include "base/error.h"
#include "theory/exact/smooth_run.h"

#include <float.h>
#include <math.h>

/* Shares of the tolerance, calibrated by the random sweep in the tests. */
static const double COHORT_SHARE = 0.05;
static const double COURSE_COHORT_SHARE = 1e-4;
static const double TAIL_SHARE = 0.1;

/* R(∞) varies with the phase of the start by under RIPPLE_SCALE exp(-RIPPLE_DECAY/pace): a fit
 * to random networks, with a margin of ten. */
static const double RIPPLE_SCALE = 0.5;
static const double RIPPLE_DECAY = 11;
enum {
    MAX_PHASES = 256
};

/* With λ + γ + f below this, panels are cheaper than steps. */
static const double SHORT_STEPS = 0.05;

/* A forecast sees seeds that linger up to this many times as long as the run has lasted. */
static const double FORESIGHT = 30;

/* A lull is expected within this many of its windows. */
static const double WINDOWS_TO_LULL = 3;

static const double NOTHING_PASSED[2] = {0, 0};

void disr_exact_run_init(disr_exact_run *self, const disr_grid *grid)
{
    *self = (disr_exact_run){.recursion.sampler.grid = grid,
                             .flow.history.sampler.grid = grid,
                             .branching.sampler.grid = grid};
}

void disr_exact_run_release(disr_exact_run *self)
{
    disr_recursion_release(&self->recursion);
    disr_history_release(&self->flow.history);
    disr_sampler_release(&self->branching.sampler);
}

static int starts_with_panels(const disr_exact_run *self, const disr_setting *setting)
{
    const double lambda = fmax(disr_layer_lambda(setting, 0), disr_layer_lambda(setting, 1));
    return !self->step_by_step &&
           (setting->continuous || lambda + setting->gamma + setting->forget < SHORT_STEPS);
}

static void watch_for_lull(disr_exact_run *self)
{
    self->lull = disr_lull_watch(&self->recursion);
    self->lull.due = self->step_by_step ? (double)INFINITY : self->lull.due;
    self->effort.lull_step = self->lull.due + WINDOWS_TO_LULL * disr_lull_window(&self->lull);
}

/* Whether panels failed to go on from a lull. Then the recursion has to reach the end by itself. */
static int falls_back(disr_exact_run *self, disr_status status)
{
    if (status == DISR_ERROR_ACCURACY) {
        self->lull.due = self->effort.lull_step = INFINITY;
        self->effort.expected = 0;
    }
    return status == DISR_ERROR_ACCURACY;
}

static disr_status take_step(disr_exact_run *self, disr_error *error)
{
    DISR_TRY(disr_effort_charge(&self->effort, &self->recursion, error));
    return disr_recursion_step(&self->recursion, error);
}

/* The end of the rumor, foreseen by Aitken's method from the flux in equal spans of steps. */
typedef struct {
    double span;    /* even, because the flux may alternate between the layers */
    double slowest; /* the longest that any part of the flux may last, in spans */
    double flux[2];
    double passed[2]; /* 1 - θ in the end */
    double remaining; /* users still to be reached; infinite while the rumor grows */
    double drift;     /* what the changes in the forecast may still add up to */
    double error;
} forecast;

static forecast begin_forecast(const disr_setting *setting, double relaxation)
{
    const double turnover = disr_turnover(setting);
    const double span = 2 * ceil(0.25 / (turnover * fmax(relaxation, 1e-6)));
    const double slowest = fmax(1 / turnover, disr_seed_lingering(setting));
    return (forecast){.span = span, .slowest = slowest / span, .drift = INFINITY};
}

static void update_forecast(forecast *self, const disr_recursion *recursion, const double flux[2])
{
    const disr_grid *grid = recursion->sampler.grid;
    /* The flux of seeds that linger far longer may lie hidden under one that falls fast. */
    const int may_hide = recursion->lingering > FORESIGHT * recursion->t;
    double drift = 0, hidden = 0;
    self->remaining = 0;
    for (int x = 0; x < 2; x++) {
        const double passed = recursion->passed[x] + recursion->flux[x];
        const int over = fabs(flux[x]) <= DBL_EPSILON * fabs(passed);
        const double ratio = over ? 0 : fabs(flux[x] / self->flux[x]);
        const double more = ratio < 1 ? flux[x] * ratio / (1 - ratio) : (double)INFINITY;
        /* ∂G_0/∂θ_x = ⟨k_x⟩ G_x */
        const double slope = fmax(DBL_EPSILON, grid->reach[x] - recursion->informed[x]) /
                             grid->terms.inverse_mean[x];
        hidden += may_hide && flux[x] != 0 ? slope * fabs(flux[x]) * self->slowest : 0;
        if (!over) {
            const double change = fabs(passed + more - self->passed[x]);
            self->remaining += slope * fabs(more);
            drift += isfinite(change) ? slope * change * fmax(self->slowest, 1 / (1 - ratio))
                                      : (double)INFINITY;
        }
        self->flux[x] = flux[x];
        self->passed[x] = passed + more;
    }
    /* One drift may pass through zero by chance. */
    self->error = hidden + fmax(drift, self->drift / 5);
    self->drift = drift;
}

/* Builds up the rise's cohorts by dictating the flux, for as long as a cohort matters. */
static disr_status start_rising(disr_exact_run *self, const disr_setting *setting,
                                const disr_rise *rise, double cutoff, disr_error *error)
{
    disr_recursion *recursion = &self->recursion;
    /* The rise has reached about sqrt(tolerance) of the users, at most. */
    const double steps =
        ceil(-log(TAIL_SHARE * sqrt(setting->tolerance)) / disr_rise_fading(rise, setting));
    double passed[2];
    for (int x = 0; x < 2; x++) {
        passed[x] = rise->passed[x] * exp(-steps * rise->pace[x]);
    }
    DISR_TRY(disr_recursion_start(recursion, setting, passed, cutoff, 0, error));
    while (recursion->t < steps) {
        for (int x = 0; x < 2; x++) {
            /* Not from the step before: beside a slow layer, a fast one starts from an underflow.
             */
            recursion->flux[x] = rise->passed[x] * exp((recursion->t - steps) * rise->pace[x]) *
                                 expm1(rise->pace[x]);
        }
        DISR_TRY(take_step(self, error));
    }
    return DISR_OK;
}

static disr_status step_to_end(disr_exact_run *self, double relaxation, double *r_inf,
                               disr_error *error)
{
    disr_recursion *recursion = &self->recursion;
    const disr_setting *setting = &recursion->setting;
    forecast end = begin_forecast(setting, relaxation);
    watch_for_lull(self);
    do {
        double flux[2] = {0, 0};
        for (const double until = recursion->t + end.span; recursion->t < until;) {
            DISR_TRY(take_step(self, error));
            flux[0] += recursion->flux[0];
            flux[1] += recursion->flux[1];
            if (disr_lull_found(&self->lull, recursion)) {
                DISR_TRY(disr_volterra_resume(&self->flow, recursion, &self->lull, error));
                const disr_status status =
                    disr_smooth_final_size(&self->flow, &self->branching, relaxation, r_inf, error);
                if (!falls_back(self, status)) {
                    return status;
                }
            }
        }
        update_forecast(&end, recursion, flux);
    } while (!(end.error <= TAIL_SHARE * fmin(setting->tolerance,
                                              DISR_SMALL_RESULT_PRECISION * recursion->reached) &&
               disr_branching_can_end(&self->branching, setting, end.passed)));
    *r_inf = disr_reached(&recursion->sampler, setting, end.passed);
    return DISR_OK;
}

/* From the setting's seeds if there is no rise. */
static disr_status run_from(disr_exact_run *self, const disr_setting *setting,
                            const disr_rise *rise, double relaxation, double *r_inf,
                            disr_error *error)
{
    if (starts_with_panels(self, setting)) {
        DISR_TRY(disr_volterra_start(&self->flow, setting, rise, 0, error));
        const disr_status status =
            disr_smooth_final_size(&self->flow, &self->branching, relaxation, r_inf, error);
        if (status != DISR_ERROR_ACCURACY || setting->continuous) {
            return status;
        }
    }
    disr_recursion *recursion = &self->recursion;
    const double cutoff =
        COHORT_SHARE * disr_grid_flatness(recursion->sampler.grid) * fmin(setting->tolerance, 1e-4);
    DISR_TRY(rise != NULL
                 ? start_rising(self, setting, rise, cutoff, error)
                 : disr_recursion_start(recursion, setting, NOTHING_PASSED, cutoff, 0, error));
    return step_to_end(self, relaxation, r_inf, error);
}

/* When the rumor grows many times over in a step, R(∞) depends a little on where in a step it
 * takes off, and so has no limit as the seeds vanish. Chance sets that phase in a real outbreak.
 * This averages over it, by the trapezoid rule with twice the phases each time. */
static disr_status average_phases(disr_exact_run *self, const disr_setting *setting,
                                  const disr_rise *rise, double relaxation, double *r_inf,
                                  disr_error *error)
{
    int agreements = 0;
    for (int phases = 1; phases <= MAX_PHASES / 2; phases *= 2) {
        double between = 0;
        for (int i = 0; i < phases; i++) {
            disr_rise earlier = *rise;
            double value = 0;
            for (int x = 0; x < 2; x++) {
                earlier.passed[x] *= exp(-rise->pace[x] * (i + 0.5) / phases);
            }
            DISR_TRY(run_from(self, setting, &earlier, relaxation, &value, error));
            between += value / phases;
        }
        const double change = (between - *r_inf) / 2;
        *r_inf += change;
        /* Two phases may agree by chance. */
        agreements = fabs(change) <= setting->tolerance ? agreements + 1 : 0;
        if (agreements == 2) {
            return DISR_OK;
        }
    }
    return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                     "the size of an outbreak varies too sharply with its timing to meet the "
                     "tolerance; raise it, or give a seed fraction");
}

disr_status disr_exact_run_to_end(disr_exact_run *self, const disr_setting *setting, double *r_inf,
                                  disr_error *error)
{
    const disr_grid *grid = self->recursion.sampler.grid;
    disr_offspring offspring;
    DISR_TRY(disr_branching_offspring(&self->branching, setting, &offspring, error));
    const double relaxation = disr_relaxation(grid, &offspring, setting->seed_fraction);
    self->effort =
        (disr_effort){.last_step = INFINITY, .lull_step = INFINITY, .relaxation = relaxation};
    if (setting->seed_fraction > 0) {
        return run_from(self, setting, NULL, relaxation, r_inf, error);
    }
    disr_onset onset;
    disr_rise rise;
    if (!disr_onset_find(grid, &offspring, setting->tolerance, &onset)) {
        *r_inf = 0;
        return DISR_OK;
    }
    DISR_TRY(disr_branching_rise(&self->branching, &onset, &rise, error));
    DISR_TRY(run_from(self, setting, &rise, relaxation, r_inf, error));
    const double ripple = RIPPLE_SCALE * exp(-RIPPLE_DECAY / fmax(rise.pace[0], rise.pace[1]));
    return !setting->continuous && ripple > setting->tolerance
               ? average_phases(self, setting, &rise, relaxation, r_inf, error)
               : DISR_OK;
}

disr_status disr_exact_follow(disr_exact_run *self, const disr_setting *setting,
                              disr_course *course, double *end, disr_error *error)
{
    disr_recursion *recursion = &self->recursion;
    disr_offspring offspring;
    DISR_TRY(disr_branching_offspring(&self->branching, setting, &offspring, error));
    if (starts_with_panels(self, setting)) {
        DISR_TRY(disr_volterra_start(&self->flow, setting, NULL, 1, error));
        const disr_status status =
            disr_smooth_follow(&self->flow, &self->branching, course, 0, end, error);
        if (status != DISR_ERROR_ACCURACY || setting->continuous) {
            return status;
        }
    }
    self->effort = (disr_effort){
        .last_step = course != NULL ? course->states[course->count - 1].t : (double)INFINITY,
        .relaxation = disr_relaxation(recursion->sampler.grid, &offspring, setting->seed_fraction)};
    DISR_TRY(disr_recursion_start(recursion, setting, NOTHING_PASSED,
                                  COURSE_COHORT_SHARE * setting->tolerance, 1, error));
    watch_for_lull(self);
    /* Seeds with no unblocked neighbour spread for ever, so the end is where S stops changing. */
    const double lifetime = disr_spreader_lifetime(setting);
    forecast rest = begin_forecast(setting, 1);
    double flux[2] = {0, 0};
    double spreaders = INFINITY;
    size_t done = 0;
    for (int died_out = 0;;) {
        const disr_state now = {
            .t = recursion->t, .spreader = recursion->spreaders, .reached = recursion->reached};
        if (disr_course_record(course, &done, setting, &now, died_out)) {
            *end = recursion->t;
            return DISR_OK;
        }
        if (disr_lull_found(&self->lull, recursion)) {
            DISR_TRY(disr_volterra_resume(&self->flow, recursion, &self->lull, error));
            const disr_status status =
                disr_smooth_follow(&self->flow, &self->branching, course, done, end, error);
            if (!falls_back(self, status)) {
                return status;
            }
        }
        DISR_TRY(take_step(self, error));
        flux[0] += recursion->flux[0];
        flux[1] += recursion->flux[1];
        if (fmod(recursion->t, rest.span) == 0) {
            update_forecast(&rest, recursion, flux);
            const double fall = fabs(recursion->spreaders - spreaders);
            const double negligible =
                disr_course_negligible_beside(course, setting, recursion->reached);
            died_out = rest.remaining + rest.error <= negligible &&
                       fall * fmax(1, lifetime / rest.span) <= negligible &&
                       disr_branching_can_end(&self->branching, setting, recursion->passed);
            spreaders = recursion->spreaders;
            flux[0] = flux[1] = 0;
        }
    }
}
