/* A graph with its blocked users and seeds, laid out once for any number of points. */
#ifndef DISR_THEORY_GRAPH_LAYOUT_H
#define DISR_THEORY_GRAPH_LAYOUT_H

#include "network/named_users.h"
#include "theory/graph/outcome.h"

typedef struct {
    disr_graph_problem problem;
    int has_clusters;
    double *seeded;
    uint8_t *late;
    /* Each is made on first use. */
    struct disr_ellpack *ellpack;
    disr_clusters *by_largest[DISR_MAX_CLUSTER + 1];
} disr_graph_layout;

/* `unblocked` is as for disr_graph_problem_init. The named blocked count only if the model blocks
 * them late. The caller frees *layout, even if this fails. */
disr_status disr_graph_layout_new(const disr_graph *graph, const disr_model *model,
                                  double *unblocked, const disr_named_users *named,
                                  disr_graph_layout **layout, disr_error *error);

void disr_graph_layout_free(disr_graph_layout *self);

/* Starts an outcome with the clusters for it. Only one thread at a time may call this. */
disr_status disr_graph_layout_prepare(disr_graph_layout *self, int from_one_seed, int wants_chance,
                                      const disr_progress *progress, disr_graph_outcome *outcome,
                                      disr_error *error);

#endif
