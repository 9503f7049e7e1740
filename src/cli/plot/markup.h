/* Labels are kept in gnuplot's enhanced text, where _ and ^ make subscripts and superscripts. */
#ifndef CLI_MARKUP_H
#define CLI_MARKUP_H

#include "plot/symbols.h"

#include <stdio.h>

enum {
    LABEL_SIZE = 1024
};

typedef struct {
    char text[LABEL_SIZE];
} label;

/* These add an item to a comma-separated label. A user's text, which may be NULL, appears as it
 * was typed. A parameter appears as "ρ = 0.5", unless its value is NaN. */
void label_add_markup(label *self, const char *markup);
void label_add_text(label *self, const char *text);
void label_add_parameter(label *self, disr_column column, double value);

/* The same label, for a terminal without enhanced text. */
label label_plain(const label *self);

/* In characters of average width. */
size_t label_width(const label *self);

/* Cuts off the first words that fit into `width`, or else the first word. */
label label_take_line(label *self, size_t width);

/* Writes a gnuplot string in which nothing can be taken for a command. */
void write_quoted(FILE *script, const char *text);

#endif
