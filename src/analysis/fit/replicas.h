/* Simulated runs that stand for an observed cascade. */
#ifndef DISR_ANALYSIS_FIT_REPLICAS_H
#define DISR_ANALYSIS_FIT_REPLICAS_H

#include "analysis/fit/fitting.h"

typedef struct {
    size_t cascade;
    const double *x; /* the unknowns to simulate at */
    size_t times;    /* of the cascade's, which may go beyond its data */
    size_t runs;
    uint64_t seed;
    const disr_graph *graph; /* NULL takes the distribution's own, or draws several */
} disr_replica_order;

/* Fills up to `runs` rows of `gained`, each with the users newly reached at each time, and sets
 * *kept. Runs that die out are left out, and the others aligned with the cascade. For a mean of
 * several runs, they scatter only as much as such a mean would. */
disr_status disr_replicate(const disr_fitting *fitting, const disr_replica_order *order,
                           const disr_progress *progress, double *gained, size_t *kept,
                           disr_error *error);

#endif
