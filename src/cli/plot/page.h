/* Where the panels and the legend go. Lengths are in inches, from the lower left corner. */
#ifndef CLI_PAGE_H
#define CLI_PAGE_H

#include "plot/markup.h"

typedef struct {
    double left, bottom, right, top;
} box;

typedef struct {
    const disr_figure *picture;
    double left_margin;
    double axes[2]; /* the width and height of a panel's frame */
    double cell[2]; /* of a panel with its margins */
    double size[2];
    size_t legend_rows;
    double legend_place[DISR_MAX_LEGEND][2]; /* from the left edge, and in rows from the top */
} page;

void page_lay_out(const disr_figure *picture, page *self);

/* These give shares of the page, which gnuplot calls screen coordinates. */
box page_frame(const page *self, size_t number);
box page_colour_bar(const page *self, size_t number);
void page_legend_anchor(const page *self, size_t entry, double *x, double *y);

enum {
    MAX_TITLE_LINES = 8
};

/* Breaks the title of a panel into lines, and returns their number. */
size_t page_title_lines(const page *self, size_t number, disr_caption lines[MAX_TITLE_LINES]);

/* The factor, at most 1, by which a text must shrink to fit into this length. */
double page_text_scale(double room, const disr_caption *text);

#endif
