/* The exact theory's recursion, one step at a time.
 *
 * A cohort is the users who became spreaders in one step. Each is a point of the sampler, with
 * deficit 1 - B and gap B - A, so that no difference of nearly equal numbers is ever taken. */
#ifndef DISR_THEORY_EXACT_RECURSION_H
#define DISR_THEORY_EXACT_RECURSION_H

#include "network/sampler.h"
#include "theory/model.h"

/* Start from zeros and the sampler's grid. */
typedef struct {
    disr_sampler sampler; /* the seeds, then the cohorts from the youngest to the oldest */
    double (*waiting)[2]; /* M for each of them */
    size_t capacity;
    size_t ages;

    disr_setting setting;
    double cutoff;  /* a cohort is dropped once it can add only this share of the usual flux */
    int for_course; /* and, if this is set, only this share of all users to S */
    double peak[2];
    double lingering; /* of the seeds */

    double t;
    double passed[2];       /* 1 - θ(t) */
    double flux[2];         /* θ(t) - θ(t + 1) */
    double informed[2];     /* u - φ(t) */
    double seed_silence[2]; /* l^t */
    double seed_memory;     /* h^t */
    double reached;
    double spreaders;
} disr_recursion;

/* Step 0, from the setting's seeds and from links that passed the rumor on long ago. */
disr_status disr_recursion_start(disr_recursion *self, const disr_setting *setting,
                                 const double passed[2], double cutoff, int for_course,
                                 disr_error *error);

disr_status disr_recursion_step(disr_recursion *self, disr_error *error);

void disr_recursion_release(disr_recursion *self);

#endif
