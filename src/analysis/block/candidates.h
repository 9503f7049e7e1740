/* The users who may be blocked, and what the graph theory says of a set of them. */
#ifndef DISR_ANALYSIS_BLOCK_CANDIDATES_H
#define DISR_ANALYSIS_BLOCK_CANDIDATES_H

#include "base/progress.h"

#include <disr/block.h>

typedef struct {
    double score;
    uint32_t user;
} disr_ranked;

typedef struct {
    disr_graph *graph;
    size_t users;
    disr_model model; /* without its list, which `blocked` marks */
    double beta;
    uint8_t *blocked;
    uint8_t *excluded; /* marks the blocked and the kept */
    size_t blocked_count;
    size_t count;
    double *unblocked; /* in the latest trial; one allocation, with the next two */
    double *harm;      /* likewise */
    double *scratch;
    disr_ranked *ranking;
    disr_progress progress;
    double trials;
    double expected_trials;
} disr_candidates;

/* The model has been checked. Release them even if this fails. */
disr_status disr_candidates_init(disr_candidates *self, const disr_graph *graph,
                                 const disr_model *model, double beta,
                                 const disr_block_options *options, disr_error *error);
void disr_candidates_release(disr_candidates *self);

/* Some of the candidates, in order, and the size of the rumor with them blocked. */
typedef struct {
    size_t count;
    uint32_t *users; /* with room for every candidate */
    double r_inf;
} disr_choice;

typedef enum {
    DISR_TRY_SIZE,          /* R(∞) to the model's tolerance */
    DISR_TRY_SIZE_AND_HARM, /* that, and the harm of the users who are not chosen */
    DISR_TRY_ROUGH_HARM,    /* the same, but quicker and only good for ranking */
    DISR_TRY_RELEASE        /* that, and the harm that each of the chosen would do */
} disr_trial;

disr_status disr_candidates_try(disr_candidates *self, disr_trial kind, disr_choice *choice,
                                disr_error *error);

/* Puts the `wanted` entries with the highest scores first in `ranking`, in order. */
void disr_candidates_rank(disr_candidates *self, size_t total, size_t wanted);

#endif
