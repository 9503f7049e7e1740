/* Numbered streams of random numbers from one seed. */
#ifndef DISR_SIMULATE_STREAM_H
#define DISR_SIMULATE_STREAM_H

#include "base/memory.h"

#include <gsl/gsl_rng.h>
#include <stdint.h>

/* The state is NULL if memory ran out, where gsl_rng_alloc would abort. Release it with free(). */
static inline gsl_rng disr_stream_new(void)
{
    return (gsl_rng){gsl_rng_mt19937, disr_allocate(1, gsl_rng_mt19937->size)};
}

/* mt19937 takes 32 bits and treats 0 as 4357, so a seed's streams are consecutive numbers above
 * that. Multiplying by 2^64 over the golden ratio spreads neighbouring seeds far apart. */
static inline void disr_stream_select(gsl_rng *random, uint64_t seed, uint64_t stream)
{
    const uint64_t first = 4358;
    const uint64_t offset = (seed * UINT64_C(0x9e3779b97f4a7c15)) >> 32;
    gsl_rng_set(random, (unsigned long)(first + (offset + stream) % (UINT32_MAX - first)));
}

#endif
