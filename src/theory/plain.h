/* What the plain.c of every theory shares. Those files hold the equations as they are printed, with
 * no care for speed or rounding. They are there to be read, and to test the tuned code against. */
#ifndef DISR_THEORY_PLAIN_H
#define DISR_THEORY_PLAIN_H

#include "theory/solver.h"

/* A minute or two on one core. */
#define DISR_MAX_PLAIN_WORK 1e10

/* The caller sets the first members, and the rest to 0. */
struct disr_plain_run {
    disr_setting setting;
    double until;      /* the time at which to stop; if infinite, the end of the rumor */
    double *p_reached; /* unless NULL, the graph theory fills it in for each unblocked user */

    double t;
    double reached; /* as a share of all users, like the next two */
    double spreaders;
    double open_links; /* from a spreader, that can still pass the rumor on: Σ ⟨k_x⟩ η^S_x */
    double work;       /* in units of about 10 ns */
};

/* Counts work that has been done, and reports progress. DISR_ERROR_ACCURACY: it is too much. */
disr_status disr_plain_charge(disr_plain_run *run, double work, disr_error *error);

bool disr_plain_is_over(const disr_plain_run *run);

/* The chance that counts as 0. A seed more or less can change R(∞) by up to 1/ε users. */
double disr_plain_negligible(const disr_setting *setting);

/* How many cohorts to keep beside the seeds, if each takes this work in a step. Older ones are lost
 * in rounding, or lie beyond the bound on the work. */
size_t disr_plain_cohorts(const disr_setting *setting, double work);

/* Where the cohort of step a is kept. Those after the seeds take turns. */
static inline size_t disr_cohort_index(size_t a, size_t kept)
{
    return a == 0 ? 0 : 1 + (a - 1) % kept;
}

/* The next cohort after a that is still kept at step t. */
static inline size_t disr_next_cohort(size_t a, size_t t, size_t kept)
{
    return a + kept < t ? t + 1 - kept : a + 1;
}

/* Refuses what the plain equations lack. */
disr_status disr_plain_check(const disr_model *model, bool has_sources, disr_error *error);

disr_status disr_ebcm_plain(const disr_solver *solver, disr_plain_run *run, disr_error *error);
disr_status disr_exact_plain(const disr_solver *solver, disr_plain_run *run, disr_error *error);
disr_status disr_graph_plain(const disr_solver *solver, disr_plain_run *run, disr_error *error);

#endif
