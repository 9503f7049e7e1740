/* What the kernels of the theory on a graph work on. */
#ifndef DISR_KERNELS_MESSAGES_H
#define DISR_KERNELS_MESSAGES_H

#include "kernels/adjacency.h"

/* For one kind of half-link i→j: the chances that i informs j in a step, and that j stifles i. */
typedef struct {
    double lambda;
    double gamma;
    double log_l; /* these two are finite */
    double log_g;
} disr_pair_rates;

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

typedef struct disr_message_kernels disr_message_kernels;

/* What is solved side by side, one in each lane: users with about equally many neighbours, or else
 * the neighbours of one hub. A row is a place in each lane. */
typedef struct {
    const disr_message_kernels *kernels;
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

/* The chance of at least one of two independent events, with all its digits. */
static inline double disr_either(double first, double second)
{
    return second + first * (1 - second);
}

enum {
    DISR_MAX_CLUSTER = 64
};

/* A cluster of several users, for percolation on its inner half-links. */
typedef struct {
    size_t users;
    const uint32_t *start;   /* of each user's half-links, in the next two */
    const uint32_t *reverse; /* the opposite half-link */
    const double *passing;   /* τ */
    const double *unblocked; /* b of each user */
    const double *sustained; /* likewise: the chance to be reached by what sustains itself there */
    const double *starting;  /* and to start that; both are for one who is unblocked */
    double negligible;       /* the chance of the lanes that may be left out */
    void *lanes;             /* for each block of users, a register for each half-link */
} disr_cluster;

/* The kernels in one precision. Its storage starts as zeros, aligned to a register. */
struct disr_message_kernels {
    uint32_t lanes;
    uint32_t register_size;

    /* The two halves of a step: informing, and spreading. With same-step stifling every strip takes
     * the first before any takes the second; otherwise one follows the other, on the same scratch.
     */
    void (*begin_step)(const disr_step *step, disr_strip *strip, void *scratch);
    void (*end_step)(const disr_step *step, disr_strip *strip, void *scratch);

    /* Copies out 1 - θ, by the receiver's place. */
    void (*collect)(const disr_step *step, const disr_strip *strip, double *arriving);

    /* Starts every lane from these messages, which begin at the cluster's first half-link. */
    void (*fill_cluster)(const disr_cluster *cluster, const double *arriving);

    /* One sweep, for the chances σ that each user is told from outside. `inside` receives the
     * chance that one who is not, and is unblocked, is reached within the cluster. Returns the mean
     * square of the change in a message, weighted by the lanes' chances. */
    double (*sweep_cluster)(const disr_cluster *cluster, const double *told, double *inside);
};

/* The branching process, summed over a padded list of a spreader's ages. */
typedef struct {
    const disr_adjacency *adjacency;
    const double *unblocked;      /* b of each user */
    const disr_pair_rates *rates; /* by kind */
    int same_step;
    size_t ages;
    const double *age;
    const double *lasting; /* the age's weight times h^d */
    const double *bound;   /* later ages do not matter once Π v times this is below 1 */
    int saturates;         /* else it is the linear part alone */
    size_t tabulated;      /* the kinds in `table`; the others are worked out as they come */
    double *table;         /* DISR_HISTORY_SIZE doubles for each of them at each padded age */
} disr_generation;

enum {
    DISR_HISTORY_SIZE = 4,
    DISR_BRANCH_SCRATCH = 3 * 8 + 1 /* doubles that `branch` needs for each slot of the user */
};

#endif
