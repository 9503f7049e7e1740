/* The layers and links that one file lists. Each format's reader fills in a listing. */
#ifndef DISR_READ_GRAPH_LISTING_H
#define DISR_READ_GRAPH_LISTING_H

#include "network/graph.h"
#include "network/labels.h"
#include "read/text.h"
#include "read/words.h"

/* The two files of a pair share their users. */
typedef struct {
    disr_labels labels;
    size_t numbered; /* users "1" up to this exist, whether or not they have a label yet */
} disr_users;

typedef struct {
    char *name; /* NULL if its id is all that it has */
    disr_link *links;
    size_t count;
    size_t capacity;
    bool directed;
} disr_listed_layer;

typedef struct {
    disr_text text;
    const disr_read_options *options;
    disr_users *users;
    const char *endpoints; /* "X,Y" for this file, or NULL */
    bool used_endpoints;
    bool multiplex; /* the file should hold several layers, not one */

    disr_labels layer_ids; /* its count is that of `layers` */
    disr_listed_layer *layers;
    size_t layers_capacity;

    disr_labels vertex_names; /* of the current list of vertices, */
    uint32_t *name_uses;      /* and how often each came */
    size_t name_uses_capacity;

    /* For the report */
    char reading[DISR_WORD_SIZE]; /* the format, and any choice that was made */
    bool weighted;
    bool rounded_ids;
    size_t between_layers;
    size_t zero_weights;
    size_t namesakes;
} disr_listing;

/* The number of a user, who is added if new. */
disr_status disr_listing_user(disr_listing *listing, const char *id, uint32_t *user,
                              disr_error *error);

/* The user of an entry in a list of vertices, where two of the same name are two users. */
disr_status disr_listing_vertex(disr_listing *listing, const char *name, uint32_t *user,
                                disr_error *error);

/* The user that a format with numbered vertices calls `number`. */
disr_status disr_listing_numbered_user(disr_listing *listing, size_t number, uint32_t *user,
                                       disr_error *error);

/* The layer with this id, which is added if new. The pointer lasts until the next is added. */
disr_status disr_listing_layer(disr_listing *listing, const char *id, disr_listed_layer **layer,
                               disr_error *error);

disr_status disr_listed_layer_name(disr_listed_layer *layer, const char *name, disr_error *error);

disr_status disr_listed_layer_link(disr_listed_layer *layer, uint32_t u, uint32_t v,
                                   disr_error *error);

/* Adds a link by the ids of its ends' layers. If they differ, it is only counted. */
disr_status disr_listing_link(disr_listing *listing, const uint32_t users[2],
                              const char *const layers[2], disr_error *error);

/* Releases all but the users. */
void disr_listing_release(disr_listing *listing);

#endif
