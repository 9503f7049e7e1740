/* gnuplot's cairo terminals draw a character that no font has as a huge black shape. */
#ifndef DISR_CLI_PLOT_FONTS_H
#define DISR_CLI_PLOT_FONTS_H

#include <disr/picture.h>

/* Replaces each such character by '?', with a warning. */
void fonts_replace_missing(disr_figure *picture);

#endif
