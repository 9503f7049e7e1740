/* The files that lie beside X_multiplex.edges: X_layers.txt, and X_nodes.txt. */
#ifndef DISR_READ_GRAPH_SIBLINGS_H
#define DISR_READ_GRAPH_SIBLINGS_H

#include "read/graph/listing.h"

/* Names the layers, and adds the users who have no links. */
disr_status disr_read_siblings(disr_listing *listing, const char *path, disr_error *error);

#endif
