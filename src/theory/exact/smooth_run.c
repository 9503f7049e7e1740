#include "theory/exact/smooth_run.h"

#include "base/error.h"

#include <math.h>

static const double TAIL_SHARE = 0.1;

/* The end of a course is found to this share of its length. */
static const double END_PRECISION = 0.1;

enum {
    TYPICAL_PANELS = 30,
    MAX_PANELS = 1000
};

static disr_status take_step(disr_volterra *flow, double widest, disr_error *error)
{
    const disr_memory *memory = &flow->memory;
    if (memory->panel_count > MAX_PANELS) {
        return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                         "the rumor has not died out after %d panels of time; raise the tolerance "
                         "or the seed fraction",
                         MAX_PANELS);
    }
    DISR_TRY(disr_progress_guess(&memory->setting.progress, (double)memory->panel_count,
                                 TYPICAL_PANELS, error));
    return disr_volterra_step(flow, widest, error);
}

/* A seed that nobody can stifle goes on until it has informed its neighbours. */
static double slowest_flux(const disr_setting *setting, double relaxation)
{
    const double informing = disr_least_lambda(setting) + setting->forget;
    return fmax(1 / (disr_turnover(setting) * fmax(relaxation, 1e-6)),
                setting->seed_fraction > 0 && informing > 0 ? 1 / informing : 0);
}

disr_status disr_smooth_final_size(disr_volterra *flow, const disr_setting *setting,
                                   const disr_rise *rise, double relaxation, double *r_inf,
                                   disr_error *error)
{
    const double slowest = slowest_flux(setting, relaxation);
    DISR_TRY(disr_volterra_start(flow, setting, rise, 0, error));
    do {
        DISR_TRY(take_step(flow, INFINITY, error));
    } while (!(disr_volterra_remaining(flow, slowest) <=
               TAIL_SHARE * fmin(setting->tolerance, DISR_SMALL_RESULT_PRECISION * flow->reached)));
    *r_inf = flow->reached;
    return DISR_OK;
}

disr_status disr_smooth_follow(disr_volterra *flow, const disr_setting *setting,
                               disr_course *course, double *end, disr_error *error)
{
    DISR_TRY(disr_volterra_start(flow, setting, NULL, 1, error));
    const double first_width = flow->next_width;
    const double negligible = disr_course_negligible(course, setting);
    const double lifetime = disr_spreader_lifetime(setting);
    disr_state now = {.spreader = INFINITY};
    size_t done = 0;
    for (int died_out = 0; !died_out && (course == NULL || done < course->count);) {
        DISR_TRY(take_step(
            flow, course != NULL ? (double)INFINITY : fmax(first_width, END_PRECISION * flow->t),
            error));
        for (; course != NULL && done < course->count && course->states[done].t <= flow->t;
             done++) {
            disr_state *state = &course->states[done];
            DISR_TRY(disr_progress_guess(&setting->progress, (double)flow->memory.panel_count,
                                         TYPICAL_PANELS, error));
            DISR_TRY(disr_volterra_state(flow, state, error));
            disr_state_set(state, setting, state->reached, state->spreader);
        }
        /* Seeds with no unblocked neighbour spread for ever, so the end is where S stops changing.
         */
        const disr_state before = now;
        now.t = flow->t;
        DISR_TRY(disr_volterra_state(flow, &now, error));
        const double fall = fabs(now.spreader - before.spreader);
        died_out = disr_volterra_remaining(flow, slowest_flux(setting, 1)) <= negligible &&
                   fall * fmax(1, lifetime / (now.t - before.t)) <= negligible;
    }
    disr_course_record(course, &done, setting, &now, 1);
    *end = now.t;
    return DISR_OK;
}
