/* The first sheet of an .xlsx workbook, as a table with tabs between its cells. */
#ifndef DISR_READ_FILE_WORKBOOK_H
#define DISR_READ_FILE_WORKBOOK_H

#include "read/text.h"

#include <stdbool.h>

/* Replaces the bytes by that text, if they are a workbook. Rows keep their numbers. */
disr_status disr_workbook_convert(disr_text *text, bool *is_workbook, disr_error *error);

#endif
