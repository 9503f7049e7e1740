/* Runs on a network like the user's, which show how far a course scatters around a theory. */
#ifndef DISR_ANALYSIS_FINITE_RUNS_H
#define DISR_ANALYSIS_FINITE_RUNS_H

#include "simulate/draw.h"

/* Whether the distribution is that of exactly so many users. */
int disr_has_whole_counts(const disr_distribution *distribution, double users);

/* The number of users, if the distribution is that of a graph or of whole counts; else 0. */
double disr_own_users(const disr_distribution *distribution);

/* A graph's users; else `given`, unless that is 0; else the distribution's own. */
double disr_known_users(const disr_distribution *distribution, double given);

/* On the distribution's graph; or else on several networks, since the user's could be any. */
disr_simulation_options disr_finite_runs(const disr_distribution *distribution, double users,
                                         size_t runs, uint64_t seed);

/* The variance of a mean of `runs` runs on one network, about the mean course of the simulation,
 * as a multiple of the variance of its single runs. */
double disr_variance_of_mean(const disr_simulation *simulation, double runs);

#endif
