/* A layer's links as they were given, and how they become a graph (docs/model.md). */
#ifndef DISR_NETWORK_LINK_LIST_H
#define DISR_NETWORK_LINK_LIST_H

#include "network/graph.h"

#include <stdbool.h>

/* A link in the eight bytes of a disr_link, which it becomes in place. */
typedef struct {
    uint32_t from;
    uint32_t to : 31;
    uint32_t two_way : 1;
} disr_given_link;

/* Start from zeros. */
typedef struct {
    disr_given_link *items;
    double *weights; /* NULL if none were read */
    size_t count;
    size_t capacity[2];
    double heaviest;           /* of the links between two users, */
    disr_place heaviest_place; /* whose `within` is for the caller to fill in */

} disr_link_list;

static inline disr_given_link disr_given(uint32_t from, uint32_t to, bool two_way)
{
    return (disr_given_link){from, to & 0x7FFFFFFFU, two_way};
}

static inline bool disr_uses_weights(disr_weights weights)
{
    return weights == DISR_WEIGHTS_COUNT || weights == DISR_WEIGHTS_CHANCE;
}

/* `weight` is NULL for all of a list's links, or for none. `place` is its line or number. */
disr_status disr_link_list_add(disr_link_list *self, disr_given_link link, const double *weight,
                               size_t place, disr_error *error);

/* Turns the links of `part` so that `from` informs `to`, drops those that a weight of 0 rules
 * out, and moves the rest into `self`. Ends are below `users`. */
disr_status disr_link_list_take(disr_link_list *self, disr_link_list *part, size_t users,
                                disr_direction direction, disr_weights weights, disr_error *error);

/* The links that it would have in a graph. This spoils the list. */
size_t disr_link_list_count_distinct(disr_link_list *self);

void disr_link_list_release(disr_link_list *self);

/* Makes a graph of lists that have taken their parts by these rules. The caller still releases the
 * lists. */
disr_status disr_graph_from_lists(size_t users, disr_link_list lists[2],
                                  const disr_direction direction[2], const disr_weights weights[2],
                                  disr_graph **graph, disr_error *error);

#endif
