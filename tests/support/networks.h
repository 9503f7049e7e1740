/* Short ways to make networks and solve them. Each call fails the test if the library does. */
#ifndef DISR_TESTS_NETWORKS_H
#define DISR_TESTS_NETWORKS_H

#include "support/support.h"

#include <disr/disr.h>

#define POISSON "poisson:10"
#define HEAVY_TAIL "powerlaw:alpha=2.3,mean=10,kmax=100"
#define LIGHT_TAIL "powerlaw:alpha=3,mean=10,kmax=100"

/* The network lasts for the next three calls of either function. */
const disr_distribution *layers(const char *a, const char *b, double correlation);
const disr_distribution *classes(size_t count, const uint32_t *degrees_a, const uint32_t *degrees_b,
                                 const double *weights);

disr_model model_of(disr_theory theory, double gamma, double rho, double delta);

/* The caller frees it. */
disr_solver *solver_of(const disr_distribution *network, disr_model model);

double beta_c_of(const disr_distribution *network, disr_model model);
double r_inf_of(const disr_distribution *network, disr_model model, double beta);
double p_outbreak_of(const disr_distribution *network, disr_model model, double beta);
disr_state state_at(const disr_distribution *network, disr_model model, double beta, double time);

/* Seeded random numbers that are the same everywhere. */
double uniform(uint64_t *seed, double low, double high);
double log_uniform(uint64_t *seed, double low, double high);

/* Up to eight classes with degrees up to `max_degree`. It lasts as long as `classes` says. */
const disr_distribution *random_classes(uint64_t *seed, double max_degree);

#endif
