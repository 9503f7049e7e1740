/* Random valid inputs, extremes included. */
#ifndef DISR_TESTS_RANDOM_MODELS_H
#define DISR_TESTS_RANDOM_MODELS_H

#include "support/networks.h"

int chance(uint64_t *seed, double probability);
double either_sign(uint64_t *seed, double value);

const disr_distribution *random_network(uint64_t *seed, double max_degree);
disr_model random_model(uint64_t *seed, disr_theory theory, double min_gamma);

/* DISR_TEST_TRIALS, if that is set. */
long count_trials(long usual);

#endif
