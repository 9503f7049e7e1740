/* The network that a job names, loaded. */
#ifndef CLI_NETWORK_H
#define CLI_NETWORK_H

#include "options/request.h"

typedef struct {
    bool is_loaded;
    disr_layer *layers[2];    /* those of -a and -b that have no formula */
    disr_graph *graph;        /* from graph files */
    disr_distribution *joint; /* unless there are layers */
    disr_labels *labels;      /* of the graph, once they are needed */
} network;

/* The caller frees the network whatever the outcome. */
outcome network_load(const request *asked, network *self);
void network_free(network *self);

/* Whether loading would give the same network for both. */
bool network_same_source(const settings *first, const settings *second);

/* Sets `labels`. */
outcome network_label(network *self);

/* The users in the option's file, if it was given. The caller frees them with disr_user_list_free.
 */
outcome network_read_users(network *self, const request *asked, option_id option, uint32_t **users,
                           size_t *count);

/* The file of --scores. The caller frees *scores. */
outcome network_read_scores(network *self, const request *asked, disr_scores **scores);

#endif
