/* Which columns of a table of links hold what, and whether it was read as it was meant. */
#ifndef DISR_READ_GRAPH_LINK_TABLE_H
#define DISR_READ_GRAPH_LINK_TABLE_H

#include "read/graph/listing.h"
#include "read/roles.h"

/* The roles beyond those of --columns */
enum {
    DISR_TO_LAYER = DISR_LINK_ROLES, /* where each end has its own */
    DISR_WAY                         /* Gephi's "Type", or an arrow */
};

#define DISR_OTHER_NAMES "id index type label time timestamp t date duration key"

enum {
    DISR_COUNTED_COLUMNS = 5,
    DISR_FEW_VALUES = 10, /* fewer show little by their overlap */
    DISR_FEW_ROWS = 6     /* fewer show little by anything */
};

/* A place counts filled columns. */
static inline size_t disr_column_at(const disr_table *table, size_t place)
{
    return place < table->filled ? table->columns[place] : DISR_NO_COLUMN;
}

/* A disr_header_test, whose context is the listing. */
bool disr_is_link_header(const disr_table *table, const disr_cells *row, size_t below);

/* Whether a row has usual words for the two ends. */
bool disr_names_ends(const disr_cells *row);

/* Gives columns to the ends and the layers, as far as the header's names settle them. */
void disr_cast_by_header(disr_role_table *cast);

/* The same by a layout, which has a letter for each column: the ends u and v, the weight w, the
 * layer l and that of the second end m, an arrow, or a dot for none. What the user chose stays. */
void disr_cast_by_layout(disr_role_table *cast, const char *layout);

/* The same by what the columns hold. A refusal gives the other reading. */
disr_status disr_cast_by_content(disr_role_table *cast, bool has_layers, disr_error *error);

/* For ends that a header suggests without calling them source and target. */
disr_status disr_check_named_ends(const disr_role_table *cast, disr_error *error);

/* Blanks a first line of sizes, if the rest nearly confirms them. They are `users`, `links`, both
 * in either order, or `users users links`. */
disr_status disr_skip_sizes(disr_listing *listing, disr_error *error);

/* Whether the first rows are a table of links at all, and have fallen into the right fields. */
disr_status disr_check_sample(const disr_table *table, disr_error *error);

/* After reading: warns or refuses unless what was left unread is harmless. */
disr_status disr_check_links(disr_listing *listing, const disr_role_table *cast, disr_error *error);

#endif
