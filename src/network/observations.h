/* A list of observations, for the readers that revise what they have read. */
#ifndef DISR_NETWORK_OBSERVATIONS_H
#define DISR_NETWORK_OBSERVATIONS_H

#include <disr/observations.h>

struct disr_observations {
    disr_observation *items;
    size_t count;
    size_t capacity;
};

#endif
