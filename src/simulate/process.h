/* One run of the process, link by link. It shares no formula with the theories. */
#ifndef DISR_SIMULATE_PROCESS_H
#define DISR_SIMULATE_PROCESS_H

#include <disr/graph.h>
#include <disr/model.h>

#include <gsl/gsl_rng.h>
#include <math.h>

/* Everyone's neighbours in both layers; a pair that is linked in both is listed twice. */
typedef struct {
    size_t users;
    size_t *start;
    uint32_t *neighbour;
    const uint32_t *in_layer_b; /* how many of a user's neighbours, which come first */
    double *log_score;          /* ln K */
    uint8_t *listed;            /* marks the blocked, if the model names them */
    size_t blocked;
} disr_contacts;

/* Release them even if this fails, and likewise for a process. */
disr_status disr_contacts_init(disr_contacts *contacts, const disr_graph *graph,
                               const disr_model *model, disr_error *error);

void disr_contacts_release(disr_contacts *contacts);

typedef enum {
    DISR_BLOCKED,
    DISR_IGNORANT,
    DISR_JUST_INFORMED,
    DISR_INFORMED /* a spreader or a stifler */
} disr_user_state;

/* One thread's. The contacts and the model are borrowed. */
typedef struct {
    const disr_contacts *contacts;
    const disr_model *model;
    double lambda;
    gsl_rng random;
    double clock;
    double *keys; /* two for each user; in continuous time, when each spreader stops */
    uint8_t *state;
    uint32_t *spreaders;
    size_t spreading;
    size_t reached;
    double idle_hazard;            /* of a step, if nothing happened in the last one; else 0 */
    struct disr_attempt *attempts; /* a heap, in continuous time */
    size_t attempt_count, attempt_capacity;
} disr_process;

disr_status disr_process_init(disr_process *self, const disr_contacts *contacts,
                              const disr_model *model, double lambda, disr_error *error);

void disr_process_release(disr_process *self);

/* Blocks users and picks the seeds, from the stream of this run. */
void disr_process_start(disr_process *self, uint64_t seed, size_t run);

/* One step. Returns 0 if no spreader had anyone left to inform. */
int disr_process_step(disr_process *self);

/* The same, but it skips any idle steps to come. Once it returns 0, `reached` is final. */
int disr_process_leap(disr_process *self);

static inline double disr_process_exponential(disr_process *self)
{
    return -log(gsl_rng_uniform_pos(&self->random));
}

#endif
