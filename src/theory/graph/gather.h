/* Messages between the lanes of different batches. A batch leaves them at
 * its own entries, and fetches those at the opposite entries. */
#ifndef DISR_THEORY_GRAPH_GATHER_H
#define DISR_THEORY_GRAPH_GATHER_H

#include "kernels/reals.h"
#include "theory/graph/recursion_kernels.h"

#include <string.h>

/* What one step changes in the messages of a row. */
typedef struct {
    reals passed;   /* θ(t) - θ(t + 1) */
    reals informed; /* φ(t - 1) - φ(t) */
} increments;

/* A entry holds those two side by side, as floats or as doubles. */
typedef float floats __attribute__((vector_size(WIDTH * sizeof(float))));

/* A step goes through more streams at once than the processor would follow by itself. */
INLINE void fetch_ahead(const void *now, size_t size)
{
    enum {
        CACHE_LINE = 64
    };
    for (size_t offset = 0; offset < size; offset += CACHE_LINE) {
        __builtin_prefetch((const char *)now + DISR_BYTES_AHEAD + offset, 1);
    }
}

INLINE int has_floats(const disr_step *step)
{
    return sizeof(real) == sizeof(float) || step->has_float_messages;
}

/* Copies the pairs for a row into a buffer, as they are. */
INLINE void copy_pairs(const void *messages, const uint32_t *opposite, size_t size,
                       increments *buffer)
{
#pragma GCC unroll 16
    for (size_t lane = 0; lane < WIDTH; lane++) {
        memcpy((char *)buffer + lane * size, (const char *)messages + opposite[lane] * size, size);
    }
}

INLINE void gather(const disr_step *step, const void *messages, size_t entry, increments *buffer)
{
    const uint32_t *ahead = step->entries.opposite + entry + DISR_SLOTS_AHEAD;
    for (size_t lane = 0; lane < WIDTH && step->is_large; lane++) {
        __builtin_prefetch((const float *)messages +
                           (has_floats(step) ? 2 : 4) * (size_t)ahead[lane]);
    }
    if (has_floats(step)) {
        copy_pairs(messages, step->entries.opposite + entry, 2 * sizeof(float), buffer);
    } else {
        copy_pairs(messages, step->entries.opposite + entry, 2 * sizeof(double), buffer);
    }
}

/* Sorts what was gathered into the lanes. */
INLINE increments unpack(const disr_step *step, const increments *buffer)
{
    reals pairs[2] = {buffer->passed, buffer->informed};
    for (size_t half = 0; half < 2 && has_floats(step); half++) {
        floats narrow;
        memcpy(&narrow, (const char *)buffer + half * sizeof narrow, sizeof narrow);
        pairs[half] = __builtin_convertvector(narrow, reals);
    }
    const marks even = 2 * lane_numbers();
    return (increments){shuffle(pairs[0], pairs[1], even), shuffle(pairs[0], pairs[1], even + 1)};
}

INLINE void store_increments(const disr_step *step, size_t entry, increments change)
{
    const marks in_turn = lane_numbers() / 2 + lane_numbers() % 2 * WIDTH;
    const reals pairs[2] = {shuffle(change.passed, change.informed, in_turn),
                            shuffle(change.passed, change.informed, in_turn + WIDTH / 2)};
    for (size_t half = 0; half < 2; half++) {
        if (has_floats(step)) {
            const floats narrow = __builtin_convertvector(pairs[half], floats);
            float *to = (float *)step->now + 2 * entry + half * WIDTH;
            fetch_ahead(to, sizeof narrow);
            memcpy(to, &narrow, sizeof narrow);
        } else {
            memcpy((double *)step->now + 2 * entry + half * WIDTH, &pairs[half], sizeof(reals));
        }
    }
}

/* It touches nothing else, since neighbours are reading the other part meanwhile. */
INLINE void add_to_passed(const disr_step *step, size_t entry, reals more)
{
    for (size_t lane = 0; lane < WIDTH; lane++) {
        if (has_floats(step)) {
            ((float *)step->now)[2 * (entry + lane)] += (float)more[lane];
        } else {
            ((double *)step->now)[2 * (entry + lane)] += (double)more[lane];
        }
    }
}

#endif
