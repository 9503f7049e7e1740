#include "theory/graph/run.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/graph/recursion.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

static const double TAIL_SHARE = 0.3;
static const double CHANCE_MARGIN = 4;

/* A tiny R(∞) keeps one digit, and the run cannot end before a small rumor has shown its growth. */
static const double SMALL_RESULT_PRECISION = 0.03;

/* Where the rumor can grow, the seeds alone give a user more than this share of ε b in each span.
 * A rise from below that is only the edge of a fading wave, and is taken to last so many spans. */
static const double GROWTH_FLOOR = 0.003;
static const double RIPPLE_SPANS = 30;

/* The end of the rumor, foreseen by Aitken's method from equal spans of steps. Each user has a
 * forecast, because a clique may still be growing slowly when the rest has died out. */
typedef struct {
    disr_graph_recursion recursion;
    double span;     /* even, because the rumor may go to and fro */
    double *earlier; /* reached, a span ago; one allocation, with the next two */
    double *gain;    /* in that span */
    double *final;
    double isolated; /* the seeds among the users without neighbours */

    double r_inf;
    double remaining;
    double error;         /* of R(∞) */
    double largest_error; /* of a user */
    double last_error[2];
} forecast;

static disr_status begin(forecast *self, const disr_graph_problem *problem,
                         const disr_setting *setting, int for_course, disr_error *error)
{
    double lambda[2];
    disr_lambda_range(problem, setting, lambda);
    /* A seed that nobody can stifle goes on until it has informed its neighbours. */
    const double rate = lambda[0] > 0 ? lambda[0] + setting->forget : setting->gamma;
    *self = (forecast){.span = 2 * ceil(0.125 / rate), .error = INFINITY};
    DISR_TRY(disr_graph_recursion_start(&self->recursion, problem, setting, for_course, error));
    const size_t users = problem->mesh->users;
    self->earlier = disr_allocate(3 * users, sizeof *self->earlier);
    if (self->earlier == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self->gain = self->earlier + users;
    self->final = self->gain + users;
    memcpy(self->earlier, self->recursion.step.reached, users * sizeof *self->earlier);
    for (size_t user = problem->mesh->linked; user < users; user++) {
        self->final[user] = self->earlier[user];
        self->isolated += self->earlier[user];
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
    const double *unblocked = problem->mesh->unblocked;
    const double *reached = self->recursion.step.reached;
    const double growth_floor = GROWTH_FLOOR * self->recursion.setting.seed_fraction;
    double r_inf = self->isolated, remaining = 0, error = 0, largest = 0;
    for (size_t user = 0; user < problem->mesh->linked; user++) {
        const double gain = fabs(reached[user] - self->earlier[user]);
        const double room = fabs(unblocked[user] - reached[user]);
        double rest = 0;
        double doubt = 0;
        if (gain < self->gain[user]) {
            const double spans = self->gain[user] / (self->gain[user] - gain);
            rest = smaller(room, gain * (spans - 1));
            /* A forecast cannot have moved by more than rounding once nothing else does. */
            const double drift = fabs(reached[user] + rest - self->final[user]);
            doubt = drift > 4 * DBL_EPSILON * reached[user] ? drift * (spans + 1) : rest;
        } else if (gain > 0) {
            doubt = gain > growth_floor * unblocked[user] ? room : RIPPLE_SPANS * gain;
        }
        doubt = smaller(doubt, room);
        self->earlier[user] = reached[user];
        self->gain[user] = gain;
        self->final[user] = reached[user] + rest;
        r_inf += self->final[user];
        remaining += rest;
        error += doubt;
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
    const double tolerance = self->recursion.setting.tolerance;
    return self->error <= TAIL_SHARE * fmin(tolerance, SMALL_RESULT_PRECISION * self->r_inf) &&
           (!self->recursion.problem->for_each_user ||
            self->largest_error <= TAIL_SHARE * tolerance);
}

static disr_status run(forecast *self, disr_graph_end *end, disr_error *error)
{
    const disr_step *step = &self->recursion.step;
    while (!is_settled(self)) {
        for (size_t slot = 0; end->passed != NULL && slot < step->mesh->slots; slot++) {
            end->passed[slot] += step->before[slot].passed;
        }
        DISR_TRY(advance(self, error));
    }
    end->r_inf = self->r_inf;
    if (end->reached != NULL) {
        memcpy(end->reached, self->final, step->mesh->users * sizeof *end->reached);
    }
    return DISR_OK;
}

disr_status disr_graph_run_to_end(const disr_graph_problem *problem, const disr_setting *setting,
                                  disr_graph_end *end, disr_error *error)
{
    const disr_mesh *mesh = problem->mesh;
    if (setting->seed_fraction == 0 || setting->lambda == 0 || mesh->slots == 0) {
        end->r_inf = setting->seed_fraction * problem->unblocked_users / problem->users;
        for (size_t user = 0; user < mesh->users && end->reached != NULL; user++) {
            end->reached[user] = setting->seed_fraction * mesh->unblocked[user];
        }
        return DISR_OK;
    }
    forecast self;
    disr_status status = begin(&self, problem, setting, 0, error);
    if (status == DISR_OK) {
        status = run(&self, end, error);
    }
    release(&self);
    return status;
}

static disr_state state_of(const disr_graph_recursion *recursion)
{
    disr_state state = {.t = recursion->t};
    for (size_t user = 0; user < recursion->problem->mesh->users; user++) {
        state.reached += recursion->step.reached[user];
        state.spreader += recursion->step.spreading[user];
    }
    state.reached /= recursion->problem->users;
    state.spreader /= recursion->problem->users;
    return state;
}

static disr_status follow(forecast *self, disr_course *course, disr_error *error)
{
    const disr_setting *setting = &self->recursion.setting;
    const double negligible = disr_course_negligible(course, setting);
    /* Seeds with no unblocked neighbour spread for ever, so the end is where S stops changing. */
    const double lifetime = fmax(4, disr_spreader_lifetime(setting) / self->span);
    double spreaders = INFINITY;
    int died_out = 0;
    size_t done = 0;
    for (;;) {
        const disr_state now = state_of(&self->recursion);
        if (fmod(now.t, self->span) == 0) {
            died_out = self->remaining + self->error <= negligible &&
                       fabs(now.spreader - spreaders) * lifetime <= negligible;
            spreaders = now.spreader;
        }
        if (disr_course_record(course, &done, setting, &now, died_out)) {
            return DISR_OK;
        }
        DISR_TRY(advance(self, error));
    }
}

disr_status disr_graph_follow(const disr_graph_problem *problem, const disr_setting *setting,
                              disr_course *course, double *end, disr_error *error)
{
    forecast self;
    disr_status status = begin(&self, problem, setting, 1, error);
    if (status == DISR_OK) {
        status = follow(&self, course, error);
    }
    *end = self.recursion.t;
    release(&self);
    return status;
}
