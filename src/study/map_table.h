/* One quantity of a map, over some of a study's cases. */
#ifndef DISR_STUDY_MAP_TABLE_H
#define DISR_STUDY_MAP_TABLE_H

#include "study/study.h"

typedef enum {
    DISR_MAP_SIZES,     /* R(∞), and p_outbreak or else 1 */
    DISR_MAP_THRESHOLD, /* ln β_c */
    DISR_MAP_UNBLOCKED  /* the same with nobody blocked, for the first case of each group */
} disr_map_quantity;

typedef enum {
    DISR_NEAR_THRESHOLD,
    DISR_BELOW_THRESHOLD,
    DISR_ABOVE_THRESHOLD
} disr_side;

/* A point is one rate of one case. */
typedef struct {
    const disr_study *study;
    disr_map_quantity quantity;
    size_t first, count; /* of the cases */
    size_t rates;        /* 1, except for sizes */
    double *values[2];   /* by point; NaN until they are known. Only sizes have the second. */
    uint8_t *side;       /* by point, for sizes */
} disr_map_table;

/* Release it even if this fails. */
disr_status disr_map_init(disr_map_table *self, const disr_study *study, disr_map_quantity quantity,
                          size_t first, size_t count, disr_error *error);

void disr_map_release(disr_map_table *self);

static inline size_t disr_map_point(const disr_map_table *self, size_t index, size_t rate)
{
    return (index - self->first) * self->rates + rate;
}

/* Whether a point is unknown, in every `step`th of `count` cases from `index` on. */
bool disr_map_lacks(const disr_map_table *self, size_t index, size_t count, size_t step);

/* Finds each point's side from thresholds with this error in ln β_c. From one seed, the sizes below
 * them are then known. */
void disr_map_take_sides(disr_map_table *self, const disr_map_table *thresholds,
                         double uncertainty);

/* How to solve some points. */
typedef struct {
    double tolerance;
    double point_tolerance; /* of sizes that are solved one by one; less if they are nodes */
    size_t threads;
    disr_case_network network; /* borrowed, and replaced by that of the case if need be */
    disr_progress progress;
} disr_means;

/* Solves the unknown points of case `index`, out of `count` from this rate on. */
disr_status disr_map_solve(const disr_map_table *self, size_t index, size_t rate, size_t count,
                           const disr_means *means, disr_error *error);

/* Stores interpolated values, unless they are in doubt. */
void disr_map_offer(const disr_map_table *self, size_t index, size_t rate, const double values[2]);

#endif
