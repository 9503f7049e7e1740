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

/* What is simulated, and what is recorded. Everything is borrowed for the call. */
typedef struct {
    size_t size;
    const disr_graph *graph; /* if it is NULL, the next five say what to draw */
    const disr_distribution *distribution;
    size_t users;
    size_t networks; /* they share the runs, and the errors then count how they differ */
    uint64_t network_seed;
    int keeps_degrees; /* the distribution counts just these users, so only links are drawn */
    size_t runs;
    uint64_t seed;
    size_t time_count; /* 0 records only the final sizes */
    const double *times;
    size_t only_times; /* 1 lets a run stop at the last time, so that its size may not be final */
} disr_simulation_options;

#define DISR_SIMULATION_OPTIONS_INIT                                                               \
    {                                                                                              \
        sizeof(disr_simulation_options), NULL, NULL, 10000, 1, 1, 0, 1000, 1, 0, NULL, 0           \
    }

/* disr_simulate, on several networks or with time courses. Recording changes no run.
 * DISR_ERROR_INPUT also if there are more networks than runs, or if a time is negative, out of
 * order, or in steps not whole. */
DISR_API disr_status disr_simulate_with(const disr_model *model, double beta,
                                        const disr_simulation_options *options,
                                        disr_simulation **simulation, disr_error *error);

/* Sizes are shares of all users, and NaN marks what does not apply. From a single seed or from
 * sources, a run is an outbreak if it reaches more than sqrt(users). Later releases may append
 * members. */
typedef struct {
    size_t users;
    size_t runs;
    double r_mean; /* over all runs */
    double r_mean_se;
    double variability; /* the standard deviation of the size, over its mean */
    double p_outbreak;  /* NaN with a seed fraction */
    double r_inf;       /* over the outbreaks; with a seed fraction, over all runs */
    double r_inf_se;
    size_t networks;
    size_t times;
} disr_simulation_summary;

/* The summary belongs to the simulation and lasts as long as it does. */
DISR_API const disr_simulation_summary *disr_simulation_describe(const disr_simulation *simulation);

/* The final size of each run. The array belongs to the simulation. */
DISR_API const double *disr_simulation_sizes(const disr_simulation *simulation);

/* Means over all runs at one time, as shares of all users. Later releases may append members. */
typedef struct {
    double t;
    double blocked; /* beforehand */
    double ignorant;
    double spreader;
    double stifler;
    double reached;
    double reached_se;
    double reached_low; /* the middle 95% of the runs lie between these two */
    double reached_high;
} disr_simulated_state;

/* The state at time `index`, or NULL beyond the last. It belongs to the simulation. */
DISR_API const disr_simulated_state *disr_simulation_state(const disr_simulation *simulation,
                                                           size_t index);

/* One run's shares at each time; `run` counts from 0. The arrays belong to the simulation. */
DISR_API const double *disr_simulation_reached(const disr_simulation *simulation, size_t run);
DISR_API const double *disr_simulation_spreaders(const disr_simulation *simulation, size_t run);

DISR_API void disr_simulation_free(disr_simulation *simulation);

/* The same runs as disr_simulate, for what disr_solver_risk predicts: the share of the runs that
 * reach each user, and its standard error. From a single seed only outbreaks count, and without
 * any, both are NaN. Each array has an entry for each user, and the second may be NULL. */
DISR_API disr_status disr_simulate_users(const disr_graph *graph, const disr_model *model,
                                         double beta, size_t runs, uint64_t seed, double *p_reached,
                                         double *p_reached_se, disr_error *error);

#endif
