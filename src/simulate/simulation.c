#include "simulate/simulation.h"

#include "base/error.h"
#include "base/memory.h"
#include "simulate/statistics.h"

#include <stdlib.h>

/* Runs times times, at 16 bytes each. */
static const double MOST_STATES = 1e8;

disr_status disr_simulation_new(const disr_simulation_options *options,
                                disr_simulation **simulation, disr_error *error)
{
    const size_t runs = options->runs, times = options->time_count;
    if ((double)runs * (double)times > MOST_STATES) {
        return DISR_BAD_INPUT(error,
                              "%zu runs at %zu times make over %g states; ask for fewer of either",
                              runs, times, MOST_STATES);
    }
    disr_simulation *self = *simulation = disr_allocate(1, sizeof *self);
    DISR_CHECK_MEMORY(self, error);
    self->summary = (disr_simulation_summary){
        .runs = runs, .networks = options->graph != NULL ? 1 : options->networks, .times = times};
    self->sizes = disr_allocate(runs * (1 + 2 * times), sizeof *self->sizes);
    self->states = disr_allocate(times, sizeof *self->states);
    DISR_CHECK_MEMORY(self->sizes && self->states, error);
    self->reached = self->sizes + runs;
    self->spreaders = self->reached + runs * times;
    for (size_t i = 0; i < times; i++) {
        self->states[i].t = options->times[i];
    }
    return DISR_OK;
}

typedef struct {
    disr_tally tally;
    double error; /* of the mean */
} average;

/* Of the runs' values above `least`. Runs on one network share its luck, so where there are
 * several networks, it is they that count as the sample. */
static average average_of(const disr_simulation_summary *summary, const double *values,
                          size_t stride, double least)
{
    average found = {{0}, 0};
    for (size_t run = 0; run < summary->runs; run++) {
        if (values[run * stride] > least) {
            disr_tally_add(&found.tally, values[run * stride]);
        }
    }
    double squares = 0, networks = 0;
    for (size_t network = 0; network < summary->networks; network++) {
        double excess = 0;
        bool counts = false;
        for (size_t run = disr_first_run(summary, network);
             run < disr_first_run(summary, network + 1); run++) {
            counts |= values[run * stride] > least;
            excess += values[run * stride] > least ? values[run * stride] - found.tally.mean : 0;
        }
        squares += excess * excess;
        networks += counts;
    }
    found.error = summary->networks == 1 ? disr_tally_standard_error(&found.tally)
                  : networks > 1 ? sqrt(squares * networks / (networks - 1)) / found.tally.count
                                 : (double)NAN;
    return found;
}

static void summarise_state(disr_simulation *self, size_t i, double blocked, double *scratch)
{
    const disr_simulation_summary *summary = &self->summary;
    const average reached = average_of(summary, self->reached + i, summary->times, -1);
    const double spreader = average_of(summary, self->spreaders + i, summary->times, -1).tally.mean;
    for (size_t run = 0; run < summary->runs; run++) {
        scratch[run] = self->reached[run * summary->times + i];
    }
    const disr_middle middle = disr_middle_of(summary->runs, scratch);
    self->states[i] = (disr_simulated_state){.t = self->states[i].t,
                                             .blocked = blocked,
                                             .ignorant = fmax(0, 1 - blocked - reached.tally.mean),
                                             .spreader = spreader,
                                             .stifler = fmax(0, reached.tally.mean - spreader),
                                             .reached = reached.tally.mean,
                                             .reached_se = reached.error,
                                             .reached_low = middle.low,
                                             .reached_high = middle.high};
}

disr_status disr_simulation_summarise(disr_simulation *self, bool is_seeded, double blocked,
                                      disr_error *error)
{
    disr_simulation_summary *summary = &self->summary;
    const average all = average_of(summary, self->sizes, 1, -1);
    const average outbreaks = is_seeded ? all
                                        : average_of(summary, self->sizes, 1,
                                                     disr_largest_dead_run((double)summary->users));
    summary->r_mean = all.tally.mean;
    summary->r_mean_se = all.error;
    summary->variability = all.tally.mean > 0
                               ? sqrt(all.tally.squares / all.tally.count) / all.tally.mean
                               : (double)NAN;
    summary->p_outbreak = is_seeded ? (double)NAN : outbreaks.tally.count / all.tally.count;
    summary->r_inf = outbreaks.tally.count > 0 ? outbreaks.tally.mean : (double)NAN;
    summary->r_inf_se = outbreaks.error;

    double *scratch = disr_allocate(summary->times > 0 ? summary->runs : 0, sizeof *scratch);
    DISR_CHECK_MEMORY(scratch, error);
    for (size_t i = 0; i < summary->times; i++) {
        summarise_state(self, i, blocked, scratch);
    }
    free(scratch);
    return DISR_OK;
}

const disr_simulation_summary *disr_simulation_describe(const disr_simulation *simulation)
{
    return &simulation->summary;
}

const double *disr_simulation_sizes(const disr_simulation *simulation)
{
    return simulation->sizes;
}

const disr_simulated_state *disr_simulation_state(const disr_simulation *simulation, size_t index)
{
    return index < simulation->summary.times ? &simulation->states[index] : NULL;
}

const double *disr_simulation_reached(const disr_simulation *simulation, size_t run)
{
    return simulation->reached + run * simulation->summary.times;
}

const double *disr_simulation_spreaders(const disr_simulation *simulation, size_t run)
{
    return simulation->spreaders + run * simulation->summary.times;
}

void disr_simulation_free(disr_simulation *simulation)
{
    if (simulation != NULL) {
        free(simulation->sizes);
        free(simulation->states);
        free(simulation);
    }
}
