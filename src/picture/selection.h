/* The numbers to be drawn, and what varies among them. */
#ifndef DISR_PICTURE_SELECTION_H
#define DISR_PICTURE_SELECTION_H

#include "picture/plot.h"

enum {
    DISR_DISTINCT_COLOURS = 7 /* a longer legend takes its colours from a gradient */
};

typedef struct {
    const disr_plot *source;
    const double *row;
    double value;
    double error;    /* one standard error, or NaN */
    double theory;   /* NaN for simulated points, which so belong with each theory */
    double block_by; /* by the figure's numbers for the given scores, which plots may not share */
    disr_column result;
    disr_origin origin;
    unsigned tier; /* results with different tiers go on different axes */
} disr_sample;

typedef struct {
    size_t count;
    disr_sample *samples;
} disr_selection;

/* What each parameter is used for. One that has none of these roles tells curves apart. */
typedef struct {
    disr_column x;
    disr_column map_y;              /* DISR_COLUMN_NONE unless the result is a colour */
    disr_column hidden;             /* λ or β, whichever is not shown */
    bool facets[DISR_COLUMN_COUNT]; /* the parameters whose values get a panel each */
} disr_plot_roles;

double disr_sample_key(const disr_sample *self, disr_column key);

/* β_c, or NaN where it is unknown or would mislead. */
double disr_sample_threshold(const disr_sample *self);

/* Appends a sample for each number of the plot that is drawn. A simulation takes the results of
 * `leader`, the first theory on the same axes, if it can. *capacity is that of the samples.
 * `scores` numbers the given scores of all plots, and gains those of this one. */
disr_status disr_selection_add(disr_selection *self, size_t *capacity, const disr_plot *plot,
                               const disr_plot *leader, disr_labels *scores, disr_error *error);

/* The distinct values of a parameter, rising and without NaN. The caller frees the list. */
disr_status disr_selection_values(const disr_selection *self, disr_column parameter,
                                  disr_list *list, disr_error *error);

/* The same without infinite values, which have no place on a map. */
disr_status disr_selection_grid(const disr_selection *self, disr_column parameter, disr_list *list,
                                disr_error *error);

/* The value that all share, where it applies; NaN if there is none. `source` may be NULL for the
 * samples of all plots. */
double disr_selection_constant(const disr_selection *self, const disr_plot *source,
                               disr_column parameter);

/* `self` is not empty. */
disr_status disr_assign_roles(const disr_selection *self, disr_plot_roles *roles,
                              disr_error *error);

#endif
