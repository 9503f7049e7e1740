/* Turns the samples of one panel into series, axes and a title. */
#ifndef CLI_PANEL_H
#define CLI_PANEL_H

#include "plot/figure.h"
#include "plot/selection.h"

/* Adds a panel to the figure, and its series' names to the legend. False if that is full. */
bool panel_add(figure *picture, const selection *chosen, const roles *role);

#endif
