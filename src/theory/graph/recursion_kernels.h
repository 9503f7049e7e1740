/* What the vector loops of the recursion work on. */
#ifndef DISR_THEORY_GRAPH_RECURSION_KERNELS_H
#define DISR_THEORY_GRAPH_RECURSION_KERNELS_H

#include "kernels/kernels.h"
#include "theory/graph/problem.h"

#define DISR_NOBODY UINT32_MAX

/* The half-links in the order of the lanes; theory/graph/ellpack.h makes it. */
typedef struct {
    uint32_t *user;      /* at each rank */
    uint32_t *copies;    /* by user: the twins for whom it stands, itself included */
    uint32_t *neighbour; /* at each entry, or DISR_NOBODY */
    uint32_t *kind;      /* likewise */
    uint32_t *opposite;  /* the entry of j→i; an empty one is its own */
} disr_entries;

/* One step of the recursion. */
typedef struct {
    disr_entries entries;
    const void *before; /* the messages, two numbers for each entry */
    void *now;
    int has_float_messages;       /* they must be floats if any batch is */
    int is_large;                 /* they are beyond the cache, and so are fetched early */
    const disr_pair_rates *rates; /* by kind */
    const double *unblocked;      /* b of each user */
    const double *seeded;         /* ε, likewise */
    const uint8_t *late;          /* marks the users who are blocked late; may be NULL */
    size_t blocked_steps;         /* for which they have been, this one included */
    double h;                     /* h */
    double h_to_t;                /* h^t */
    double time_factor[2]; /* the steps that this one counts as for seeds, and the last did */
    double cutoff;         /* a cohort is dropped below this share of its user's largest */
    int is_first;
    int same_step;
    char *links;   /* disr_link_registers for each batch */
    char *cohorts; /* for each age from 1, two registers a row; old ones are rarely touched */
    size_t bytes_per_age;
    double *reached;   /* at each rank */
    double *spreading; /* likewise; NULL unless it is wanted, like the next */
    double *flux;      /* the most that a message to it has risen in the latest step */
} disr_step;

typedef struct disr_recursion_kernels disr_recursion_kernels;

/* What is solved side by side, one in each lane: users with about equally many neighbours, or else
 * the neighbours of one hub. A row is an entry in each lane. */
typedef struct {
    const disr_recursion_kernels *kernels;
    size_t link_offset; /* in bytes */
    size_t cohort_offset;
    uint32_t first_rank;
    uint32_t ranks;
    uint32_t first_entry;
    uint32_t stride; /* in entries, from row to row */
    uint32_t rows;
    uint32_t twin_rows;  /* the first ones, in which a neighbour may stand for several */
    uint32_t most_twins; /* that one stands for, beyond itself */
    uint32_t ages;       /* of the cohorts that are alive, beyond age 0 */
    uint32_t max_ages;   /* for which there is room */
    int is_hub;
    /* With two neighbours, the message to one has only the other's B - A. That falls by a fixed
     * factor in each step, so one cohort holds the sum of them all. */
    int is_lumped;
} disr_batch;

enum {
    DISR_HEAD_REGISTERS = 3,
    DISR_ROW_REGISTERS = 10,
    DISR_BYTES_AHEAD = 1024 /* what is visited in order is fetched this early */
};

static inline size_t disr_link_registers(const disr_batch *batch)
{
    return DISR_HEAD_REGISTERS + DISR_ROW_REGISTERS * (size_t)batch->rows + batch->twin_rows;
}

static inline size_t disr_scratch_registers(const disr_batch *batch)
{
    return 2 * ((size_t)batch->rows + 2) * (batch->max_ages + 2);
}

/* The kernels in one precision. Its storage starts as zeros, aligned to a register. */
struct disr_recursion_kernels {
    uint32_t lanes;
    uint32_t register_size;

    /* The two halves of a step: informing, and spreading. With same-step stifling every batch takes
     * the first before any takes the second; otherwise one follows the other, on the same scratch.
     */
    void (*begin_step)(const disr_step *step, disr_batch *batch, void *scratch);
    void (*end_step)(const disr_step *step, disr_batch *batch, void *scratch);

    /* Copies out 1 - θ, by the receiver's entry. */
    void (*collect)(const disr_step *step, const disr_batch *batch, double *incoming);
};

extern const disr_recursion_kernels DISR_VARIANTS(disr_recursion_float),
    DISR_VARIANTS(disr_recursion_double);

#endif
