/* --simulate: the simulation that goes with a curve, or with thresholds. */
#ifndef CLI_SIMULATED_POINTS_H
#define CLI_SIMULATED_POINTS_H

#include "options/request.h"

typedef struct {
    settings given;
    request asked;
    size_t points; /* that are kept of the longest list; 0 for the default */
    char *path;    /* of its rows; NULL if the theory's rows do not go to a file */
} simulated_points;

/* The caller frees *self whatever the outcome. */
outcome simulated_points_new(const settings *theory, simulated_points **self);
void simulated_points_free(simulated_points *self);

#endif
