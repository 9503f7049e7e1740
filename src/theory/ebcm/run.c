#include "theory/ebcm/run.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/evaluator.h"
#include "theory/ebcm/integrator.h"

#include <math.h>
#include <stdlib.h>

/* Shares of the tolerance. CVODE bounds the error of one step, not of the result, so the first is
 * calibrated by the random sweep in the tests. A course must also get the timing right. */
static const double STEP_SHARE = 0.25;
static const double COURSE_STEP_SHARE = 1e-3;
static const double TAIL_SHARE = 0.2;

/* An outbreak that grows by more than this in a generation ends abruptly, and there the errors of
 * many steps have one sign. The share shrinks in proportion, up to a limit; and likewise with the
 * grid's rcond, where a network of chains magnifies every error. */
static const double STEEP_GROWTH = 4;
static const double MAX_CAUTION = 40;

/* Bounds on CVODE's relative tolerance. Next to β_c, rounding can force it above LOOSEST. */
static const double TIGHTEST = 1e-13;
static const double LOOSEST = 1e-5;

/* The ratio of the fastest rate to the slowest at which BDF becomes cheaper than Adams. */
static const double STIFF_RATIO = 12;

/* Below this ratio, and above this relative tolerance, the equations count as easy. */
static const double EASY_RATIO = 4, EASY_TOLERANCE = 2e-8;

/* A fading rumor's tail is summed at least whenever the spreaders have fallen to this share, and
 * after so many steps. */
static const double FALL_PER_CHECK = 0.01;
enum {
    STEPS_PER_CHECK = 24
};

struct disr_ebcm {
    disr_ebcm_equations equations;
    disr_integrator *integrator;
    disr_evaluator evaluator;
};

disr_status disr_ebcm_new(const disr_grid *grid, int for_course, disr_ebcm **ebcm,
                          disr_error *error)
{
    disr_ebcm *self = *ebcm = disr_allocate(1, sizeof *self);
    DISR_CHECK_MEMORY(self, error);
    self->evaluator.grid = grid;
    disr_status status = disr_evaluator_reserve(&self->evaluator, 1, error);
    if (status == DISR_OK) {
        status = disr_ebcm_equations_init(&self->equations, grid, for_course, error);
    }
    if (status == DISR_OK) {
        status = disr_integrator_new(&self->equations, &self->integrator, error);
    }
    if (status != DISR_OK) {
        disr_ebcm_free(self);
        *ebcm = NULL;
    }
    return status;
}

void disr_ebcm_free(disr_ebcm *self)
{
    if (self != NULL) {
        disr_integrator_free(self->integrator);
        disr_ebcm_equations_release(&self->equations);
        disr_evaluator_release(&self->evaluator);
        free(self);
    }
}

/* The rest of the rumor, summed in closed form with the present rates. They only get less
 * favourable, so this is an upper bound, and it is exact to first order in what is left. */
typedef struct {
    double passed[2]; /* 1 - ζ in the end */
    double remaining; /* users still to be reached; infinite while the rumor grows */
    double error;
} tail;

static tail sum_tail(disr_ebcm *self)
{
    const disr_ebcm_equations *equations = &self->equations;
    const double *state = disr_integrator_state(self->integrator);
    double more[2];
    disr_integrator_refresh(self->integrator);
    if (!disr_ebcm_flux_response(equations, 0, 1, state, NULL, more)) {
        return (tail){{0, 0}, INFINITY, INFINITY};
    }
    tail result = {{state[0] + more[0], state[1] + more[1]}, 0, 0};
    /* How much the rates still change: they follow whichever of ζ and 1 - ζ is smaller. */
    double change = 0;
    for (int x = 0; x < 2; x++) {
        if (more[x] != 0) {
            result.remaining +=
                fabs(more[x]) * disr_sensitivity(equations->grid, &equations->setting, x,
                                                 fabs(equations->ignorant[x]));
            change = fmax(change, fabs(more[x] / fmin(state[x], equations->zeta[x])));
        }
    }
    result.error = result.remaining * fmin(1, change);
    return result;
}

static disr_stiffness stiffness_of(const disr_ebcm_equations *equations, double relaxation,
                                   double tolerance)
{
    /* A hub's n reaches its degree if the outbreak is large, but no rate is above 1 a step. The 8
     * is a rule of thumb, which only affects the speed. */
    const double fastest =
        fmin(1 / disr_mu(&equations->setting), 1 + relaxation * equations->grid->max_degree / 8);
    return fastest > STIFF_RATIO * relaxation                                ? DISR_STIFF
           : fastest < EASY_RATIO * relaxation && tolerance > EASY_TOLERANCE ? DISR_EASY
                                                                             : DISR_NONSTIFF;
}

/* Near the threshold R(∞) is small, at most about 4 q relaxation/|Λ - 1|, and so bears a larger
 * relative error. */
static double relative_tolerance(const disr_ebcm_equations *equations, double relaxation)
{
    const disr_setting *setting = &equations->setting;
    const double branching = disr_grid_radius(equations->grid);
    const double excess = fmin(1, fabs(branching - 1));
    const double size_bound = setting->unblocked * fmin(1, 4 * relaxation / excess);
    const double growth = equations->transmissibility * branching;
    const double chains = fmin(MAX_CAUTION, 1 / disr_grid_rcond(equations->grid));
    const double caution = chains * fmin(MAX_CAUTION, fmax(1, growth / STEEP_GROWTH));
    const double wanted = fmin(LOOSEST, STEP_SHARE * setting->tolerance / (caution * size_bound));
    return fmax(wanted, fmin(0.01, TIGHTEST / relaxation));
}

disr_status disr_ebcm_final_size(disr_ebcm *self, const disr_setting *setting,
                                 double end[DISR_END_SIZE], disr_error *error)
{
    disr_ebcm_equations *equations = &self->equations;
    double *state = disr_integrator_state(self->integrator);
    disr_ebcm_configure(equations, setting);
    const disr_next_generation T =
        disr_scaled_branching(equations->grid, equations->transmissibility);
    disr_onset onset;
    if (setting->seed_fraction > 0) {
        disr_ebcm_start_from_seeds(equations, state);
    } else if (disr_onset_find(equations->grid, &T, setting->tolerance, &onset)) {
        disr_ebcm_start_from_onset(equations, &onset, state);
    } else {
        disr_end_at(&self->evaluator, setting, (const double[]){0, 0}, end);
        return DISR_OK;
    }
    const double relaxation = disr_relaxation(equations->grid, &T, setting->seed_fraction);
    const double tolerance = relative_tolerance(equations, relaxation);
    DISR_TRY(disr_integrator_start(self->integrator, tolerance,
                                   stiffness_of(equations, relaxation, tolerance), error));
    const double allowed = TAIL_SHARE * setting->tolerance;
    for (double peak = 0, due = 0, steps = 0;;) {
        DISR_TRY(disr_integrator_step(self->integrator, &(double){0}, error));
        const double spreading = fabs(equations->spreading[0] + equations->spreading[1]);
        if (spreading > peak) {
            peak = spreading;
            due = FALL_PER_CHECK * peak;
            continue;
        }
        if (spreading > due && ++steps < STEPS_PER_CHECK) {
            continue;
        }
        const tail rest = sum_tail(self);
        if (rest.error <= allowed) {
            disr_end_at(&self->evaluator, setting, rest.passed, end);
            if (rest.error <= TAIL_SHARE * DISR_SMALL_RESULT_PRECISION * end[DISR_END_R_INF]) {
                return DISR_OK;
            }
        }
        /* The error falls as the square of the spreaders. */
        due = spreading * fmax(FALL_PER_CHECK, sqrt(allowed / rest.error));
        steps = 0;
    }
}

static void record(disr_ebcm *self, disr_state *state)
{
    disr_integrator_refresh(self->integrator);
    const disr_setting *setting = &self->equations.setting;
    disr_state_set(state, setting,
                   disr_reached(&self->evaluator, setting, disr_integrator_state(self->integrator)),
                   self->equations.spreading[DISR_USER_SECTION]);
}

disr_status disr_ebcm_follow(disr_ebcm *self, const disr_setting *setting, disr_course *course,
                             double *end, disr_error *error)
{
    disr_ebcm_equations *equations = &self->equations;
    disr_ebcm_configure(equations, setting);
    disr_ebcm_start_from_seeds(equations, disr_integrator_state(self->integrator));
    DISR_TRY(disr_integrator_start(self->integrator,
                                   fmax(TIGHTEST, COURSE_STEP_SHARE * setting->tolerance),
                                   DISR_NONSTIFF, error));
    const double mu = disr_mu(setting);
    size_t done = 0;
    double time = 0, peak = 0;
    for (int died_out = 0; !died_out && (course == NULL || done < course->count);) {
        DISR_TRY(disr_integrator_step(self->integrator, &time, error));
        /* The peak of S stands in for the users reached, which it never exceeds. */
        const double spreaders = fabs(equations->spreading[DISR_USER_SECTION]);
        peak = fmax(peak, spreaders);
        const double negligible = disr_course_negligible_beside(course, setting, peak);
        /* sum_tail updates `spreading`, which is therefore tested again. */
        died_out = spreaders <= negligible && sum_tail(self).remaining <= negligible &&
                   fabs(equations->spreading[DISR_USER_SECTION]) <= negligible;
        for (; course != NULL && done < course->count; done++) {
            const double wanted = course->states[done].t * mu;
            if (wanted > time && !died_out) {
                break;
            }
            DISR_TRY(disr_integrator_interpolate(self->integrator, fmin(wanted, time), error));
            record(self, &course->states[done]);
        }
    }
    *end = time / mu;
    return DISR_OK;
}
