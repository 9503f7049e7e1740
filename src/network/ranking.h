/* The distribution of a given score K over a network, and each class's or user's place in it. */
#ifndef DISR_NETWORK_RANKING_H
#define DISR_NETWORK_RANKING_H

#include "network/classes.h"
#include "network/given_scores.h"
#include "network/products.h"

typedef struct disr_ranking {
    const disr_distribution *distribution;
    disr_score_table whole;
    disr_layer *sketch; /* its table on segments */
    size_t count;       /* of the users if the scores are by user, and else of the classes */
    uint32_t *rank;     /* of each: the index of its K in the table */
    uint32_t *class_of; /* each user, in the same allocation; NULL if the scores are by class */
} disr_ranking;

/* For the score that the model selects. It warns if many users have none. The caller releases the
 * ranking whatever the outcome. */
disr_status disr_ranking_init(disr_ranking *self, const disr_distribution *distribution,
                              const disr_model *model, disr_error *error);

void disr_ranking_release(disr_ranking *self);

/* For scores by user: each class's mean of a function that has an entry for each rank. The caller
 * frees *by_class whatever the outcome. */
disr_status disr_ranking_average(const disr_ranking *self, const double *by_rank, double **by_class,
                                 disr_error *error);

#endif
