/* The layers and links that one file lists. Each format's reader fills in a listing. */
#ifndef DISR_READ_GRAPH_LISTING_H
#define DISR_READ_GRAPH_LISTING_H

#include "network/labels.h"
#include "network/link_list.h"
#include "read/rows.h"

/* The two files of a pair share their users. */
typedef struct {
    disr_labels labels;
    size_t numbered; /* users "1" up to this exist, whether or not they have a label yet */
} disr_users;

/* What a file declares of a link. */
typedef enum {
    DISR_UNDECLARED,
    DISR_DIRECTED,
    DISR_UNDIRECTED
} disr_way;

/* What every reader hands over. */
typedef struct {
    uint32_t ends[2];     /* from, and to */
    const char *weight;   /* as it is written; NULL if the link has none */
    const char *layer;    /* its id; NULL or empty if it has none */
    const char *to_layer; /* NULL, unless each end has its own */
    disr_way way;
    bool weight_changes; /* with time, so that it is a mean */
    size_t line;
} disr_listed_link;

typedef struct {
    char name[DISR_WORD_SIZE]; /* empty if its id is all that it has */
    disr_link_list links;
    int side; /* 1 if it goes into layer A, 2 if into B, else 0 */
    bool directed, weighted;
    size_t zero_weights, changing_weights;
    size_t bare_line, bad_line; /* the first without a weight, and with one that is wrong */
    char bad_weight[DISR_EXCERPT_SIZE];
} disr_listed_layer;

#define DISR_WEIGHT_NAMES "weight weights w value count strength"

/* The roles of --columns. In the formats that have attributes, the last two name those. */
enum {
    DISR_SOURCE,
    DISR_TARGET,
    DISR_WEIGHT,
    DISR_LAYER,
    DISR_LINK_ROLES
};

/* What the surest attribute of its kind says, perhaps once for each of several times. */
typedef struct {
    disr_text text; /* its first value */
    size_t rank;    /* 0 if there is none */
    size_t count;
    double sum;
    bool changes;
} disr_attribute;

typedef struct {
    disr_text text;
    const char *format; /* its names for --input-format */
    disr_users *users;
    size_t first_user;                            /* that it brings */
    char wanted[DISR_LINK_ROLES][DISR_WORD_SIZE]; /* by --columns or --endpoints; else empty */
    bool found[DISR_LINK_ROLES];                  /* the file has what was wanted */
    bool multiplex;                               /* it should hold several layers, not one */
    bool goes_by_ids;                             /* vertices do, even if they have names */
    bool is_renamed;                              /* some vertex has a name other than its id */
    bool has_own_ids;                             /* that are more than the vertices' numbers */
    bool reads_weights;
    bool implies_weights; /* in its format, a link without a weight has 1 */
    bool counts_links;    /* its reader gives the number of a link in place of a line */

    disr_labels layer_ids; /* its count is that of `layers` */
    disr_listed_layer *layers;
    size_t layers_capacity;

    disr_labels vertex_names; /* of the current list of vertices, */
    uint32_t *name_uses;      /* and how often each came */
    size_t name_uses_capacity;

    disr_cells row; /* the current one, in the formats that have rows */

    disr_attribute name, weight, layer; /* of the current vertex or link */

    /* In some formats, links name their ends by key, before or after the vertices are named. */
    disr_labels keys;
    uint32_t *key_users; /* of each key, plus 1; 0 until its vertex has come */
    size_t key_users_capacity;
    bool keys_are_places; /* and so never the users' ids */

    /* For the report */
    char reading[DISR_WORD_SIZE]; /* the format, and any choice that was made */
    size_t naming_rank;           /* of the surest attribute that names vertices; 0 if none does */
    char columns[DISR_WORD_SIZE]; /* of a table */
    bool has_spare_numbers;       /* in a column that could hold weights, and has no role */
    bool rounded_ids;
    size_t between_layers;
    size_t namesakes;
} disr_listing;

static inline bool disr_chose_ends(const disr_listing *listing)
{
    return listing->found[DISR_SOURCE] || listing->found[DISR_TARGET];
}

/* The number of a user, who is added if new. */
disr_status disr_listing_user(disr_listing *listing, const char *id, uint32_t *user,
                              disr_error *error);

/* The user of an entry in a list of vertices, where two of the same name are two users. */
disr_status disr_listing_vertex(disr_listing *listing, const char *name, uint32_t *user,
                                disr_error *error);

/* Adds the layer if it is new. An earlier name stays, and `name` may be empty. */
disr_status disr_listing_name_layer(disr_listing *listing, const char *id, const char *name,
                                    disr_error *error);

/* A link between layers is only counted. A wrong weight is noted, as its layer may not be used. */
disr_status disr_listing_link(disr_listing *listing, const disr_listed_link *link,
                              disr_error *error);

/* The place, from 1, of a column or attribute among those that give DISR_WEIGHT or DISR_LAYER; 0 if
 * it is not one of them.  */
size_t disr_listing_rank(disr_listing *listing, int role, const char *name);

/* What "directed", "undirected" or "mutual" declares; of an attribute "directed", what its truth
 * value does. For any other word, and for NULL, it is `otherwise`. */
disr_way disr_way_named(const char *word, disr_way otherwise);
disr_way disr_way_if(const char *directed, disr_way otherwise);

/* Offers an attribute of the current vertex or link; `text` may be NULL. A `penalty` of 1 makes it
 * yield to another of the same name, and DISR_LAST_RESORT to any other. */
#define DISR_LAST_RESORT 100
disr_status disr_listing_attribute(disr_listing *listing, bool of_vertex, const char *name,
                                   const char *text, size_t penalty, disr_error *error);

/* Adds the link, or the vertex at its first end, with the attributes that were offered. */
disr_status disr_keyed_item(disr_listing *listing, bool is_vertex, disr_listed_link link,
                            disr_error *error);

/* The number of a key, which is added if new. */
disr_status disr_keyed_number(disr_listing *listing, const char *key, uint32_t *number,
                              disr_error *error);

/* Without a name, a vertex goes by its key. */
disr_status disr_keyed_vertex(disr_listing *listing, uint32_t number, const char *name,
                              disr_error *error);

/* Turns the links' keys into users. */
disr_status disr_keyed_finish(disr_listing *listing, disr_error *error);

/* Releases all but the users. */
void disr_listing_release(disr_listing *listing);

#endif
