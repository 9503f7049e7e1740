#ifndef DISR_NETWORK_GRAPH_H
#define DISR_NETWORK_GRAPH_H

#include <disr/graph.h>

/* The lower user in the high half, so that links sort as numbers and have no direction. */
typedef uint64_t disr_link;

static inline disr_link disr_link_between(uint32_t u, uint32_t v)
{
    return u < v ? (uint64_t)u << 32 | v : (uint64_t)v << 32 | u;
}

static inline uint32_t disr_link_low(disr_link link)
{
    return (uint32_t)(link >> 32);
}

static inline uint32_t disr_link_high(disr_link link)
{
    return (uint32_t)link;
}

struct disr_graph {
    disr_graph_summary summary;
    disr_link *links[2]; /* sorted and distinct */
    uint32_t *degree[2];
};

/* Makes a graph of links whose ends are below `users`, dropping self-loops and repeats.
 * It takes over both arrays, even if it fails; an empty one may be NULL. */
disr_status disr_graph_adopt(size_t users, disr_link *links[2], const size_t counts[2],
                             disr_graph **graph, disr_error *error);

#endif
