/* The network that a job names, loaded. */
#ifndef CLI_NETWORK_H
#define CLI_NETWORK_H

#include "options/request.h"

typedef struct {
    disr_layer *layers[2];    /* from -a and -b; each r_s joins them anew */
    disr_graph *graph;        /* from graph files */
    disr_distribution *joint; /* with layers, for the latest r_s */
    disr_labels *labels;      /* of the graph, once they are needed */
    double rs;
} network;

/* The caller frees the network whatever the outcome. */
outcome network_load(const request *asked, network *self);
void network_free(network *self);

/* Whether loading would give the same network for both. */
bool network_same_source(const settings *first, const settings *second);

/* Sets `joint` for this r_s, which only a network from layers heeds. */
outcome network_correlate(network *self, double rs);

/* Sets `labels`. */
outcome network_label(network *self);

/* The users in the option's file, if it was given. The caller frees them with disr_user_list_free.
 */
outcome network_read_users(network *self, const request *asked, option_id option, uint32_t **users,
                           size_t *count);

/* How to read any file of the job. */
disr_read_options network_read_options(const request *asked);

#endif
