#include "theory/graph/run.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/graph/recursion.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

static const double TAIL_SHARE = 0.3;
static const double CHANCE_MARGIN = 4;

/* Where the rumor can grow, the seeds alone give a user more than this share of ε b in each span.
 * A rise from below that is only the edge of a fading wave, and is taken to last so many spans. */
static const double GROWTH_FLOOR = 0.003;
static const double RIPPLE_SPANS = 30;

/* Sources give the others no such floor, so this share of the tolerance stands in for ε. */
static const double FAINTEST_SHARE = 1e-3;

/* What is still to come can change what lasts without seeds by up to twice as much, and clusters
 * magnify that. */
static const double REST_WEIGHT = 3;

/* In spans. An ordinary run is over before an onlooker costs anything. */
static const double FIRST_LOOK = 16;

/* A forecast takes this many spans to get over late blocking. */
static const double SPANS_AFTER_BLOCKING = 3;

/* The end of the rumor, foreseen by Aitken's method from equal spans of steps. Each user has a
 * forecast, because a clique may still be growing slowly when the rest has died out. */
typedef struct {
    disr_graph_recursion recursion;
    double span;     /* even, because the rumor may go to and fro */
    double *earlier; /* by seat: reached, a span ago; one allocation, with the next two */
    double *gain;    /* in that span */
    double *final;
    double isolated; /* the seeds among the users without neighbours */

    double r_inf;
    double remaining;
    double error;         /* of R(∞) */
    double largest_error; /* of a user */
    double largest_rest;
    double last_error[2];
} forecast;

static disr_status begin(forecast *self, const disr_graph_problem *problem,
                         const disr_setting *setting, int for_course, disr_error *error)
{
    *self = (forecast){.error = INFINITY};
    DISR_TRY(disr_graph_recursion_start(&self->recursion, problem, setting, for_course, error));
    self->span = 2 * ceil(0.125 / self->recursion.seed_rate);
    const size_t seats = self->recursion.seating->seats;
    self->earlier = disr_allocate(3 * seats, sizeof *self->earlier);
    if (self->earlier == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self->gain = self->earlier + seats;
    self->final = self->gain + seats;
    memcpy(self->earlier, self->recursion.step.reached, seats * sizeof *self->earlier);
    for (size_t seat = self->recursion.seating->linked; seat < seats; seat++) {
        self->final[seat] = self->earlier[seat];
        self->isolated += self->earlier[seat];
    }
    return DISR_OK;
}

static void release(forecast *self)
{
    disr_graph_recursion_release(&self->recursion);
    free(self->earlier);
}

static inline double smaller(double left, double right)
{
    return left < right ? left : right;
}

static void update(forecast *self)
{
    const disr_graph_problem *problem = self->recursion.problem;
    const disr_seating *seating = self->recursion.seating;
    const double *reached = self->recursion.step.reached;
    const disr_setting *setting = &self->recursion.setting;
    const double growth_floor =
        GROWTH_FLOOR *
        (problem->has_sources ? FAINTEST_SHARE * setting->tolerance : setting->seed_fraction);
    double r_inf = self->isolated, remaining = 0, error = 0, largest = 0;
    self->largest_rest = 0;
    for (size_t seat = 0; seat < seating->linked; seat++) {
        const double unblocked = problem->unblocked[seating->places.user[seat]];
        const double copies = seating->places.copies[seating->places.user[seat]];
        const double gain = fabs(reached[seat] - self->earlier[seat]);
        const double room = fabs(unblocked - reached[seat]);
        double rest = 0;
        double doubt = 0;
        if (gain < self->gain[seat]) {
            const double spans = self->gain[seat] / (self->gain[seat] - gain);
            rest = smaller(room, gain * (spans - 1));
            /* A forecast cannot have moved by more than rounding once nothing else does. */
            const double drift = fabs(reached[seat] + rest - self->final[seat]);
            doubt = drift > 4 * DBL_EPSILON * reached[seat] ? drift * (spans + 1) : rest;
            doubt = smaller(doubt, room);
        } else if (gain > 0) {
            /* The front of a wave may have no room left, and yet lead on to others. */
            doubt =
                gain > growth_floor * unblocked ? room + gain : smaller(room, RIPPLE_SPANS * gain);
        }
        self->earlier[seat] = reached[seat];
        self->gain[seat] = gain;
        self->final[seat] = reached[seat] + rest;
        r_inf += copies * self->final[seat];
        remaining += copies * rest;
        self->largest_rest = rest > self->largest_rest ? rest : self->largest_rest;
        error += copies * doubt;
        largest = doubt > largest ? doubt : largest;
    }
    self->r_inf = r_inf / problem->users;
    self->remaining = remaining / problem->users;
    /* One drift may pass through zero by chance. */
    self->error = fmax(error / problem->users, self->last_error[0] / CHANCE_MARGIN);
    self->largest_error = fmax(largest, self->last_error[1] / CHANCE_MARGIN);
    self->last_error[0] = error / problem->users;
    self->last_error[1] = largest;
}

/* Takes a step, and updates the forecast if that ends a span. */
static disr_status advance(forecast *self, disr_error *error)
{
    DISR_TRY(disr_graph_recursion_step(&self->recursion, error));
    if (fmod(self->recursion.t, self->span) == 0) {
        update(self);
    }
    return DISR_OK;
}

static int is_settled(const forecast *self)
{
    const disr_graph_problem *problem = self->recursion.problem;
    const double tolerance = self->recursion.setting.tolerance;
    const int may_be_cut =
        problem->late != NULL &&
        self->recursion.t < problem->block_at + SPANS_AFTER_BLOCKING * self->span;
    const double rest_weight = may_be_cut || problem->needs_whole_run ? REST_WEIGHT : 0;
    return self->error + rest_weight * self->remaining <=
               TAIL_SHARE * fmin(tolerance, DISR_GRAPH_SMALL_RESULT * self->r_inf) &&
           (!problem->for_each_user ||
            self->largest_error + rest_weight * self->largest_rest <= TAIL_SHARE * tolerance);
}

static void fill_in(const forecast *self, const double *reached, disr_graph_end *end)
{
    const size_t users = end->reached != NULL ? self->recursion.problem->adjacency->users : 0;
    for (size_t user = 0; user < users; user++) {
        end->reached[user] = reached[self->recursion.seating->seat[user]];
    }
    if (end->arriving != NULL) {
        disr_graph_recursion_collect(&self->recursion, end->arriving);
    }
}

static disr_status run(forecast *self, disr_graph_end *end, disr_error *error)
{
    const disr_onlooker *onlooker = &end->onlooker;
    for (double next_look = FIRST_LOOK * self->span;
         !is_settled(self) && (end->last_step == 0 || self->recursion.t < end->last_step);) {
        if (onlooker->look != NULL && self->recursion.t == next_look) {
            int is_enough = 0;
            fill_in(self, self->recursion.step.reached, end);
            DISR_TRY(onlooker->look(onlooker->context, next_look, &is_enough, error));
            if (is_enough) {
                return DISR_OK;
            }
            next_look *= 2;
        }
        DISR_TRY(advance(self, error));
    }
    fill_in(self, self->final, end);
    return DISR_OK;
}

disr_status disr_graph_run_to_end(const disr_graph_problem *problem, const disr_setting *setting,
                                  disr_graph_end *end, disr_error *error)
{
    forecast self;
    disr_status status = begin(&self, problem, setting, 0, error);
    if (status == DISR_OK) {
        status = run(&self, end, error);
    }
    release(&self);
    return status;
}

/* The share of a user's plain course, beyond being a seed, that is real. It starts at 1, since no
 * loop has closed yet, and falls so that the course ends where it should. */
static double real_share(const disr_course_ends *ends, size_t user, double seed, double reached)
{
    const double plain = ends->plain[user] - seed, corrected = ends->corrected[user] - seed;
    const double divisor = corrected * plain + fmin(reached - seed, plain) * (plain - corrected);
    return divisor > 0 ? corrected * plain / divisor : 1;
}

/* `blocked` is only that of the users who are blocked late, and were not reached before. */
static disr_state state_of(const disr_graph_recursion *recursion, const disr_course_ends *ends)
{
    const disr_graph_problem *problem = recursion->problem;
    disr_state state = {.t = recursion->t, .blocked = problem->late_count};
    for (size_t user = 0; user < problem->adjacency->users; user++) {
        const double seed = problem->seeded[user] * problem->unblocked[user];
        const size_t seat = recursion->seating->seat[user];
        const double plain = recursion->step.reached[seat];
        const double share = ends != NULL ? real_share(ends, user, seed, plain) : 1;
        const double reached = seed + share * (plain - seed);
        state.reached += reached;
        state.spreader += share * share * recursion->step.spreading[seat];
        state.blocked -= problem->late != NULL && problem->late[user] ? reached : 0;
    }
    state.reached /= problem->users;
    state.spreader /= problem->users;
    state.blocked /= problem->users;
    return state;
}

/* As disr_course_record, with those who are blocked late taken from the ignorant. */
static int record(const forecast *self, disr_course *course, size_t *done, const disr_state *now,
                  int died_out)
{
    size_t next = *done;
    const int stops = disr_course_record(course, done, &self->recursion.setting, now, died_out);
    for (; next < *done; next++) {
        disr_state *state = &course->states[next];
        const double late = state->t >= self->recursion.problem->block_at ? now->blocked : 0;
        state->blocked += fmin(late, state->ignorant);
        state->ignorant -= fmin(late, state->ignorant);
    }
    return stops;
}

static disr_status follow(forecast *self, const disr_course_ends *ends, disr_course *course,
                          disr_error *error)
{
    const disr_setting *setting = &self->recursion.setting;
    const double negligible = disr_course_negligible(course, setting);
    /* Seeds with no unblocked neighbour spread for ever, so the end is where S stops changing. */
    const double lifetime = fmax(4, disr_spreader_lifetime(setting) / self->span);
    double spreaders = INFINITY;
    int died_out = 0;
    size_t done = 0;
    for (;;) {
        const disr_state now = state_of(&self->recursion, ends);
        if (fmod(now.t, self->span) == 0) {
            died_out = self->remaining + self->error <= negligible &&
                       fabs(now.spreader - spreaders) * lifetime <= negligible;
            spreaders = now.spreader;
        }
        if (record(self, course, &done, &now, died_out)) {
            return DISR_OK;
        }
        DISR_TRY(advance(self, error));
    }
}

disr_status disr_graph_follow(const disr_graph_problem *problem, const disr_setting *setting,
                              const disr_course_ends *ends, disr_course *course, double *end,
                              disr_error *error)
{
    forecast self;
    disr_status status = begin(&self, problem, setting, 1, error);
    if (status == DISR_OK) {
        status = follow(&self, ends, course, error);
    }
    *end = self.recursion.t;
    release(&self);
    return status;
}
