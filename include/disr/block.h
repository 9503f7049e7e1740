/* Which users of a graph should be blocked? */
#ifndef DISR_BLOCK_H
#define DISR_BLOCK_H

#include <disr/graph.h>
#include <disr/model.h>
#include <disr/status.h>

#include <math.h>
#include <stddef.h>
#include <stdint.h>

/* Stands in for a model's single seed, from which every contained rumor would look the same. */
#define DISR_BLOCK_SEED_FRACTION 0.01

typedef struct {
    size_t size;
    size_t count;         /* how many to block, besides those whom the model lists */
    double target;        /* unless NaN, it replaces the count: the fewest that it finds who keep
                           * R(∞), or with sources the mean size, at or below it */
    const uint32_t *keep; /* users who may not be blocked; may be NULL */
    size_t keep_count;
} disr_block_options;

#define DISR_BLOCK_OPTIONS_INIT                                                                    \
    {                                                                                              \
        sizeof(disr_block_options), 0, NAN, NULL, 0                                                \
    }

/* An order in which to block the users who may be blocked. */
typedef enum {
    DISR_ORDER_CHOSEN = 0,
    DISR_ORDER_PRODUCT = 1,    /* by falling k_A k_B, then k_A + k_B */
    DISR_ORDER_SUM = 2,        /* by falling k_A + k_B */
    DISR_ORDER_OUT_DEGREE = 3, /* by the falling number of links along which they can inform */
    DISR_ORDER_NEIGHBOURS = 4  /* likewise, but first those whom a source can inform */
} disr_block_order;

/* Later releases may append members. */
typedef struct {
    size_t count;          /* less than was asked for only if nobody else may be blocked */
    const uint32_t *users; /* most important first */
    double r_inf;          /* predicted, with them blocked */
    double r_simulated;    /* the mean of a few runs */
    double r_simulated_se;
    /* These are predicted means over all runs. */
    double r_mean;     /* with them blocked */
    double r_before;   /* with none of them */
    double r_rival[2]; /* with as many users by each of two rules */
    disr_block_order rival[2];
} disr_blockers_summary;

typedef struct disr_blockers disr_blockers;

/* Searches for the set with the least mean size in DISR_THEORY_GRAPH, whatever the model's theory
 * is. The result is the same on any number of threads. Sources are chosen only if the blocking is
 * late. A note compares it with two rules. The caller frees *blockers. DISR_ERROR_INPUT: the model
 * has a rho, a listed user does not exist, or the target is out of reach. Other errors as for
 * disr_solver_curve. */
DISR_API disr_status disr_choose_blockers(const disr_graph *graph, const disr_model *model,
                                          double beta, const disr_block_options *options,
                                          disr_blockers **blockers, disr_error *error);

/* The summary belongs to the blockers and lasts as long as they do. */
DISR_API const disr_blockers_summary *disr_blockers_describe(const disr_blockers *blockers);

/* R(∞) with only the first `count` users of an order blocked. One thread at a time may call it.
 * DISR_ERROR_INPUT: there is no such order, or `count` is more than were chosen. */
DISR_API disr_status disr_blockers_predict(disr_blockers *blockers, disr_block_order order,
                                           size_t count, double *r_inf, disr_error *error);

/* The same for the mean size over all runs. */
DISR_API disr_status disr_blockers_predict_mean(disr_blockers *blockers, disr_block_order order,
                                                size_t count, double *r_mean, disr_error *error);

DISR_API void disr_blockers_free(disr_blockers *blockers);

#endif
