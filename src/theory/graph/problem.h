/* What every calculation on a graph is given. Users are numbered as in the adjacency. */
#ifndef DISR_THEORY_GRAPH_PROBLEM_H
#define DISR_THEORY_GRAPH_PROBLEM_H

#include "theory/graph/components.h"
#include "theory/model.h"

/* A tiny R(∞) keeps one digit, and no run ends before a small rumor has shown its growth. */
#define DISR_GRAPH_SMALL_RESULT 0.03

/* Stands for a chance of 1, since percolation divides by θ. */
#define DISR_ALMOST_CERTAIN (1 - 1e-13)

/* With fewer half-links a single cycle matters, and further steps or sweeps cost little. */
#define DISR_FEW_LINKS 5000

/* For one kind of half-link i→j: the chances that i informs j in a step, and that j stifles i. */
typedef struct {
    double lambda;
    double gamma;
    double log_l; /* these two are finite */
    double log_g;
} disr_pair_rates;

/* The chance of at least one of two independent events, with all its digits. */
static inline double disr_either(double first, double second)
{
    return second + first * (1 - second);
}

typedef struct {
    disr_adjacency *adjacency;
    disr_core *core;
    disr_parts *parts;
    disr_kernel_set kernels;
    double *unblocked;      /* b of each user */
    double users;           /* of the whole graph, blocked ones included */
    double unblocked_users; /* Σ b */
    double heaviest[2];     /* the largest weight that multiplies each layer's λ */
    double work_per_slot;   /* unless it is 0, it bounds the work more tightly than usual */
    int threads;            /* within one point */
    int for_each_user;      /* the tolerance holds for each user, not only for their mean */
    int needs_whole_run;    /* a forecast of the recursion's end will not do, since τ counts too */

    /* The caller's, and borrowed: */
    int *has_stuck;                     /* unless NULL, it is set if an iteration is given up */
    const struct disr_ellpack *ellpack; /* without it, each recursion makes its own */
    const double *seeded;               /* ε of each user */
    int has_sources;                    /* it is 0 or 1 */
    const uint8_t *late;                /* marks the users who are blocked late; may be NULL */
    double block_at;                    /* from this step on */
    double late_count;                  /* of those users, with any that the adjacency leaves out */
} disr_graph_problem;

/* `unblocked` has b for each user of the graph; those with 0 are left out. Unless `sources` is
 * NULL, so are those whom none can reach, whose b becomes 0: they never stifle, just as if they
 * were blocked. A copy of the problem borrows what it points to. Release the original even if this
 * fails.
 */
disr_status disr_graph_problem_init(disr_graph_problem *self, const disr_graph *graph,
                                    const disr_model *model, const uint8_t *sources,
                                    double *unblocked, disr_error *error);

void disr_graph_problem_release(disr_graph_problem *self);

/* How many of the allowed threads pay for one pass over this many slots. */
int disr_threads_for(size_t slots, int allowed);

/* Fills in the rates of each kind of half-link. `range` receives the least and the greatest λ of
 * those that can inform, or two zeros. */
void disr_find_pair_rates(const disr_graph_problem *problem, const disr_setting *setting,
                          disr_pair_rates *rates, double range[2]);

/* Without stifling, a link passes the rumor on in the end with the chance τ = λ/(1 - h l). This
 * puts that in place of λ, for a single attempt. */
void disr_lump_attempts(disr_pair_rates *rates, size_t count, double forget);

/* Work is counted in messages times ages times steps, so that results repeat. */
double disr_work_bound(const disr_graph_problem *problem);

/* Refuses an amount beyond the bound, be it foreseen or spent. */
disr_status disr_check_work(const disr_graph_problem *problem, double work, disr_error *error);

/* Tells the caller, from any thread, that a result may miss the tolerance. */
void disr_report_stuck(const disr_graph_problem *problem);

#endif
