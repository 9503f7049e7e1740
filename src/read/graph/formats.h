/* The graph formats. Each reader takes listing->text, and fills in the rest of the listing. */
#ifndef DISR_READ_GRAPH_FORMATS_H
#define DISR_READ_GRAPH_FORMATS_H

#include "read/graph/listing.h"

/* Loads the file, recognises its format unless the options name it, and reads it. */
disr_status disr_listing_read(disr_listing *listing, const char *path, disr_error *error);

/* A table of links whose layout is to be worked out, and the two layouts that can be named. */
disr_status disr_read_link_table(disr_listing *listing, disr_error *error);
disr_status disr_read_layered(disr_listing *listing, disr_error *error);
disr_status disr_read_muxviz(disr_listing *listing, disr_error *error);

disr_status disr_read_mpx(disr_listing *listing, disr_error *error);
disr_status disr_read_pajek(disr_listing *listing, disr_error *error);
disr_status disr_read_matrix_market(disr_listing *listing, disr_error *error);
disr_status disr_read_graphml(disr_listing *listing, disr_error *error);
disr_status disr_read_gexf(disr_listing *listing, disr_error *error);
disr_status disr_read_gml(disr_listing *listing, disr_error *error);
disr_status disr_read_node_link(disr_listing *listing, disr_error *error);
disr_status disr_read_ucinet(disr_listing *listing, disr_error *error);
disr_status disr_read_matrix(disr_listing *listing, disr_error *error);
disr_status disr_read_adjacency_list(disr_listing *listing, disr_error *error);
disr_status disr_read_sif(disr_listing *listing, disr_error *error);

/* Whether the rows have that form. Any failure but one of memory only means that they have not. */
disr_status disr_inspect_matrix(const disr_text *text, bool *fits);
disr_status disr_inspect_adjacency_list(const disr_text *text, bool *fits);

/* Whether the text opens with a section or a comment of an .mpx file. */
bool disr_starts_like_mpx(const disr_text *text);

#endif
