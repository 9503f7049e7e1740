/* The one way into igraph, which is not thread-safe, and prints and aborts by default. */
#ifndef DISR_BASE_IGRAPH_GUARD_H
#define DISR_BASE_IGRAPH_GUARD_H

#include <disr/status.h>

#include <igraph.h>

/* Runs `work` under a process-wide lock, in the C locale, with igraph's handlers silenced and the
 * given attribute table (NULL for none); then restores them all. `work` must destroy every igraph
 * object that it makes. An igraph error comes back as a status with igraph's own reason. */
disr_status disr_with_igraph(igraph_error_t (*work)(void *context), void *context,
                             const igraph_attribute_table_t *attributes, disr_error *error);

#endif
