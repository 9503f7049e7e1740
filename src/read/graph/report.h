#ifndef DISR_READ_GRAPH_REPORT_H
#define DISR_READ_GRAPH_REPORT_H

#include "read/graph/listing.h"

/* Where one of a graph's two layers came from. */
typedef struct {
    disr_listing *listing;
    size_t layer;
} disr_layer_source;

/* Where layer B is left out, its source is that of A. */
static inline bool disr_has_layer_b(const disr_layer_source sources[2])
{
    return sources[0].listing != sources[1].listing || sources[0].layer != sources[1].layer;
}

/* Tells the user in one line what was read and what was dropped, and warns of what looks wrong. */
void disr_report_graph(const disr_graph *graph, const disr_layer_source sources[2]);

/* Warns if one file numbers its users from 1 and this one seems to from 0. The users must still
 * have their labels, and the layer its links. */
void disr_warn_of_shifted_ids(const disr_layer_source *source);

#endif
