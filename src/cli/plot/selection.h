/* Some samples, and what varies among them. */
#ifndef CLI_SELECTION_H
#define CLI_SELECTION_H

#include "plot/dataset.h"

typedef struct {
    size_t count;
    const sample **samples;
} selection;

/* What each parameter is used for. One that has none of these roles tells curves apart. */
typedef struct {
    disr_column x;
    disr_column map_y;  /* DISR_COLUMN_NONE unless the result is a colour */
    disr_column hidden; /* λ or β, whichever is not shown */
    unsigned facets;    /* a bit for each parameter whose values get a panel each */
} roles;

void selection_add(selection *self, const sample *one);

/* The distinct values of a parameter, rising and without NaN. The caller frees the list. */
disr_list selection_values(const selection *self, disr_column parameter);

/* The value that all share, where it applies; NaN if there is none. `source` may be NULL for the
 * samples of all jobs. */
double selection_constant(const selection *self, const dataset *source, disr_column parameter);

/* `self` is not empty. */
roles selection_assign_roles(const selection *self);

#endif
