/* The runs of a simulation, and their statistics. */
#ifndef DISR_SIMULATE_SIMULATION_H
#define DISR_SIMULATE_SIMULATION_H

#include <disr/simulate.h>

#include <stdbool.h>

struct disr_simulation {
    disr_simulation_summary summary;
    double *sizes;
    double *reached;   /* for each run, at each time; one allocation, with the two beside it */
    double *spreaders; /* likewise */
    disr_simulated_state *states;
};

/* Has room for the runs and the times of the options. */
disr_status disr_simulation_new(const disr_simulation_options *options,
                                disr_simulation **simulation, disr_error *error);

/* The runs of each network follow each other. */
static inline size_t disr_first_run(const disr_simulation_summary *summary, size_t network)
{
    return (size_t)((uint64_t)network * summary->runs / summary->networks);
}

/* Once the runs are done and `users` is set. `blocked` is a share. */
disr_status disr_simulation_summarise(disr_simulation *self, bool is_seeded, double blocked,
                                      disr_error *error);

#endif
