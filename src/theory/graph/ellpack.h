/* Where each user and half-link lies in the vectors of the recursion: the sliced ELLPACK format for
 * sparse matrices. Users are ranked by falling degree, and cut into slices of about equal degree.
 * An entry holds one half-link, or pads its slice.
 *
 * Twins are leaves of one user that are alike in every way, and so send the same messages. Most
 * users of a social network are leaves, and only one twin of each group gets a rank. */
#ifndef DISR_THEORY_GRAPH_ELLPACK_H
#define DISR_THEORY_GRAPH_ELLPACK_H

#include "theory/graph/recursion_kernels.h"

/* Users who are solved together: a hub, or as many users as a register has floats. Its entries are
 * `rows` registers. A hub's half-links fill them in turn, and each other user has a lane. */
typedef struct {
    uint32_t first_rank;
    uint32_t ranks;
    uint32_t first_entry;
    uint32_t rows;
    uint32_t degree;      /* the most neighbours that one user has, with every twin */
    uint32_t twin_groups; /* and the most groups of twins, whose half-links come first */
    int is_hub;
} disr_slice;

typedef struct disr_ellpack {
    disr_entries entries;
    size_t entry_count;
    size_t ranks;
    size_t linked;   /* the ranks before those without neighbours */
    uint32_t *rank;  /* of each user, or of its twin */
    uint32_t *entry; /* of each slot, likewise */
    size_t slice_count;
    disr_slice *slices;
} disr_ellpack;

/* It stays valid while twins keep equal b, ε and late blocking. Free *self even if this fails. */
disr_status disr_ellpack_new(const disr_graph_problem *problem, disr_ellpack **self,
                             disr_error *error);

void disr_ellpack_free(disr_ellpack *self);

#endif
