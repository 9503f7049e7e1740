#ifndef DISR_READ_TABLE_LAYOUT_H
#define DISR_READ_TABLE_LAYOUT_H

#include "read/table_header.h"

/* Works out the table's layout. Release the table even after a failure. */
disr_status disr_table_open(disr_table *table, const disr_text *text, disr_header_test is_header,
                            const void *context, disr_error *error);

#endif
