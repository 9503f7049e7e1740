/* A minimal Monte Carlo, to validate the theories. Safe to call from several threads. */
#ifndef DISR_SIMULATE_H
#define DISR_SIMULATE_H

#include <disr/distribution.h>
#include <disr/graph.h>
#include <disr/model.h>
#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

enum {
    DISR_MAX_RUNS = 100000000
};

/* Draws a configuration-model network of `users` users, each layer free of self-loops and repeats.
 * The same seed gives the same graph. The caller frees it.
 * DISR_ERROR_INPUT: no simple graph has the drawn degrees, or a limit is exceeded. */
DISR_API disr_status disr_graph_draw(const disr_distribution *distribution, size_t users,
                                     uint64_t seed, disr_graph **graph, disr_error *error);

typedef struct disr_simulation disr_simulation;

/* Runs the process `runs` times, each with blocked users and seeds drawn anew. It ignores
 * the model's theory, tolerance, kernels and compress. The same seed gives the same
 * result on any number of threads. The caller frees *simulation. DISR_ERROR_INPUT: β or one of
 * those members is out of range, or runs is 0 or over the limit. */
DISR_API disr_status disr_simulate(const disr_graph *graph, const disr_model *model, double beta,
                                   size_t runs, uint64_t seed, disr_simulation **simulation,
                                   disr_error *error);

/* Sizes are shares of all users, and NaN marks what does not apply. From a single seed, a run is
 * an outbreak if it reaches more than sqrt(users). Later releases may append members. */
typedef struct {
    size_t users;
    size_t runs;
    double r_mean; /* over all runs */
    double r_mean_se;
    double variability; /* the standard deviation of the size, over its mean */
    double p_outbreak;  /* NaN with a seed fraction */
    double r_inf;       /* over the outbreaks; with a seed fraction, over all runs */
    double r_inf_se;
} disr_simulation_summary;

/* The summary belongs to the simulation and lasts as long as it does. */
DISR_API const disr_simulation_summary *disr_simulation_describe(const disr_simulation *simulation);

/* The final size of each run. The array belongs to the simulation. */
DISR_API const double *disr_simulation_sizes(const disr_simulation *simulation);

DISR_API void disr_simulation_free(disr_simulation *simulation);

#endif
