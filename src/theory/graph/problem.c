#include "theory/graph/problem.h"

#include "base/error.h"

/* A minute or two on one core. Beyond ten million links the bound grows with the graph. */
static const double MAX_WORK = 1e11;
static const double MAX_WORK_PER_SLOT = 5000;

disr_graph_problem disr_graph_problem_of(const disr_mesh *mesh, const disr_graph *graph,
                                         const disr_model *model)
{
    const disr_graph_summary *summary = disr_graph_describe(graph);
    double unblocked_users = 0;
    for (size_t user = 0; user < mesh->users; user++) {
        unblocked_users += mesh->unblocked[user];
    }
    return (disr_graph_problem){
        .mesh = mesh,
        .kernels = disr_kernels_select(model->kernels),
        .users = (double)summary->users,
        .unblocked_users = unblocked_users,
        .threads = disr_threads_for(mesh->slots, disr_model_threads(model, SIZE_MAX)),
        .has_kind = {summary->links[0] > summary->shared_links,
                     summary->links[1] > summary->shared_links, summary->shared_links > 0}};
}

void disr_lambda_range(const disr_graph_problem *problem, const disr_setting *setting,
                       double range[2])
{
    double lambda[DISR_PAIR_KINDS], gamma[DISR_PAIR_KINDS];
    disr_pair_rates(setting, lambda, gamma);
    range[0] = 1;
    range[1] = 0;
    for (int kind = 0; kind < DISR_PAIR_KINDS; kind++) {
        if (problem->has_kind[kind]) {
            range[0] = fmin(range[0], lambda[kind]);
            range[1] = fmax(range[1], lambda[kind]);
        }
    }
}

disr_status disr_check_work(const disr_graph_problem *problem, double work, disr_error *error)
{
    const double bound = fmax(MAX_WORK, MAX_WORK_PER_SLOT * (double)problem->mesh->slots);
    if (work <= bound) {
        return DISR_OK;
    }
    return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                     "the rumor lasts too long for the graph theory, whose bound is %.0e messages "
                     "times ages times steps; raise gamma, lambda or the tolerance, or use "
                     "'disr simulate' or, for a curve without named users, the exact theory",
                     bound);
}
