#include "theory/graph/layout.h"

#include "base/error.h"
#include "base/memory.h"
#include "theory/graph/ellpack.h"

#include <stdlib.h>

disr_status disr_graph_layout_new(const disr_graph *graph, const disr_model *model,
                                  double *unblocked, const disr_named_users *named,
                                  disr_graph_layout **layout, disr_error *error)
{
    disr_graph_layout *self = *layout = disr_allocate(1, sizeof *self);
    DISR_CHECK_MEMORY(self, error);
    disr_graph_problem *problem = &self->problem;
    DISR_TRY(disr_graph_problem_init(problem, graph, model, named->sources, unblocked, error));
    const disr_adjacency *adjacency = problem->adjacency;
    const int is_late = model->block_at > 0 && named->blocked != NULL;
    self->has_clusters = model->clusters;
    problem->seeded = self->seeded = disr_allocate(adjacency->users, sizeof *self->seeded);
    problem->late = self->late =
        is_late ? disr_allocate(adjacency->users, sizeof *self->late) : NULL;
    problem->has_sources = named->sources != NULL;
    problem->block_at = model->block_at;
    problem->late_count = is_late ? (double)named->blocked_count : 0;
    if (self->seeded == NULL || (is_late && self->late == NULL)) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t user = 0; user < adjacency->users; user++) {
        const uint32_t number = adjacency->original[user];
        self->seeded[user] = named->sources != NULL ? named->sources[number] : model->seed_fraction;
        if (is_late) {
            self->late[user] = named->blocked[number];
        }
    }
    return DISR_OK;
}

void disr_graph_layout_free(disr_graph_layout *self)
{
    if (self == NULL) {
        return;
    }
    for (size_t largest = 0; largest <= DISR_MAX_CLUSTER; largest++) {
        disr_clusters_free(self->by_largest[largest]);
    }
    disr_ellpack_free(self->ellpack);
    disr_graph_problem_release(&self->problem);
    free(self->seeded);
    free(self->late);
    free(self);
}

static disr_status clusters_of(disr_graph_layout *self, size_t largest,
                               const disr_progress *progress, const disr_clusters **clusters,
                               disr_error *error)
{
    disr_clusters **kept = &self->by_largest[largest];
    const disr_status status =
        *kept == NULL ? disr_clusters_new(&self->problem, largest, progress, kept, error) : DISR_OK;
    if (status != DISR_OK) {
        disr_clusters_free(*kept);
        *kept = NULL;
    }
    *clusters = *kept;
    return status;
}

/* Nothing lasts within one cluster, so from one seed none may be large enough for an outbreak. */
disr_status disr_graph_layout_prepare(disr_graph_layout *self, int from_one_seed, int wants_chance,
                                      const disr_progress *progress, disr_graph_outcome *outcome,
                                      disr_error *error)
{
    const double largest = !self->has_clusters ? 1
                           : from_one_seed     ? fmin(DISR_MAX_CLUSTER, sqrt(self->problem.users))
                                               : DISR_MAX_CLUSTER;
    const disr_progress start = disr_progress_part(progress, 0, 0);
    *outcome = (disr_graph_outcome){.wants_chance = wants_chance};
    if (self->problem.ellpack == NULL) {
        disr_ellpack_free(self->ellpack); /* of an attempt that has failed */
        DISR_TRY(disr_ellpack_new(&self->problem, &self->ellpack, error));
        self->problem.ellpack = self->ellpack;
    }
    DISR_TRY(clusters_of(self, (size_t)largest, &start, &outcome->clusters, error));
    return from_one_seed || wants_chance ? clusters_of(self, 1, &start, &outcome->singles, error)
                                         : DISR_OK;
}
