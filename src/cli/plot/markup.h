/* Captions come in gnuplot's enhanced text, where _ and ^ make subscripts and superscripts. */
#ifndef CLI_MARKUP_H
#define CLI_MARKUP_H

#include <disr/picture.h>

#include <stdio.h>

/* The same caption, for a terminal without enhanced text. */
disr_caption label_plain(const disr_caption *self);

/* In characters of average width. */
size_t label_width(const disr_caption *self);

/* Cuts off the first words that fit into `width`, or else the first word. */
disr_caption label_take_line(disr_caption *self, size_t width);

/* Writes a gnuplot string in which nothing can be taken for a command. */
void write_quoted(FILE *script, const char *text);

#endif
