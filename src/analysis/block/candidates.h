/* The users who may be blocked, and what the graph theory says of a set of them. */
#ifndef DISR_ANALYSIS_BLOCK_CANDIDATES_H
#define DISR_ANALYSIS_BLOCK_CANDIDATES_H

#include "theory/graph/harm.h"

#include <disr/block.h>

typedef struct {
    double score;
    uint32_t user;
} disr_ranked;

typedef struct {
    disr_graph *graph;
    size_t users;
    disr_model model; /* without its lists; with sources, its seed fraction is their share */
    disr_named_users named;
    double beta;
    uint8_t *excluded; /* marks the blocked, the kept, and sources unless the blocking is late */
    size_t count;
    disr_aim aim;

    disr_graph_layout *layout; /* with no candidate blocked */
    disr_harm *estimator;
    uint8_t *blocked; /* in the latest trial; one allocation, with the next */
    uint8_t *is_in_layout;
    double *harm;      /* in the latest estimate; one allocation, with the next four */
    double *predicted; /* each user's chance to be reached, in the latest prediction */
    double *estimated; /* and without clusters */
    double *discount;  /* the first over the second, when the user was last unblocked */
    double *scratch;
    disr_ranked *ranking;
    double before, by_rule[3]; /* the sizes that a budget's search has come by, or NaN */
    disr_progress progress;
    double trials;
    double expected_trials;
} disr_candidates;

/* The model has been checked. Release them even if this fails. */
disr_status disr_candidates_init(disr_candidates *self, const disr_graph *graph,
                                 const disr_model *model, double beta,
                                 const disr_block_options *options, disr_error *error);
void disr_candidates_release(disr_candidates *self);

/* Some of the candidates, in order, and the value of the aim with them blocked. */
typedef struct {
    size_t count;
    uint32_t *users; /* with room for every candidate */
    double size;
} disr_choice;

/* The graph theory's result, to the model's tolerance. `aim` is the mean or the size. */
disr_status disr_candidates_predict(disr_candidates *self, disr_aim aim, disr_choice *choice,
                                    disr_error *error);

/* What an estimate includes. */
enum {
    DISR_WITH_HARM = 1,       /* of every user, the chosen too */
    DISR_WITH_NEW_TAU = 2,    /* first, the pairs' chances are measured anew */
    DISR_AFTER_PREDICTION = 4 /* of this choice, which shows whose harm the clusters lessen */
};

/* A quick figure without clusters, which is only good beside others of its kind. */
disr_status disr_candidates_estimate(disr_candidates *self, disr_aim aim, unsigned extras,
                                     disr_choice *choice, disr_error *error);

/* Puts the `wanted` entries with the highest scores first in `ranking`, in order. */
void disr_candidates_rank(disr_candidates *self, size_t total, size_t wanted);

#endif
