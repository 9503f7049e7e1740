/* Does a simulator's output agree with theory, and if not, why? */
#ifndef DISR_COMPARE_H
#define DISR_COMPARE_H

#include <disr/distribution.h>
#include <disr/model.h>
#include <disr/observations.h>
#include <disr/status.h>

#include <stddef.h>

typedef enum {
    DISR_AGAINST_THEORY = 0, /* the model's */
    DISR_AGAINST_SIMULATION =
        1 /* disr_simulate, on the distribution's graph or on one drawn from it */
} disr_reference;

typedef struct {
    size_t size;
    double allow; /* the difference to accept beyond chance; NaN works it out for each point */
    double users; /* the size of the network, for observations that do not give it; 0 takes that of
                     the graph or the degree counts, and else 10,000 */
    disr_average average; /* which runs from a single seed the means cover */
    int diagnose;         /* 0 skips the search for a cause */
    disr_reference against;
    size_t runs; /* these two are for DISR_AGAINST_SIMULATION */
    uint64_t seed;
    double beta; /* for observations without a rate; this or lambda, and the other is NaN */
    double lambda;
} disr_compare_options;

#define DISR_COMPARE_OPTIONS_INIT                                                                  \
    {                                                                                              \
        sizeof(disr_compare_options), NAN, 0, DISR_AVERAGE_ALL, 1, DISR_AGAINST_THEORY, 1000, 1,   \
            NAN, NAN                                                                               \
    }

typedef enum {
    DISR_VERDICT_AGREES = 0,
    DISR_VERDICT_DIFFERS = 1,
    DISR_VERDICT_NEAR_THRESHOLD = 2 /* a finite network cannot be judged here */
} disr_verdict;

/* What a point of a time course counts. */
typedef enum {
    DISR_QUANTITY_REACHED = 0, /* as a final size does */
    DISR_QUANTITY_GAINED = 1,  /* the sum of the newly reached after the first time */
    DISR_QUANTITY_IGNORANT = 2,
    DISR_QUANTITY_STIFLER = 3,
    DISR_QUANTITY_SPREADER = 4
} disr_quantity;

/* The observations that share their parameters, and in a time course their time. A course is
 * tested as a whole, and all its points have its verdict. Later releases may append members. */
typedef struct {
    double correlation; /* NaN unless the observations give it */
    double gamma;
    double rho;
    double delta;
    double beta;
    double lambda;
    double observed;
    double standard_error; /* NaN if it is unknown */
    double predicted;      /* NaN if λ is above 1 */
    double difference;     /* observed - predicted */
    double z;              /* the difference in standard errors; NaN without any */
    disr_verdict verdict;
    /* For single runs from one seed, and else NaN: the size of the outbreaks, and their chance. */
    double size_observed;
    double size_predicted;
    double size_z;
    double p_observed;
    double p_predicted;
    double p_z;
    double t; /* NaN for final sizes */
    disr_quantity quantity;
    double forget;
    double layer[2][DISR_LAYER_NUMBERS]; /* this and the next are NaN unless the observations give
                                            them */
    double shared_users;
} disr_compared_point;

typedef enum {
    DISR_CAUSE_NONE = 0,    /* nothing disagrees, or no search was asked for */
    DISR_CAUSE_UNKNOWN = 1, /* none of the following fits */
    DISR_CAUSE_LAMBDA_AS_BETA = 2,
    DISR_CAUSE_BETA_AS_LAMBDA = 3,
    DISR_CAUSE_SHARE_OF_UNBLOCKED = 4,
    DISR_CAUSE_COUNTS = 5,
    DISR_CAUSE_PERCENTAGES = 6,
    DISR_CAUSE_OTHER_AVERAGE = 7,
    DISR_CAUSE_OTHER_STIFLING = 8,
    DISR_CAUSE_SIGN_OF_DELTA = 9,
    DISR_CAUSE_OTHER_GAMMA = 10,
    DISR_CAUSE_OTHER_TIME = 11,
    DISR_CAUSE_RECOVERY = 12,
    DISR_CAUSE_OTHER_SCORE = 13,
    DISR_CAUSE_OTHER_DELTA = 14,
    DISR_CAUSE_OTHER_RHO = 15,
    DISR_CAUSE_OTHER_SEEDS = 16,
    DISR_CAUSE_SHIFT = 17,
    DISR_CAUSE_MISPRINT = 18, /* the paper's (1 - λ)^n for (1 - γ)^n */
    DISR_CAUSE_BLOCKED_SEED = 19,
    DISR_CAUSE_NO_RECOVERY = 20,  /* a rumor where SIR is stated */
    DISR_CAUSE_REACHED_FALLS = 21 /* in a time course; it has no keyword */
} disr_cause;

/* The part of the process to which the observations' settings narrow a disagreement down. */
typedef enum {
    DISR_SUSPECT_NONE = 0,
    DISR_SUSPECT_SPREADING = 1, /* they differ even at ρ = 0 and γ = 1 */
    DISR_SUSPECT_STIFLING = 2,  /* they agree there, and differ at ρ = 0 with another γ */
    DISR_SUSPECT_BLOCKING = 3   /* they agree at ρ = 0 */
} disr_suspect;

typedef struct disr_comparison disr_comparison;

/* Later releases may append members. */
typedef struct {
    size_t points;
    size_t agreeing;
    size_t differing;
    size_t near_threshold;
    disr_cause cause; /* the closest of those that explain the differences; it is never applied */
    double fitted;    /* its γ, δ, ρ, ε, disr_block_by, shift or number of users; or NaN */
    const char *explanation; /* every cause that fits, with its remedy; empty for DISR_CAUSE_NONE */
    const char *causes;      /* their keywords, separated by blanks */
    size_t courses;          /* 0 for final sizes */
    size_t differing_courses;
    int disagrees; /* a point differs, or all together have too few outbreaks */
    disr_suspect suspect;
    /* DISR_THEORY_EBCM is too rough to judge simulated runs. Unless `diagnose` is 0, this is then
     * the comparison with the exact theory, from which `disagrees`, `suspect` and the causes are
     * taken. Otherwise it is the comparison itself. */
    const disr_comparison *decisive;
    int needs_one_draw; /* they agree only if all runs of a setting had the same blocked users */
} disr_comparison_summary;

/* Compares observations with the model's theory, or with a simulation. DISR_THEORY_EBCM has no
 * chance of an outbreak, so its R(∞) stands for either average. An observation's correlation joins
 * the distribution's layers anew. `model` and `options` may be NULL. The caller frees *comparison.
 * Safe to call from several threads. DISR_ERROR_INPUT: there are no observations, an option is
 * out of range, or a time course has too few seeds for a theory. Other errors as for
 * disr_solver_curve. */
DISR_API disr_status disr_compare(const disr_distribution *distribution, const disr_model *model,
                                  const disr_observations *observations,
                                  const disr_compare_options *options, disr_comparison **comparison,
                                  disr_error *error);

/* The summary belongs to the comparison and lasts as long as it does. */
DISR_API const disr_comparison_summary *disr_comparison_describe(const disr_comparison *comparison);

/* Point `index`, or NULL beyond the end; β or t varies fastest. It belongs to the comparison. */
DISR_API const disr_compared_point *disr_comparison_get(const disr_comparison *comparison,
                                                        size_t index);

DISR_API void disr_comparison_free(disr_comparison *comparison);

#endif
