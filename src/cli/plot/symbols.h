/* What the columns are called in a picture. */
#ifndef CLI_SYMBOLS_H
#define CLI_SYMBOLS_H

#include <disr/columns.h>

#define COLUMN_FIRST_RESULT DISR_COLUMN_R_INF

/* In gnuplot's enhanced text; NULL for a column that cannot be plotted. */
extern const char *const SYMBOLS[DISR_MAX_COLUMNS];

#endif
