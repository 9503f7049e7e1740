/* Messages between the lanes of different strips. A strip leaves them at
 * its own places, and fetches those at the opposite places. */
#ifndef DISR_THEORY_GRAPH_GATHER_H
#define DISR_THEORY_GRAPH_GATHER_H

#include "kernels/reals.h"
#include "theory/graph/recursion_kernels.h"

#include <string.h>

/* What one step changes in the messages of a row. */
typedef struct {
    reals passed;   /* θ(t) - θ(t + 1) */
    reals informed; /* φ(t - 1) - φ(t) */
} mail;

/* A place holds those two side by side, as floats or as doubles. */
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

/* Copies the pairs for a row into a box, as they are. */
INLINE void copy_pairs(const void *messages, const uint32_t *opposite, size_t size, mail *box)
{
#pragma GCC unroll 16
    for (size_t lane = 0; lane < WIDTH; lane++) {
        memcpy((char *)box + lane * size, (const char *)messages + opposite[lane] * size, size);
    }
}

INLINE void gather(const disr_step *step, const void *messages, size_t place, mail *box)
{
    const uint32_t *ahead = step->places.opposite + place + DISR_SLOTS_AHEAD;
    for (size_t lane = 0; lane < WIDTH && step->is_large; lane++) {
        __builtin_prefetch((const float *)messages +
                           (has_floats(step) ? 2 : 4) * (size_t)ahead[lane]);
    }
    if (has_floats(step)) {
        copy_pairs(messages, step->places.opposite + place, 2 * sizeof(float), box);
    } else {
        copy_pairs(messages, step->places.opposite + place, 2 * sizeof(double), box);
    }
}

/* Sorts what was gathered into the lanes. */
INLINE mail unpack(const disr_step *step, const mail *box)
{
    reals pairs[2] = {box->passed, box->informed};
    for (size_t half = 0; half < 2 && has_floats(step); half++) {
        floats narrow;
        memcpy(&narrow, (const char *)box + half * sizeof narrow, sizeof narrow);
        pairs[half] = __builtin_convertvector(narrow, reals);
    }
    const marks even = 2 * lane_numbers();
    return (mail){shuffle(pairs[0], pairs[1], even), shuffle(pairs[0], pairs[1], even + 1)};
}

INLINE void post(const disr_step *step, size_t place, mail letter)
{
    const marks in_turn = lane_numbers() / 2 + lane_numbers() % 2 * WIDTH;
    const reals pairs[2] = {shuffle(letter.passed, letter.informed, in_turn),
                            shuffle(letter.passed, letter.informed, in_turn + WIDTH / 2)};
    for (size_t half = 0; half < 2; half++) {
        if (has_floats(step)) {
            const floats narrow = __builtin_convertvector(pairs[half], floats);
            float *to = (float *)step->now + 2 * place + half * WIDTH;
            fetch_ahead(to, sizeof narrow);
            memcpy(to, &narrow, sizeof narrow);
        } else {
            memcpy((double *)step->now + 2 * place + half * WIDTH, &pairs[half], sizeof(reals));
        }
    }
}

/* It touches nothing else, since neighbours are reading the other part meanwhile. */
INLINE void add_to_passed(const disr_step *step, size_t place, reals more)
{
    for (size_t lane = 0; lane < WIDTH; lane++) {
        if (has_floats(step)) {
            ((float *)step->now)[2 * (place + lane)] += (float)more[lane];
        } else {
            ((double *)step->now)[2 * (place + lane)] += (double)more[lane];
        }
    }
}

#endif
