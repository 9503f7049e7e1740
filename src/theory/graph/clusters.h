/* The core, cut into clusters and laid out for percolation. A user without short loops is a cluster
 * of one. The users of the core are called members, and are numbered cluster by cluster. */
#ifndef DISR_THEORY_GRAPH_CLUSTERS_H
#define DISR_THEORY_GRAPH_CLUSTERS_H

#include "theory/graph/cluster_kernels.h"
#include "theory/graph/problem.h"

/* Some of the members' half-links, numbered member by member. */
typedef struct {
    uint32_t *start;   /* of each member; one allocation, with the next two */
    uint32_t *slot;    /* in the adjacency */
    uint32_t *reverse; /* the number of the opposite half-link */
} disr_half_links;

/* The clusters come part by part, and within a part by colour. Two of one colour have no link, and
 * so can be solved side by side. */
typedef struct disr_clusters {
    size_t count;
    size_t members;
    uint32_t *part_start; /* the first cluster of each part that has a core */
    uint32_t *start;      /* the first member of each cluster */
    uint32_t *colour;     /* of each cluster */
    uint32_t *user;       /* of each member */
    uint32_t *tree_users; /* likewise: itself and the users of its trees */
    disr_half_links inner;
    disr_half_links outer;
    uint32_t *receiver; /* the cluster to which each outer half-link leads */
} disr_clusters;

/* No cluster has more than `largest` users. The caller frees *clusters, even if this fails. */
disr_status disr_clusters_new(const disr_graph_problem *problem, size_t largest,
                              const disr_progress *progress, disr_clusters **clusters,
                              disr_error *error);

void disr_clusters_free(disr_clusters *self);

static inline size_t disr_first_member(const disr_clusters *self, size_t part)
{
    return self->start[self->part_start[part]];
}

/* Whether any cluster of this part has more than one user. */
static inline int disr_part_has_clusters(const disr_clusters *self, size_t part)
{
    return disr_first_member(self, part + 1) - disr_first_member(self, part) >
           self->part_start[part + 1] - self->part_start[part];
}

#endif
