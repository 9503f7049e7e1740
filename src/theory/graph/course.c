#include "theory/graph/course.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/graph/forecast.h"
#include "theory/graph/time_change.h"

#include <stdlib.h>

/* The shares of the users that each time of a course has. */
enum {
    REACHED,
    SPREADING,
    BLOCKED_LATE, /* and not reached before */
    SHARES
};

typedef struct {
    double time;
    double share[SHARES];
} moment;

typedef struct {
    const disr_graph_problem *problem;
    const disr_course_ends *ends;
    const disr_course *course; /* may be NULL */
    double end;
} job;

/* The share of a user's plain course, beyond being a seed, that is real. It starts at 1, since no
 * loop has closed yet, and falls so that the course ends where it should. */
static double real_share(const disr_course_ends *ends, size_t user, double seed, double reached)
{
    const double plain = ends->plain[user] - seed, corrected = ends->corrected[user] - seed;
    const double divisor = corrected * plain + fmin(reached - seed, plain) * (plain - corrected);
    return divisor > 0 ? corrected * plain / divisor : 1;
}

static moment moment_of(const disr_graph_recursion *recursion, const disr_course_ends *ends)
{
    const disr_graph_problem *problem = recursion->problem;
    moment now = {recursion->time, {[BLOCKED_LATE] = problem->late_count}};
    for (size_t user = 0; user < problem->adjacency->users; user++) {
        const double seed = problem->seeded[user] * problem->unblocked[user];
        const size_t rank = recursion->ellpack->rank[user];
        const double plain = recursion->step.reached[rank];
        const double share = ends != NULL ? real_share(ends, user, seed, plain) : 1;
        const double reached = seed + share * (plain - seed);
        now.share[REACHED] += reached;
        now.share[SPREADING] += share * share * recursion->step.spreading[rank];
        now.share[BLOCKED_LATE] -= problem->late != NULL && problem->late[user] ? reached : 0;
    }
    for (int i = 0; i < SHARES; i++) {
        now.share[i] /= problem->users;
    }
    return now;
}

/* Fills in the times up to now, or all that are left. Under a time change they lie between steps.
 * Returns how many are done. */
static size_t record(const disr_course *course, size_t done, const moment *before,
                     const moment *now, int died_out, double *values)
{
    for (; done < course->count && (died_out || course->states[done].t <= now->time); done++) {
        const double behind = now->time - course->states[done].t;
        const double weight = behind > 0 ? behind / (now->time - before->time) : 0;
        for (size_t i = 0; i < SHARES; i++) {
            values[SHARES * done + i] = now->share[i] + weight * (before->share[i] - now->share[i]);
        }
    }
    return done;
}

static disr_status follow(const job *self, disr_graph_forecast *forecast, double *values,
                          disr_error *error)
{
    const disr_course *course = self->course;
    const disr_graph_recursion *recursion = &forecast->recursion;
    const double negligible = disr_course_negligible(course, &recursion->setting);
    /* Seeds with no unblocked neighbour spread for ever, so the end is where S stops changing. */
    const double lifetime = disr_spreader_lifetime(&recursion->setting);
    double spreaders = INFINITY;
    int died_out = 0;
    moment now = {0};
    for (size_t done = 0;;) {
        const moment before = now;
        now = moment_of(recursion, self->ends);
        if (fmod(recursion->t, forecast->span) == 0) {
            const double spans =
                fmax(4, lifetime / (forecast->span * recursion->step.time_factor[0]));
            died_out = !disr_awaits_seeds(forecast) &&
                       forecast->remaining + forecast->error <= negligible &&
                       fabs(now.share[SPREADING] - spreaders) * spans <= negligible;
            spreaders = now.share[SPREADING];
        }
        done = course != NULL ? record(course, done, &before, &now, died_out, values) : 0;
        if (course != NULL ? done == course->count : died_out) {
            return DISR_OK;
        }
        DISR_TRY(disr_graph_forecast_step(forecast, error));
    }
}

static disr_status run(void *context, const disr_setting *setting, const disr_schedule *schedule,
                       double *values, double *steps, disr_error *error)
{
    job *self = context;
    disr_graph_forecast forecast;
    disr_status status =
        disr_graph_forecast_start(&forecast, self->problem, setting, schedule, error);
    if (status == DISR_OK) {
        status = follow(self, &forecast, values, error);
    }
    *steps = forecast.recursion.t;
    self->end = ceil(forecast.recursion.time);
    disr_graph_forecast_release(&forecast);
    return status;
}

/* Those who are blocked late are taken from the ignorant. */
static void set_states(const disr_graph_problem *problem, const disr_setting *setting,
                       const double *values, disr_course *course)
{
    for (size_t i = 0; i < course->count; i++) {
        const double *share = values + SHARES * i;
        disr_state *state = &course->states[i];
        disr_state_set(state, setting, share[REACHED], share[SPREADING]);
        const double late =
            state->t >= problem->block_at ? fmin(share[BLOCKED_LATE], state->ignorant) : 0;
        state->blocked += late;
        state->ignorant -= late;
    }
}

disr_status disr_graph_follow(const disr_graph_problem *problem, const disr_setting *setting,
                              const disr_course_ends *ends, disr_course *course, double *end,
                              disr_error *error)
{
    const size_t times = course != NULL ? course->count : 0;
    disr_schedule schedule;
    DISR_TRY(disr_plan_schedule(problem, setting, 1,
                                times > 0 ? course->states[times - 1].t : (double)INFINITY,
                                &schedule, error));
    double *values = disr_allocate(times, SHARES * sizeof *values);
    DISR_CHECK_MEMORY(values, error);
    job self = {problem, ends, course, 0};
    const disr_run_results results = {
        .run = run, .context = &self, .count = SHARES * times, .tested = SHARES * times};
    const disr_status status = disr_run_on_schedule(&results, setting, &schedule, values, error);
    if (status == DISR_OK && course != NULL) {
        set_states(problem, setting, values, course);
    }
    *end = self.end;
    free(values);
    return status;
}
