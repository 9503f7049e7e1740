#include "theory/graph/forecast.h"

#include "base/error.h"
#include "base/extrapolate.h"
#include "base/memory.h"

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

/* A forecast takes this many spans to get over late blocking. */
static const double SPANS_AFTER_BLOCKING = 3;

disr_status disr_graph_forecast_start(disr_graph_forecast *self, const disr_graph_problem *problem,
                                      const disr_setting *setting, const disr_schedule *schedule,
                                      disr_error *error)
{
    *self = (disr_graph_forecast){.error = INFINITY};
    DISR_TRY(disr_graph_recursion_start(&self->recursion, problem, setting, schedule, error));
    self->span = 2 * ceil(0.125 * (schedule->n > 0 ? schedule->n : 1 / schedule->seed_rate));
    const size_t ranks = self->recursion.ellpack->ranks;
    self->earlier = disr_allocate(3 * ranks, sizeof *self->earlier);
    DISR_CHECK_MEMORY(self->earlier, error);
    self->gain = self->earlier + ranks;
    self->final = self->gain + ranks;
    memcpy(self->earlier, self->recursion.step.reached, ranks * sizeof *self->earlier);
    for (size_t rank = self->recursion.ellpack->linked; rank < ranks; rank++) {
        self->final[rank] = self->earlier[rank];
        self->isolated += self->earlier[rank];
    }
    return DISR_OK;
}

void disr_graph_forecast_release(disr_graph_forecast *self)
{
    disr_graph_recursion_release(&self->recursion);
    free(self->earlier);
}

static inline double smaller(double left, double right)
{
    return left < right ? left : right;
}

static void update(disr_graph_forecast *self)
{
    const disr_graph_problem *problem = self->recursion.problem;
    const disr_ellpack *ellpack = self->recursion.ellpack;
    const double *reached = self->recursion.step.reached;
    const disr_setting *setting = &self->recursion.setting;
    const double growth_floor =
        GROWTH_FLOOR *
        (problem->has_sources ? FAINTEST_SHARE * setting->tolerance : setting->seed_fraction);
    double r_inf = self->isolated, remaining = 0, error = 0, largest = 0;
    self->largest_rest = 0;
    for (size_t rank = 0; rank < ellpack->linked; rank++) {
        const double unblocked = problem->unblocked[ellpack->entries.user[rank]];
        const double copies = ellpack->entries.copies[ellpack->entries.user[rank]];
        const double gain = fabs(reached[rank] - self->earlier[rank]);
        const double room = fabs(unblocked - reached[rank]);
        double rest = 0;
        double uncertainty = 0;
        if (gain < self->gain[rank]) {
            const double spans = disr_aitken_rest(1, gain / self->gain[rank]);
            rest = smaller(room, gain * spans);
            /* A forecast cannot have moved by more than rounding once nothing else does. */
            const double drift = fabs(reached[rank] + rest - self->final[rank]);
            uncertainty = drift > 4 * DBL_EPSILON * reached[rank] ? drift * (spans + 2) : rest;
            uncertainty = smaller(uncertainty, room);
        } else if (gain > 0) {
            /* The front of a wave may have no room left, and yet lead on to others. */
            uncertainty =
                gain > growth_floor * unblocked ? room + gain : smaller(room, RIPPLE_SPANS * gain);
        }
        self->earlier[rank] = reached[rank];
        self->gain[rank] = gain;
        self->final[rank] = reached[rank] + rest;
        r_inf += copies * self->final[rank];
        remaining += copies * rest;
        self->largest_rest = rest > self->largest_rest ? rest : self->largest_rest;
        error += copies * uncertainty;
        largest = uncertainty > largest ? uncertainty : largest;
    }
    self->r_inf = r_inf / problem->users;
    self->remaining = remaining / problem->users;
    /* One drift may pass through zero by chance. */
    self->error = fmax(error / problem->users, self->last_error[0] / CHANCE_MARGIN);
    self->largest_error = fmax(largest, self->last_error[1] / CHANCE_MARGIN);
    self->last_error[0] = error / problem->users;
    self->last_error[1] = largest;
}

disr_status disr_graph_forecast_step(disr_graph_forecast *self, disr_error *error)
{
    DISR_TRY(disr_graph_recursion_step(&self->recursion, error));
    if (fmod(self->recursion.t, self->span) == 0) {
        update(self);
    }
    return DISR_OK;
}

/* Where others have surely informed a user already, its chance no longer shows what its neighbours
 * still pass on, but τ does. */
static int is_flux_over(const disr_graph_recursion *recursion)
{
    const disr_ellpack *ellpack = recursion->ellpack;
    double sum = 0, largest = 0;
    for (size_t rank = 0; rank < ellpack->linked && recursion->step.flux != NULL; rank++) {
        const double flux = recursion->step.flux[rank];
        sum += ellpack->entries.copies[ellpack->entries.user[rank]] * flux;
        largest = flux > largest ? flux : largest;
    }
    /* All users may hang on one link of a source. */
    const int counts_each = recursion->problem->for_each_user || recursion->problem->has_sources;
    return recursion->flux_life * (counts_each ? largest : sum / recursion->problem->users) <=
           TAIL_SHARE * recursion->setting.tolerance;
}

int disr_graph_forecast_holds(const disr_graph_forecast *self)
{
    const disr_graph_problem *problem = self->recursion.problem;
    const double tolerance = self->recursion.setting.tolerance;
    const int may_be_cut =
        problem->late != NULL &&
        self->recursion.t < problem->block_at + SPANS_AFTER_BLOCKING * self->span;
    const double rest_weight = may_be_cut || problem->needs_whole_run ? REST_WEIGHT : 0;
    return !disr_awaits_seeds(self) &&
           self->error + rest_weight * self->remaining <=
               TAIL_SHARE * fmin(tolerance, DISR_GRAPH_SMALL_RESULT * self->r_inf) &&
           (!problem->for_each_user ||
            self->largest_error + rest_weight * self->largest_rest <= TAIL_SHARE * tolerance) &&
           is_flux_over(&self->recursion);
}
