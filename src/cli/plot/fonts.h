/* gnuplot's cairo terminals draw a character that no font has as a huge black shape. */
#ifndef DISR_CLI_PLOT_FONTS_H
#define DISR_CLI_PLOT_FONTS_H

#include "plot/figure.h"

/* Replaces each such character by '?', with a warning. */
void fonts_replace_missing(figure *picture);

#endif
