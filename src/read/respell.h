/* Spellings that a table reader need not know of: each is rewritten as a plain table, if it
 * applies. */
#ifndef DISR_READ_RESPELL_H
#define DISR_READ_RESPELL_H

#include "read/text.h"

/* Python's "('a', 'b')" or "[1, 2]," on every line. */
void disr_unwrap_tuples(disr_text *text);

/* A single row of three or more numbers becomes a column. */
void disr_turn_row(disr_text *text);

/* The two or three header rows of a pandas aggregate become one. */
disr_status disr_join_headers(disr_text *text, disr_error *error);

#endif
