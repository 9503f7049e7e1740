/* The sums over the cohorts a of plain.c, which are integrals in continuous time. The unknown is
 * the flux j, from which θ and φ follow. M is not stored: A(a, t) is integrated along the age d.
 *
 * Time is cut into panels, on each of which the rumor is a polynomial. Seen from one moment, the
 * ages are cut into pieces that respect the panels, and that shrink towards age 0 for the hubs. In
 * steps, a cohort is dated by the flux that informed it, and so starts at age 1. */
#ifndef DISR_THEORY_EXACT_HISTORY_H
#define DISR_THEORY_EXACT_HISTORY_H

#include "network/evaluator.h"
#include "theory/exact/series.h"
#include "theory/model.h"

typedef struct {
    double start;
    double width;
    double flux[2][DISR_TERMS];     /* j = -dθ/dt, or θ(t) - θ(t + 1) */
    double passed[2][DISR_TERMS];   /* 1 - θ */
    double informed[2][DISR_TERMS]; /* u - φ; with same-step stifling, a step later */
    double one_minus_A0[2];         /* 1 - A(0, start) */
} disr_time_panel;

/* A moment in the newest panel, and what the past gives there. */
typedef struct {
    double position; /* from 0 to 1 */
    size_t first;    /* its pieces */
    size_t end;
    double one_minus_A0[2];
    double sum[DISR_G_COUNT];              /* j_A, j_B and S */
    double response[2][2][DISR_NODES + 1]; /* of j_x to each term of the newest panel's j_y */
} disr_moment;

/* Start from zeros, the evaluator's grid and the rules. */
typedef struct {
    disr_evaluator evaluator;
    disr_rules rules;
    disr_setting setting;
    double lambda_hazard[DISR_G_COUNT]; /* the hazards of λ_A and λ_B, and 0 for S */
    double gamma_hazard, forget_hazard; /* those of γ and f */
    double finest;                      /* the narrowest first piece so far */
    double grading;                     /* a piece is at most this many times as wide as its age */
    double whole_ages; /* if not 0, a spreader lasts this many steps, which are summed one by one */
    double evaluations; /* of G, so far */
    int for_course;     /* S is wanted */
    disr_time_panel *panels;
    size_t panel_count, panel_capacity;
    size_t oldest; /* the panels before it are spent */
    struct disr_piece *pieces;
    size_t piece_count, piece_capacity;
    disr_moment moments[DISR_NODES];
    size_t moment_count;
} disr_history;

/* Cuts the ages, for up to DISR_NODES positions in the newest panel. */
disr_status disr_history_cut_ages(disr_history *self, size_t count, const double *positions,
                                  disr_error *error);

/* Works out those moments' sums. The newest panel may have changed since, but not its width. In
 * steps, it is cheaper to keep the responses as they were. */
void disr_history_sum(disr_history *self, int keep_response);

/* The oldest panel that added more than `negligible` to a sum of the last moment. */
size_t disr_history_oldest_needed(const disr_history *self, const double negligible[DISR_G_COUNT]);

void disr_history_release(disr_history *self);

#endif
