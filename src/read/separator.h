#ifndef DISR_READ_SEPARATOR_H
#define DISR_READ_SEPARATOR_H

#include "read/rows.h"

/* What separates the cells of the table at the cursor: a tab, ';', ',', '|' or DISR_BLANKS.
 * The cursor moves only over a first line such as "sep=;", by which Excel names the separator. */
char disr_find_separator(disr_cursor *cursor, const char *comment_marks);

#endif
