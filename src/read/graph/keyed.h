/* Formats whose links name their ends by key, before or after the vertices that give the names. */
#ifndef DISR_READ_GRAPH_KEYED_H
#define DISR_READ_GRAPH_KEYED_H

#include "read/graph/listing.h"

/* Start from {.listing = listing}. */
typedef struct {
    disr_listing *listing;
    disr_labels keys;
    uint32_t *users; /* of each key, plus 1; 0 until its vertex has come */
    size_t capacity;
} disr_keyed_graph;

/* The number of a key, which is added if new. */
disr_status disr_keyed_number(disr_keyed_graph *self, const char *key, uint32_t *number,
                              disr_error *error);

/* Without a name, a vertex goes by its key. */
disr_status disr_keyed_vertex(disr_keyed_graph *self, uint32_t number, const char *name,
                              disr_error *error);

/* `layer` is NULL or empty for a link that names none. */
disr_status disr_keyed_link(disr_keyed_graph *self, const uint32_t ends[2], const char *layer,
                            bool directed, disr_error *error);

/* Turns the links' keys into users unless `so_far` is a failure, and releases the rest. */
disr_status disr_keyed_finish(disr_keyed_graph *self, disr_status so_far, disr_error *error);

#define DISR_NAMING_ATTRIBUTES "name Name label Label id"
#define DISR_LAYERING_ATTRIBUTES "layer Layer layer_id layer_name relation type kind"

/* The place, from 1, of an attribute among those that name a vertex; or 0. */
size_t disr_naming_rank(const char *attribute);

/* The same for those that give a link's layer. */
size_t disr_layering_rank(const disr_listing *listing, const char *attribute);

#endif
