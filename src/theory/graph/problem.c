#include "theory/graph/problem.h"

#include "base/error.h"
#include "base/memory.h"
#include "kernels/kernels.h"
#include "network/graph.h"
#include "theory/ages.h"

#include <stdlib.h>

/* A minute or two on one core. Beyond ten million links the bound grows with the graph. */
static const double MAX_WORK = 1e11;
static const double MAX_WORK_PER_SLOT = 5000;
static const double FEWEST_SLOTS = 1e4; /* a smaller graph may work as much as one with these */

/* With fewer, threads spend more time waiting for each other than working. */
static const size_t SLOTS_PER_THREAD = 10000;

static disr_status find_pairs(disr_adjacency *adjacency, const disr_graph *graph,
                              const disr_model *model, const double *unblocked, disr_error *error)
{
    DISR_TRY(disr_adjacency_of_pairs(adjacency, graph, unblocked, error));
    if (model->layer_ratio == 0) {
        disr_adjacency_silence_b(adjacency);
    }
    return DISR_OK;
}

disr_status disr_graph_problem_init(disr_graph_problem *self, const disr_graph *graph,
                                    const disr_model *model, const uint8_t *sources,
                                    double *unblocked, disr_error *error)
{
    *self = (disr_graph_problem){.adjacency = disr_allocate(1, sizeof *self->adjacency),
                                 .core = disr_allocate(1, sizeof *self->core),
                                 .parts = disr_allocate(1, sizeof *self->parts),
                                 .kernels = disr_kernels_select(model->kernels),
                                 .users = (double)graph->summary.users,
                                 .heaviest = {graph->arcs[0].heaviest, graph->arcs[1].heaviest}};
    DISR_CHECK_MEMORY(self->adjacency && self->core && self->parts, error);
    DISR_TRY(find_pairs(self->adjacency, graph, model, unblocked, error));
    size_t unreached = 0;
    if (sources != NULL) {
        DISR_TRY(disr_leave_out_unreached(self->adjacency, sources, unblocked, &unreached, error));
    }
    if (unreached > 0) {
        disr_adjacency_release(self->adjacency);
        DISR_TRY(find_pairs(self->adjacency, graph, model, unblocked, error));
    }
    const disr_adjacency *adjacency = self->adjacency;
    self->threads = disr_threads_for(adjacency->slots, disr_model_threads(model, SIZE_MAX));
    self->unblocked = disr_allocate(adjacency->users, sizeof *self->unblocked);
    DISR_CHECK_MEMORY(self->unblocked, error);
    for (size_t user = 0; user < adjacency->users; user++) {
        self->unblocked[user] = unblocked[adjacency->original[user]];
        self->unblocked_users += self->unblocked[user];
    }
    DISR_TRY(disr_core_init(self->core, adjacency, NULL, error));
    return disr_parts_init(self->parts, self->core, error);
}

void disr_graph_problem_release(disr_graph_problem *self)
{
    if (self->adjacency != NULL && self->core != NULL && self->parts != NULL) {
        disr_adjacency_release(self->adjacency);
        disr_core_release(self->core);
        disr_parts_release(self->parts);
    }
    free(self->adjacency);
    free(self->core);
    free(self->parts);
    free(self->unblocked);
}

int disr_threads_for(size_t slots, int allowed)
{
    return (int)fmax(1, fmin(allowed, floor((double)slots / (double)SLOTS_PER_THREAD)));
}

void disr_find_pair_rates(const disr_graph_problem *problem, const disr_setting *setting,
                          disr_pair_rates *rates, double range[2])
{
    const disr_adjacency *adjacency = problem->adjacency;
    const double lambda[2] = {disr_layer_lambda(setting, 0), disr_layer_lambda(setting, 1)};
    const double log_g = disr_log_complement(setting->gamma);
    range[0] = range[1] = 0;
    for (size_t kind = 0; kind < adjacency->kind_count; kind++) {
        const double log_l =
            fmax(disr_log_complement(1), -disr_link_hazard(adjacency, kind, lambda, 0));
        const double links = adjacency->kinds[kind].links;
        rates[kind] = (disr_pair_rates){-expm1(log_l), -expm1(links * log_g), log_l, links * log_g};
        if (log_l < 0) {
            range[0] = range[0] > 0 ? fmin(range[0], rates[kind].lambda) : rates[kind].lambda;
            range[1] = fmax(range[1], rates[kind].lambda);
        }
    }
}

void disr_lump_attempts(disr_pair_rates *rates, size_t count, double forget)
{
    for (size_t kind = 0; kind < count; kind++) {
        rates[kind].lambda = fmin(1, rates[kind].lambda / disr_either(rates[kind].lambda, forget));
        rates[kind].log_l = disr_log_complement(rates[kind].lambda);
    }
}

double disr_work_bound(const disr_graph_problem *problem)
{
    const double slots = fmax(FEWEST_SLOTS, (double)problem->adjacency->slots);
    const double usual = fmax(MAX_WORK, MAX_WORK_PER_SLOT * slots);
    return problem->work_per_slot > 0 ? fmin(usual, problem->work_per_slot * slots) : usual;
}

disr_status disr_check_work(const disr_graph_problem *problem, double work, disr_error *error)
{
    const double bound = disr_work_bound(problem);
    if (work <= bound) {
        return DISR_OK;
    }
    return DISR_FAIL(error, DISR_ERROR_ACCURACY,
                     "the rumor lasts too long for the graph theory, whose bound is %.0e messages "
                     "times ages times steps; raise gamma, lambda or the tolerance",
                     bound);
}

void disr_report_stuck(const disr_graph_problem *problem)
{
    if (problem->has_stuck != NULL) {
#pragma omp atomic write
        *problem->has_stuck = 1;
    }
}
