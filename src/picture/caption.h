/* Each of these adds an item to a caption, after a comma if it has one already. */
#ifndef DISR_PICTURE_CAPTION_H
#define DISR_PICTURE_CAPTION_H

#include <disr/graph.h>
#include <disr/picture.h>

void disr_caption_add(disr_caption *self, const char *markup);

/* A user's text, which may be NULL, appears as it was typed. */
void disr_caption_add_text(disr_caption *self, const char *text);

/* The column's symbol, or else its name. */
void disr_caption_add_column(disr_caption *self, disr_column column);

/* "ρ = 0.5", or nothing if the value is NaN. `scores` has the further words of block_by. */
void disr_caption_add_value(disr_caption *self, const disr_labels *scores, disr_column column,
                            double value);

#endif
