/* Draws a picture with gnuplot, which is started without a shell and never sees a file name. */
#ifndef CLI_GNUPLOT_H
#define CLI_GNUPLOT_H

#include "base/report.h"

#include <disr/picture.h>

/* `path` is the value of --plot. The file appears whole or not at all. */
outcome gnuplot_draw(const char *path, const disr_plot *const *parts, size_t count);

#endif
