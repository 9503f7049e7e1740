/* Pieces of gnuplot's language that curves and heat maps share. */
#ifndef CLI_STATEMENTS_H
#define CLI_STATEMENTS_H

#include "plot/markup.h"

/* A line with a quoted text in it. */
void write_setting(FILE *script, const char *before, const char *text, const char *after);

/* The range to draw, given the one that the data suggest. */
void axis_range(const disr_axis *self, double *low, double *high);

double tic_step(double low, double high);

/* The range and the tics of axis "x", "y" or "cb". An empty range is widened. */
void write_range(FILE *script, const char *name, const disr_axis *along, double low, double high);

/* The colour, width and dashes of a line. */
void write_pen(FILE *script, disr_style look);

#endif
