/* Which columns of a table of links hold the ends, and which the layers. */
#ifndef DISR_READ_GRAPH_LINK_LAYOUT_H
#define DISR_READ_GRAPH_LINK_LAYOUT_H

#include "read/graph/survey.h"

/* What a table lacks is DISR_NO_COLUMN. Both ends have the same layer column, or one each. */
typedef struct {
    size_t ends[2];
    size_t layers[2];
    size_t weight;
} disr_link_layout;

#define DISR_UNKNOWN_LAYOUT                                                                        \
    ((disr_link_layout){                                                                           \
        {DISR_NO_COLUMN, DISR_NO_COLUMN}, {DISR_NO_COLUMN, DISR_NO_COLUMN}, DISR_NO_COLUMN})

/* A disr_header_test, whose context is the text of --endpoints or NULL. */
bool disr_is_link_header(const disr_table *table, const disr_row *row, size_t below,
                         const void *endpoints);

/* As much of the layout as the header's names settle. */
disr_link_layout disr_layout_by_names(const disr_table *table);

/* `layer u v [weight]` and `u layer v layer [weight]`. The table must have the columns. */
disr_link_layout disr_layered_layout(const disr_table *table);
disr_link_layout disr_muxviz_layout(const disr_table *table);

/* Whether a row has usual words for the two ends. */
bool disr_names_ends(const disr_row *row);

/* The likeliest layout of one layer's links. It has yet to pass disr_check_guess. */
disr_link_layout disr_layout_of_one_layer(const disr_table *table, const disr_survey *survey);

/* The layout of several layers' links. DISR_ERROR_INPUT if the columns leave a doubt. */
disr_status disr_layout_of_layers(const disr_table *table, const disr_survey *survey,
                                  disr_link_layout *layout, disr_error *error);

#endif
