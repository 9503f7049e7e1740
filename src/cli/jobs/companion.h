/* --simulate: the simulation that goes with a curve, or with thresholds. */
#ifndef CLI_COMPANION_H
#define CLI_COMPANION_H

#include "options/request.h"

typedef struct {
    settings given;
    request asked;
    size_t points; /* that are kept of the longest list */
    char *path;    /* of its rows; NULL if the theory's rows do not go to a file */
} companion;

/* The caller frees *self whatever the outcome. */
outcome companion_new(const settings *theory, companion **self);
void companion_free(companion *self);

/* Takes over the theory's β, and thins the longest list: a simulated point costs far more. */
void companion_choose_points(companion *self, const request *theory);

#endif
