#ifndef DISR_NETWORK_GRAPH_H
#define DISR_NETWORK_GRAPH_H

#include <disr/graph.h>

#include <stdatomic.h>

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

/* Between a repeated name and its count, in a stored label. UTF-8 has no such byte. */
#define DISR_NAMESAKE_MARK '\xFF'

/* What the files called the users, kept as small as it can be until someone asks. */
typedef struct {
    char *characters; /* the first `count` users' labels, each with its NUL */
    size_t count;
    size_t numbered; /* the next users are those of "1" up to this that are not among them */
} disr_stored_labels;

/* An attempt that `from` makes in each step to inform `to`. The weight w is above 0. */
typedef struct {
    uint32_t from, to;
    double weight;
} disr_arc;

static inline disr_link disr_link_of(const disr_arc *arc)
{
    return disr_link_between(arc->from, arc->to);
}

/* Who can inform whom along a layer's links. Each link has an arc or more, and the arcs follow the
 * order of the links. Without `items`, each link has one arc of weight 1 each way. */
typedef struct {
    disr_arc *items;
    size_t count;
    int are_counts;  /* an attempt fails with chance (1 - λ)^w, and not 1 - λ w */
    double heaviest; /* the largest w that multiplies λ, or 0 if none does */
} disr_arcs;

/* Where a link was given, for a message: "a.csv, line" and 7. */
typedef struct {
    char within[DISR_MESSAGE_SIZE / 2];
    size_t number;
} disr_place;

struct disr_graph {
    disr_graph_summary summary;
    disr_link *links[2]; /* sorted and distinct */
    disr_arcs arcs[2];
    disr_place heaviest_place[2];
    uint32_t *degree[2];
    disr_stored_labels labels;

    disr_graph *self; /* through which the holder of a const graph may become an owner */
    atomic_size_t owners;
};

/* Another owner, who calls disr_graph_free too. */
disr_graph *disr_graph_share(const disr_graph *graph);

/* The pairs that are linked in either layer, in rising order. Start from {graph}. */
typedef struct {
    const disr_graph *graph;
    size_t next[2];
    uint32_t low, high;
    unsigned layers; /* 1 for A, 2 for B, 3 for both */
} disr_pair_walk;

/* Returns 0 after the last pair. */
static inline int disr_next_pair(disr_pair_walk *walk)
{
    disr_link link[2];
    for (int x = 0; x < 2; x++) {
        const size_t next = walk->next[x];
        link[x] = next < walk->graph->summary.links[x] ? walk->graph->links[x][next] : UINT64_MAX;
    }
    const disr_link first = link[link[1] < link[0]];
    walk->low = disr_link_low(first);
    walk->high = disr_link_high(first);
    walk->layers = (link[0] == first ? 1U : 0U) | (link[1] == first ? 2U : 0U);
    walk->next[0] += link[0] == first;
    walk->next[1] += link[1] == first;
    return first != UINT64_MAX;
}

/* Whether so many users, and links in each layer, are within the limits. */
disr_status disr_graph_check_size(size_t users, const size_t counts[2], disr_error *error);

/* Makes a graph of links whose ends are below `users`, dropping self-loops and repeats.
 * It takes over both arrays, even if it fails; an empty one may be NULL. */
disr_status disr_graph_adopt(size_t users, disr_link *links[2], const size_t counts[2],
                             disr_graph **graph, disr_error *error);

#endif
