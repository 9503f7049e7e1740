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

/* Who can inform whom along a link that is given as `from to`. */
typedef enum {
    DISR_DIRECTION_BOTH,
    DISR_DIRECTION_FORWARD, /* `from` informs `to` */
    DISR_DIRECTION_BACKWARD
} disr_direction;

/* The chance that an attempt along a link of weight w fails, and what repeated links do. */
typedef enum {
    DISR_WEIGHTS_NONE,     /* 1 - λ; they count once */
    DISR_WEIGHTS_COUNT,    /* (1 - λ)^w; they add up */
    DISR_WEIGHTS_CHANCE,   /* 1 - λ w; they are further attempts */
    DISR_WEIGHTS_IN_DEGREE /* 1 - λ / (the users who can inform the listener); they count once */
} disr_weights;

/* Later releases may append members. Arrays are indexed by layer: A, then B. */
typedef struct {
    size_t users;
    size_t links[2];
    size_t shared_links;         /* pairs that are linked in both layers */
    size_t shared_users;         /* users with a link in both layers */
    size_t isolated;             /* users with no link in either layer */
    size_t self_loops[2];        /* dropped from the input */
    size_t repeats[2];           /* dropped from the input; in either direction if that is `both` */
    size_t arcs[2];              /* that disr_graph_arcs gives */
    disr_direction direction[2]; /* as they were asked for; all four are 0 in a plain graph */
    disr_weights weights[2];
} disr_graph_summary;

/* Makes a graph of `users` users, numbered from 0. Link i of layer A joins ends_a[2 i] and
 * ends_a[2 i + 1], and likewise for B; the arrays are copied, and may be NULL for an empty layer.
 * Self-loops and repeats are dropped. The caller frees *graph.
 * DISR_ERROR_INPUT: no users, an end that is not below `users`, or a limit exceeded. */
DISR_API disr_status disr_graph_from_links(size_t users, const uint32_t *ends_a, size_t links_a,
                                           const uint32_t *ends_b, size_t links_b,
                                           disr_graph **graph, disr_error *error);

/* One layer's links: link i is `from[i] to[i]`. */
typedef struct {
    size_t size;
    size_t count;
    const uint32_t *from;
    const uint32_t *to;
    const double *weight;      /* for COUNT and CHANCE, where 0 is no link; NULL if all are 1 */
    const uint8_t *undirected; /* not 0 for a link that always serves both ways; may be NULL */
    disr_direction direction;
    disr_weights weights;
} disr_layer_links;

#define DISR_LAYER_LINKS_INIT                                                                      \
    {                                                                                              \
        sizeof(disr_layer_links), 0, NULL, NULL, NULL, NULL, DISR_DIRECTION_BOTH,                  \
            DISR_WEIGHTS_NONE                                                                      \
    }

/* The same with directions and weights; `a` or `b` may be NULL for an empty layer. If the links
 * that serve both ways are all listed both ways, with equal weights, they are taken as they are.
 * DISR_ERROR_INPUT also for a weight that is negative or not finite. */
DISR_API disr_status disr_graph_from_arrays(size_t users, const disr_layer_links *a,
                                            const disr_layer_links *b, disr_graph **graph,
                                            disr_error *error);

/* The graph's counts. They belong to the graph and last as long as it does. */
DISR_API const disr_graph_summary *disr_graph_describe(const disr_graph *graph);

/* The degree of each user in layer 0 (A) or 1 (B); NULL for any other. It belongs to the graph. */
DISR_API const uint32_t *disr_graph_degrees(const disr_graph *graph, int layer);

/* Fills in `ends` with two users for each link of layer 0 or 1, the lower first, in rising order.
 * DISR_ERROR_INPUT: there is no such layer. */
DISR_API disr_status disr_graph_links(const disr_graph *graph, int layer, uint32_t *ends,
                                      disr_error *error);

/* Fills in the summary's `arcs` attempts of layer 0 or 1: from[i] can inform to[i], with weight[i].
 * disr_graph_from_arrays makes the same layer of them, given the summary's direction and weights;
 * for DISR_DIRECTION_BACKWARD, exchange the two arrays. DISR_ERROR_INPUT: there is no such layer.
 */
DISR_API disr_status disr_graph_arcs(const disr_graph *graph, int layer, uint32_t *from,
                                     uint32_t *to, double *weight, disr_error *error);

/* DISR_ERROR_INPUT, with the link's place in its file or array, if a weight of DISR_WEIGHTS_CHANCE
 * times the λ of its layer exceeds 1. */
DISR_API disr_status disr_graph_check_lambda(const disr_graph *graph, double lambda_a,
                                             double lambda_b, disr_error *error);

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
