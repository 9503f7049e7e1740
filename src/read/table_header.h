#ifndef DISR_READ_TABLE_HEADER_H
#define DISR_READ_TABLE_HEADER_H

#include "read/table.h"

/* Whether a reader knows `row` for a header by its names. Sample rows from `below` follow it. */
typedef bool (*disr_header_test)(const disr_table *table, const disr_row *row, size_t below,
                                 const void *context);

/* Tells titles, header and data apart in the sample. `top` is where the
 * text begins, since a header may be a comment. */
disr_status disr_table_find_header(disr_table *table, disr_cursor top, disr_header_test is_header,
                                   const void *context, disr_error *error);

#endif
