/* Pieces of gnuplot's language that curves and heat maps share. */
#ifndef CLI_STATEMENTS_H
#define CLI_STATEMENTS_H

#include "plot/style.h"

/* A line with a quoted text in it. */
void write_setting(FILE *script, const char *before, const char *text, const char *after);

double tic_step(double low, double high);

/* The range and the tics of axis "x", "y" or "cb". An empty range is widened. */
void write_range(FILE *script, const char *name, const axis *along, double low, double high);

/* The colour, width and dashes of a line. */
void write_pen(FILE *script, style look);

#endif
