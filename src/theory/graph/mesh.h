/* A graph, laid out for passing messages. */
#ifndef DISR_THEORY_GRAPH_MESH_H
#define DISR_THEORY_GRAPH_MESH_H

#include "kernels/messages.h"
#include "theory/model.h"

#include <disr/graph.h>

/* `unblocked` has b for each user of the graph; those with 0 are left out. Release the mesh even if
 * this fails. */
disr_status disr_mesh_init(disr_mesh *mesh, const disr_graph *graph, const double *unblocked,
                           disr_error *error);

void disr_mesh_release(disr_mesh *mesh);

static inline size_t disr_mesh_degree(const disr_mesh *mesh, size_t user)
{
    return mesh->start[user + 1] - mesh->start[user];
}

/* How many of the allowed threads pay for one pass over this many slots. */
int disr_threads_for(size_t slots, int allowed);

/* The chances to inform and to stifle in one step, for each kind of pair. */
void disr_pair_rates(const disr_setting *setting, double lambda[DISR_PAIR_KINDS],
                     double gamma[DISR_PAIR_KINDS]);

/* The 2-core: what is left once every tree is cut off. Only there can a rumor go on for ever. */
typedef struct {
    size_t users;
    size_t slots;
    size_t cut;
    uint32_t *user; /* those of the core; its last `cut` entries run outwards along the trees */
    uint32_t *slot; /* those between two users of the core */
} disr_core;

/* Release the core even if this fails. */
disr_status disr_core_init(disr_core *core, const disr_mesh *mesh, disr_error *error);

void disr_core_release(disr_core *core);

#endif
