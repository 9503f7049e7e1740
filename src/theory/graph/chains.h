/* A core with each chain folded into one link. A chain is a run of users with two neighbours in the
 * core, each of whom only multiplies a message by a factor and delays it by a generation. */
#ifndef DISR_THEORY_GRAPH_CHAINS_H
#define DISR_THEORY_GRAPH_CHAINS_H

#include "base/band.h"
#include "theory/graph/core.h"

/* A folded link leads from one junction to another, or back to the same. */
typedef struct {
    size_t junctions;
    uint32_t *user; /* of the core, the junctions first; a ring gets one junction */
    size_t links;
    uint32_t *first;      /* each link's slot at the junction that sends it */
    uint32_t *last;       /* and at the one that receives it */
    uint32_t *path_start; /* its part of `path`, up to the next link's */
    uint32_t *path;       /* the slots by which the users of its chain pass it on */
} disr_chains;

/* Release the chains even if this fails. */
disr_status disr_chains_init(disr_chains *self, const disr_core *core, disr_error *error);

void disr_chains_release(disr_chains *self);

/* Orders the folded links so that those of one junction, in and out, lie close together. Free
 * band->position even if this fails. */
disr_status disr_chains_band(const disr_chains *self, const disr_core *core, disr_band *band,
                             disr_error *error);

#endif
