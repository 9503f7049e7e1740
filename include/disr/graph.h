/* A two-layer network, link by link. A graph does not change once it is made. */
#ifndef DISR_GRAPH_H
#define DISR_GRAPH_H

#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

enum {
    DISR_MAX_USERS = 200000000,
    DISR_MAX_LINKS = 1000000000 /* in each layer */
};

typedef struct disr_graph disr_graph;

/* Later releases may append members. Arrays are indexed by layer: A, then B. */
typedef struct {
    size_t users;
    size_t links[2];
    size_t shared_links;  /* pairs that are linked in both layers */
    size_t shared_users;  /* users with a link in both layers */
    size_t isolated;      /* users with no link in either layer */
    size_t self_loops[2]; /* dropped from the input */
    size_t repeats[2];    /* dropped from the input, in either direction */
} disr_graph_summary;

/* Makes a graph of `users` users, numbered from 0. Link i of layer A joins ends_a[2 i] and
 * ends_a[2 i + 1], and likewise for B; the arrays are copied, and may be NULL for an empty layer.
 * Self-loops and repeats are dropped. The caller frees *graph.
 * DISR_ERROR_INPUT: no users, an end that is not below `users`, or a limit exceeded. */
DISR_API disr_status disr_graph_from_links(size_t users, const uint32_t *ends_a, size_t links_a,
                                           const uint32_t *ends_b, size_t links_b,
                                           disr_graph **graph, disr_error *error);

/* The graph's counts. They belong to the graph and last as long as it does. */
DISR_API const disr_graph_summary *disr_graph_describe(const disr_graph *graph);

/* The degree of each user in layer 0 (A) or 1 (B); NULL for any other. It belongs to the graph. */
DISR_API const uint32_t *disr_graph_degrees(const disr_graph *graph, int layer);

/* Fills in `ends` with two users for each link of layer 0 or 1, the lower first, in rising order.
 * DISR_ERROR_INPUT: there is no such layer. */
DISR_API disr_status disr_graph_links(const disr_graph *graph, int layer, uint32_t *ends,
                                      disr_error *error);

/* The clustering coefficient of both layers together: the share of the paths of two links that a
 * third link closes, or 0 without such paths. Where counting every triangle would take more than a
 * moment, it counts those on evenly spread links, and sets *is_estimate, which may be NULL. */
DISR_API disr_status disr_graph_clustering(const disr_graph *graph, double *clustering,
                                           int *is_estimate, disr_error *error);

typedef struct disr_labels disr_labels;

/* A distinct label for each user: the one in the files, or else the user's number. A second
 * vertex of one name is "name#2", and users who only pad a graph are "unnamed#1" and so on.
 * The caller frees *labels, which may outlive the graph. */
DISR_API disr_status disr_graph_labels(const disr_graph *graph, disr_labels **labels,
                                       disr_error *error);

/* The label, in UTF-8, or NULL beyond the last user. It belongs to `labels`. */
DISR_API const char *disr_labels_text(const disr_labels *labels, size_t user);

/* Sets *user and returns 1 if someone has this label, and else returns 0. */
DISR_API int disr_labels_find(const disr_labels *labels, const char *label, uint32_t *user);

DISR_API void disr_labels_free(disr_labels *labels);

DISR_API void disr_graph_free(disr_graph *graph);

#endif
