/* The parameters of the process other than β, and how to solve it. */
#ifndef DISR_MODEL_H
#define DISR_MODEL_H

#include <disr/scores.h>
#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

#define DISR_MIN_GAMMA 1e-8
#define DISR_MAX_RATE 1e100 /* in continuous time */
#define DISR_MIN_TOLERANCE 1e-10
#define DISR_MAX_TOLERANCE 1e-2

enum {
    DISR_MAX_THREADS = 1024
};

typedef enum {
    DISR_THEORY_EBCM = 0,  /* the paper's edge-based equations: an approximation */
    DISR_THEORY_EXACT = 1, /* exact for large configuration-model networks */
    DISR_THEORY_GRAPH = 2  /* on the links of one graph; exact on a tree */
} disr_theory;

/* What a theory can do; the flags are 0 or 1. Later releases may append members. */
typedef struct {
    const char *name;
    double default_tolerance;
    int has_outbreaks; /* from a single seed it gives the chance of an outbreak */
    int has_jacobian;  /* it has ν and DISR_METHOD_DENSE; the others have r0 */
    int has_steps; /* it follows the process itself: either stifling, forgetting, a layer ratio */
    int has_links; /* it follows the links, and so needs a distribution that was made from a graph
                    */
    int has_continuous_time;
    int tells_users_apart; /* it takes lists of users and late blocking, and gives each one's risk
                            */
    int has_seeded_outbreaks; /* it gives the chance of an outbreak from several seeds too */
    int has_clusters;         /* it corrects for short loops, unless the model's `clusters` is 0 */
} disr_theory_summary;

/* NULL beyond the last theory. The summary is static. */
DISR_API const disr_theory_summary *disr_theory_describe(disr_theory theory);

/* When the users whom a spreader informs begin to stifle it. */
typedef enum {
    DISR_STIFLING_NEXT_STEP = 0,
    DISR_STIFLING_SAME_STEP = 1 /* not in DISR_THEORY_EBCM */
} disr_stifling;

/* The score K by which users are blocked. */
typedef enum {
    DISR_BLOCK_BY_PRODUCT = 0, /* k_A k_B, as in the paper */
    DISR_BLOCK_BY_SUM = 1,     /* k_A + k_B */
    DISR_BLOCK_BY_A = 2,       /* k_A */
    DISR_BLOCK_BY_B = 3,       /* k_B */
    DISR_BLOCK_BY_GIVEN = 4    /* the first column of the model's scores; add 1 for the next */
} disr_block_by;

/* The layers in which a blocked user loses its links. One who is banned from a single layer goes on
 * in the other: it can be a seed, be reached, and count in R(∞). */
typedef enum {
    DISR_BLOCK_IN_BOTH = 0,
    DISR_BLOCK_IN_A = 1,
    DISR_BLOCK_IN_B = 2
} disr_block_in;

/* In continuous time λ, γ and `forget` are rates, which may exceed 1. */
typedef enum {
    DISR_TIME_STEPS = 0,
    DISR_TIME_CONTINUOUS = 1
} disr_time;

/* The instruction set of the inner loops. The choice changes results only by rounding. */
typedef enum {
    DISR_KERNELS_AUTO = 0, /* the widest that the processor runs */
    DISR_KERNELS_PORTABLE = 1,
    DISR_KERNELS_AVX2 = 2,
    DISR_KERNELS_AVX512 = 3
} disr_kernel_set;

typedef struct {
    size_t size;
    double gamma; /* the stifling probability or rate: at least DISR_MIN_GAMMA, or 0 for SIR */
    double rho;   /* the share of users who are blocked, from 0 to 1 */
    double delta; /* users are blocked with weight K^delta; may be infinite */
    double seed_fraction; /* of the unblocked users, from 0 to 1; 0 means a single seed */
    double tolerance;     /* the absolute error allowed in R(∞) */
    disr_theory theory;
    disr_stifling stifling;
    disr_kernel_set kernels;
    int compress;            /* 0 keeps every degree class, which is slower and no more useful */
    size_t threads;          /* for the points or runs of one call; 0 leaves it to OpenMP */
    disr_note_function note; /* told of approximations, from the calling thread; may be NULL */
    void *note_context;
    disr_progress_function progress; /* may be NULL */
    void *progress_context;
    const uint32_t *blocked; /* unless NULL, exactly these users of a graph are blocked; rho is 0 */
    size_t blocked_count;
    disr_block_by block_by;
    disr_time time;
    double forget;      /* the probability or rate f at which a spreader stops by itself */
    double layer_ratio; /* λ_B/λ_A; β is λ_A/γ, or λ_A/f where γ is 0 */
    int interpolate;    /* 0 solves at every β of a curve, even if there are many */
    int reserved;       /* never read: programs built for 1.1 have padding here */
    /* Unless NULL, exactly these users of a graph start the rumor; seed_fraction is 0. */
    const uint32_t *sources;
    size_t source_count;
    double block_at; /* the whole step from which the listed users are blocked; 0: beforehand */
    int clusters;    /* 0 leaves out the graph theory's correction for short loops */
    int independent_seeds;     /* a simulation seeds each user by chance, as the theories do */
    const disr_scores *scores; /* borrowed; NULL unless block_by selects one of their columns */
    disr_block_in block_in;    /* DISR_THEORY_GRAPH bans only listed users, and only beforehand */
    int reserved_too;          /* never read */
} disr_model;

#define DISR_MODEL_INIT                                                                            \
    {                                                                                              \
        sizeof(disr_model), 0.5, 0, 0, 0, 1e-6, DISR_THEORY_EBCM, DISR_STIFLING_NEXT_STEP,         \
            DISR_KERNELS_AUTO, 1, 0, NULL, NULL, NULL, NULL, NULL, 0, DISR_BLOCK_BY_PRODUCT,       \
            DISR_TIME_STEPS, 0, 1, 1, 0, NULL, 0, 0, 1, 0, NULL, DISR_BLOCK_IN_BOTH, 0             \
    }

/* Checks a model without solving it, as every function that takes one does first.
 * DISR_ERROR_INPUT: a member is out of its range, the processor lacks the kernels, or the theory
 * lacks something that the model asks for; the message then names a theory that has it. */
DISR_API disr_status disr_model_check(const disr_model *model, disr_error *error);

/* The β at which a layer's λ reaches 1, or in continuous time DISR_MAX_RATE. */
DISR_API double disr_model_largest_beta(const disr_model *model);

/* Checks β, and what defines the process. DISR_ERROR_INPUT: β is not from 0 to the largest. */
DISR_API disr_status disr_model_check_beta(const disr_model *model, double beta, disr_error *error);

/* The same for the default model with this γ. */
DISR_API disr_status disr_beta_check(double beta, double gamma, disr_error *error);

/* "portable", "avx2" or "avx512": the kernels that `set` selects here. NULL if the processor lacks
 * them. The string is static. */
DISR_API const char *disr_kernels_name(disr_kernel_set set);

#endif
