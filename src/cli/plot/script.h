/* Writes a figure as a gnuplot script that holds its own data. */
#ifndef CLI_SCRIPT_H
#define CLI_SCRIPT_H

#include "plot/device.h"
#include "plot/markup.h"

/* The script draws to standard output, or for DEVICE_SCRIPT, to a PDF file named after `path`. */
void script_write(FILE *script, const disr_figure *picture, const device *target, const char *path);

/* A rough version in characters, one panel after another. */
void text_plot_write(FILE *script, const disr_figure *picture);

#endif
