/* What the kernels of the theory on a graph work on. */
#ifndef DISR_KERNELS_MESSAGES_H
#define DISR_KERNELS_MESSAGES_H

#include <stddef.h>
#include <stdint.h>

/* How a pair of neighbours is linked. A pair in both layers is one neighbour, with two links. */
enum {
    DISR_PAIR_IN_A,
    DISR_PAIR_IN_B,
    DISR_PAIR_IN_BOTH,
    DISR_PAIR_KINDS
};

/* Users by falling number of neighbours. User i has a slot for each, from start[i] to start[i + 1];
 * the slot of neighbour j holds the message i→j. */
typedef struct {
    size_t users;
    size_t linked; /* the users before those without neighbours */
    size_t slots;
    uint32_t *start;
    uint32_t *neighbour; /* of each slot */
    uint32_t *reverse;   /* the slot of j→i */
    uint8_t *kind;
    uint32_t *original; /* each user's number in the graph */
    double *unblocked;  /* b of each user */
} disr_mesh;

/* What one step changes in the message i→j. */
typedef struct {
    double passed;   /* θ(t) - θ(t + 1) */
    double informed; /* φ(t - 1) - φ(t) */
} disr_message;

/* One step of the recursion. */
typedef struct {
    const disr_mesh *mesh;
    const disr_message *before;
    disr_message *now;
    double lambda[DISR_PAIR_KINDS];
    double gamma[DISR_PAIR_KINDS];
    double seeded;           /* ε */
    double persistence;      /* h */
    double seed_persistence; /* h^t */
    double cutoff;           /* a cohort is dropped below this share of its user's largest */
    int is_first;
    int same_step;
    char *links; /* DISR_ROW_REGISTERS for each row, and DISR_HEAD_REGISTERS for each strip */
    char
        *cohorts; /* for each age from 1, two registers for each row; old ones are rarely touched */
    size_t bytes_per_age;
    double *reached;   /* of each user */
    double *spreading; /* likewise; NULL unless it is wanted */
} disr_step;

typedef struct disr_message_kernels disr_message_kernels;

/* What is solved side by side, one in each lane: users with equally many neighbours, or else the
 * neighbours of one hub. A row is a slot in each lane. */
typedef struct {
    const disr_message_kernels *kernels;
    size_t link_offset; /* in bytes */
    size_t cohort_offset;
    uint32_t first_user;
    uint32_t users;
    uint32_t rows;
    uint32_t ages;     /* of the cohorts that are alive, beyond age 0 */
    uint32_t max_ages; /* for which there is room */
    int is_hub;
} disr_strip;

enum {
    DISR_HEAD_REGISTERS = 2,
    DISR_ROW_REGISTERS = 9,
    DISR_SLOTS_AHEAD = 48 /* `reverse` has this many more entries, to fetch messages early */
};

static inline size_t disr_scratch_registers(const disr_strip *strip)
{
    return 2 * ((size_t)strip->rows + 2) * (strip->max_ages + 2);
}

/* The recursion in one precision. Its storage starts as zeros, aligned to a register. */
struct disr_message_kernels {
    uint32_t lanes;
    uint32_t register_size;

    /* The two halves of a step: informing, and spreading. With same-step stifling every strip takes
     * the first before any takes the second; otherwise one follows the other, on the same scratch.
     */
    void (*begin_step)(const disr_step *step, const disr_strip *strip, void *scratch);
    void (*end_step)(const disr_step *step, disr_strip *strip, void *scratch);
};

/* The branching process, summed over a padded list of a spreader's ages. For each kind of pair: */
typedef struct {
    size_t ages;
    const double *stifled[DISR_PAIR_KINDS];
    const double *waiting[DISR_PAIR_KINDS];
    const double *trying[DISR_PAIR_KINDS];
    const double *survival[DISR_PAIR_KINDS]; /* the age's weight times (g h)^d */
    const double *seed_survival;             /* its weight times h^d */
    const double *bound; /* later ages do not matter once Π v times this is below 1 */
    double saturation;   /* 1, or 0 for the linear part alone */
} disr_generation;

/* Doubles of scratch space that `branch` needs for each slot of the user. */
enum {
    DISR_BRANCH_SCRATCH = 5 * 8 + 2
};

#endif
