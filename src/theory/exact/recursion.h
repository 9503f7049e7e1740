/* The recursion of plain.c, one step at a time, without differences of nearly equal numbers.
 *
 * A cohort is the users who became spreaders in one step a. Each is a point z = B(a, t) of the
 * evaluator, held as 1 - B, with dz = B - A; so dG = G(B) - G(A). The seeds have z = A(0, t) and
 * dz = 0. In place of θ and φ it carries 1 - θ and u - φ, and adds each step's change to them. */
#ifndef DISR_THEORY_EXACT_RECURSION_H
#define DISR_THEORY_EXACT_RECURSION_H

#include "network/evaluator.h"
#include "theory/model.h"

/* Start from zeros and the evaluator's grid. */
typedef struct {
    disr_evaluator evaluator; /* the seeds, then the cohorts from the youngest to the oldest */
    double (*M)[2];           /* for each of them, by layer */
    size_t capacity;
    size_t ages;

    disr_setting setting;
    double cutoff;  /* a cohort is dropped once it can add only this share of the usual flux */
    int for_course; /* and, if this is set, only this share of all users to S */
    double peak[2];
    double seed_lifetime;

    double t;
    double passed[2];   /* 1 - θ(t) */
    double flux[2];     /* θ(t) - θ(t + 1) */
    double informed[2]; /* u - φ(t) */
    double l_to_t[2];   /* l^t */
    double h_to_t;      /* h^t */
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
