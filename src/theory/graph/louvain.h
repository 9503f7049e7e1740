/* Small, densely linked groups of users: the Louvain method (Blondel, Guillaume, Lambiotte and
 * Lefebvre) on the constant Potts model (Traag, Van Dooren and Nesterov). */
#ifndef DISR_THEORY_GRAPH_LOUVAIN_H
#define DISR_THEORY_GRAPH_LOUVAIN_H

#include "base/progress.h"
#include "theory/graph/core.h"

/* Gives each user of the core a group below the core's number of users, with at most `largest`
 * users in a group. A pair has the weight b_i b_j. `group` has an entry for every user. */
disr_status disr_find_groups(const disr_core *core, const double *unblocked, size_t largest,
                             const disr_progress *progress, uint32_t *group, disr_error *error);

#endif
