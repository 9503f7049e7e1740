/* What every calculation on a graph is given. */
#ifndef DISR_THEORY_GRAPH_PROBLEM_H
#define DISR_THEORY_GRAPH_PROBLEM_H

#include "kernels/kernels.h"
#include "theory/graph/mesh.h"

typedef struct {
    const disr_mesh *mesh;
    const disr_core *core; /* only for the threshold and the chance of an outbreak */
    const disr_kernels *kernels;
    double users;           /* of the whole graph, blocked ones included */
    double unblocked_users; /* Σ b */
    int threads;            /* within one point */
    int for_each_user;      /* the tolerance holds for each user, not only for their mean */
    int has_kind[DISR_PAIR_KINDS];
} disr_graph_problem;

disr_graph_problem disr_graph_problem_of(const disr_mesh *mesh, const disr_graph *graph,
                                         const disr_model *model);

/* The least and the greatest λ of the kinds of pair that the graph has. */
void disr_lambda_range(const disr_graph_problem *problem, const disr_setting *setting,
                       double range[2]);

/* Work is counted in messages times ages times steps, so that results repeat. This refuses an
 * amount beyond the bound, be it foreseen or spent. */
disr_status disr_check_work(const disr_graph_problem *problem, double work, disr_error *error);

#endif
