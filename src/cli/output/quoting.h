/* Users' own text, as a cell that stays text in each format. The caller frees the result. */
#ifndef CLI_QUOTING_H
#define CLI_QUOTING_H

#include <stdbool.h>

/* What a spreadsheet would take for a formula gets an apostrophe before it, and so does a text that
 * starts with one, so that taking one away always gives the text back. */
char *quote_for_csv(const char *text);

char *quote_for_json(const char *text);

/* Control characters must not reach a terminal. */
char *quote_for_table(const char *text, bool on_terminal);

#endif
