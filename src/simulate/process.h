/* One run of the process, link by link. It uses none of the theories' equations. */
#ifndef DISR_SIMULATE_PROCESS_H
#define DISR_SIMULATE_PROCESS_H

#include "base/progress.h"
#include "network/adjacency.h"
#include "network/named_users.h"

#include <disr/graph.h>
#include <disr/model.h>

#include <gsl/gsl_rng.h>
#include <math.h>

/* What all runs share. */
typedef struct {
    size_t users;
    disr_adjacency links;
    double *hazard;    /* of informing, for each kind of half-link */
    double *log_score; /* ln K */
    disr_named_users named;
    const uint32_t *degree_b; /* the first slots of a user are those of layer B */
    size_t chosen;            /* to be blocked or banned beforehand */
    size_t blocked;           /* the same, but 0 for a ban */
} disr_contacts;

/* Release them even if this fails, and likewise for a process. */
disr_status disr_contacts_init(disr_contacts *contacts, const disr_graph *graph,
                               const disr_model *model, double lambda, disr_error *error);

void disr_contacts_release(disr_contacts *contacts);

typedef enum {
    DISR_BLOCKED, /* and never reached */
    DISR_IGNORANT,
    DISR_JUST_INFORMED,
    DISR_INFORMED /* a spreader or a stifler */
} disr_user_state;

/* One thread's. The contacts and the model are borrowed. */
typedef struct {
    const disr_contacts *contacts;
    const disr_model *model;
    gsl_rng random;
    double clock;
    double *keys;   /* two for each user; in continuous time, when it stops and when it began */
    uint8_t *state; /* with one more user, who is always blocked */
    const uint32_t *neighbour; /* of each slot: that of the contacts, or `after_ban` */
    uint32_t *after_ban;       /* in which every lost link leads to that user */
    uint32_t *spreaders;
    size_t spreading;
    size_t reached;
    double t;                      /* the steps so far */
    double idle_hazard;            /* of a step, if nothing happened in the last one; else 0 */
    double work;                   /* of a run in steps so far, in links looked at */
    struct disr_attempt *attempts; /* a heap, in continuous time */
    size_t attempt_count, attempt_capacity;
} disr_process;

disr_status disr_process_init(disr_process *self, const disr_contacts *contacts,
                              const disr_model *model, disr_error *error);

void disr_process_release(disr_process *self);

/* Blocks users and picks the seeds, from the stream of this run. */
void disr_process_start(disr_process *self, uint64_t seed, size_t run);

/* One step. Returns 0 if no spreader had anyone left to inform. */
int disr_process_step(disr_process *self);

/* Steps on until `reached` is final, or `work` passes `most_work`. It skips idle steps. */
disr_status disr_process_run_steps(disr_process *self, double most_work,
                                   const disr_progress *progress, disr_error *error);

/* A run's course: at each of some rising times, the shares of users reached and spreading. */
typedef struct {
    size_t count;
    const double *times;
    double *reached;
    double *spreaders;
} disr_record;

/* Takes a process that has just started at least to the last time, with the same leaps. */
disr_status disr_process_record_steps(disr_process *self, const disr_record *record,
                                      const disr_progress *progress, disr_error *error);

static inline double disr_process_exponential(disr_process *self)
{
    return -log(gsl_rng_uniform_pos(&self->random));
}

#endif
