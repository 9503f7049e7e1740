/* The steps from a file to a graph: a reader for each format, and what follows. */
#ifndef DISR_READ_GRAPH_STEPS_H
#define DISR_READ_GRAPH_STEPS_H

#include "read/graph/listing.h"

/* Each reader takes listing->text, and fills in the rest of the listing.
 * The first three also read their kin: layered and muxViz lists, SIF, and GEXF. */
disr_status disr_read_link_table(disr_listing *listing, disr_error *error);
disr_status disr_read_adjacency_list(disr_listing *listing, disr_error *error);
disr_status disr_read_graphml(disr_listing *listing, disr_error *error);
disr_status disr_read_mpx(disr_listing *listing, disr_error *error);
disr_status disr_read_pajek(disr_listing *listing, disr_error *error);
disr_status disr_read_matrix_market(disr_listing *listing, disr_error *error);
disr_status disr_read_gml(disr_listing *listing, disr_error *error);
disr_status disr_read_node_link(disr_listing *listing, disr_error *error);
disr_status disr_read_ucinet(disr_listing *listing, disr_error *error);
disr_status disr_read_matrix(disr_listing *listing, disr_error *error);

/* Whether the rows have that form. Any failure but one of memory only means that they have not. */
disr_status disr_inspect_mpx(const disr_text *text, bool *fits);
disr_status disr_inspect_matrix(const disr_text *text, bool *fits);
disr_status disr_inspect_adjacency_list(const disr_text *text, bool *fits);

/* Loads the file, recognises its format unless the options name it, and reads it. */
disr_status disr_listing_read(disr_listing *listing, const char *path,
                              const disr_read_options *options, disr_error *error);

/* Warns of labels that the file has brought and that seem to be no users of their own. */
disr_status disr_check_labels(const disr_listing *listing, disr_error *error);

/* Beside X_multiplex.edges, X_layers.txt names the layers, and X_nodes.txt adds users. */
disr_status disr_read_sibling(disr_listing *listing, const char *path, bool of_layers,
                              disr_error *error);

/* Gives a side to the layers that the options ask for, or to the only two. A file of a pair must
 * have just one, which gets `side`. */
disr_status disr_choose_layers(disr_listing *listing, int side, disr_error *error);

/* The layer's name if it has one, else its id. */
const char *disr_layer_title(const disr_listing *listing, size_t layer);

/* Warns if the weights of a layer that is used may not be what was meant. */
void disr_check_weights(const disr_listing *listing, const disr_listed_layer *layer,
                        disr_weights weights);

/* Tells the user in one line what was read from the one or two files and what was dropped, and
 * warns of what looks wrong. */
void disr_report_graph(const disr_graph *graph, const disr_listing *listings, size_t files);

#endif
