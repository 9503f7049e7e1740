/* What the vector loops of the recursion work on. */
#ifndef DISR_THEORY_GRAPH_RECURSION_KERNELS_H
#define DISR_THEORY_GRAPH_RECURSION_KERNELS_H

#include "kernels/kernels.h"
#include "theory/graph/problem.h"

#define DISR_NOBODY UINT32_MAX

/* The half-links in the order of the lanes; theory/graph/seating.h makes it. */
typedef struct {
    uint32_t *user;      /* at each seat */
    uint32_t *copies;    /* by user: the twins for whom it stands, itself included */
    uint32_t *neighbour; /* at each place, or DISR_NOBODY */
    uint32_t *kind;      /* likewise */
    uint32_t *opposite;  /* the place of j→i; an empty one is its own */
} disr_places;

/* One step of the recursion. */
typedef struct {
    disr_places places;
    const void *before; /* the messages, two numbers for each place */
    void *now;
    int has_float_messages;       /* they must be floats if any strip is */
    int is_large;                 /* they are beyond the cache, and so are fetched early */
    const disr_pair_rates *rates; /* by kind */
    const double *unblocked;      /* b of each user */
    const double *seeded;         /* ε, likewise */
    const uint8_t *late;          /* marks the users who are blocked late; may be NULL */
    size_t blocked_steps;         /* for which they have been, this one included */
    double persistence;           /* h */
    double seed_persistence;      /* h^t */
    double seed_pace[2]; /* the steps that this one counts as for seeds, and the last did */
    double cutoff;       /* a cohort is dropped below this share of its user's largest */
    int is_first;
    int same_step;
    char *links;   /* disr_link_registers for each strip */
    char *cohorts; /* for each age from 1, two registers a row; old ones are rarely touched */
    size_t bytes_per_age;
    double *reached;   /* at each seat */
    double *spreading; /* likewise; NULL unless it is wanted, like the next */
    double *flux;      /* the most that a message to it has risen in the latest step */
} disr_step;

typedef struct disr_recursion_kernels disr_recursion_kernels;

/* What is solved side by side, one in each lane: users with about equally many neighbours, or else
 * the neighbours of one hub. A row is a place in each lane. */
typedef struct {
    const disr_recursion_kernels *kernels;
    size_t link_offset; /* in bytes */
    size_t cohort_offset;
    uint32_t first_seat;
    uint32_t seats;
    uint32_t first_place;
    uint32_t stride; /* in places, from row to row */
    uint32_t rows;
    uint32_t twin_rows;  /* the first ones, in which a neighbour may stand for several */
    uint32_t most_twins; /* that one stands for, beyond itself */
    uint32_t ages;       /* of the cohorts that are alive, beyond age 0 */
    uint32_t max_ages;   /* for which there is room */
    int is_hub;
    /* With two neighbours, all that one can stifle is what it has told the user for the other. That
     * fades by a fixed factor, so one cohort holds the sum of them all. */
    int is_lumped;
} disr_strip;

enum {
    DISR_HEAD_REGISTERS = 3,
    DISR_ROW_REGISTERS = 10,
    DISR_BYTES_AHEAD = 1024 /* what is visited in order is fetched this early */
};

static inline size_t disr_link_registers(const disr_strip *strip)
{
    return DISR_HEAD_REGISTERS + DISR_ROW_REGISTERS * (size_t)strip->rows + strip->twin_rows;
}

static inline size_t disr_scratch_registers(const disr_strip *strip)
{
    return 2 * ((size_t)strip->rows + 2) * (strip->max_ages + 2);
}

/* The kernels in one precision. Its storage starts as zeros, aligned to a register. */
struct disr_recursion_kernels {
    uint32_t lanes;
    uint32_t register_size;

    /* The two halves of a step: informing, and spreading. With same-step stifling every strip takes
     * the first before any takes the second; otherwise one follows the other, on the same scratch.
     */
    void (*begin_step)(const disr_step *step, disr_strip *strip, void *scratch);
    void (*end_step)(const disr_step *step, disr_strip *strip, void *scratch);

    /* Copies out 1 - θ, by the receiver's place. */
    void (*collect)(const disr_step *step, const disr_strip *strip, double *arriving);
};

extern const disr_recursion_kernels DISR_VARIANTS(disr_recursion_float),
    DISR_VARIANTS(disr_recursion_double);

#endif
