/* The parts of a gnuplot script that draw a panel as a heat map. */
#ifndef CLI_HEAT_MAP_H
#define CLI_HEAT_MAP_H

#include "plot/page.h"

/* One line of data. */
void heat_map_write_cell(FILE *script, const disr_panel *where, const disr_vertex *cell);

/* The axes and the colour bar. */
void heat_map_write_scales(FILE *script, const disr_panel *where, box bar);

/* Continues the plot command of panel `number`. */
void heat_map_write_plot(FILE *script, const disr_panel *where, size_t number);

/* Undoes what the scales set, for the next panel. */
void heat_map_write_reset(FILE *script);

#endif
