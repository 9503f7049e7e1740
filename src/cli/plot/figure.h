/* A picture, arranged but not yet drawn: panels of series, and one legend for them all. */
#ifndef CLI_FIGURE_H
#define CLI_FIGURE_H

#include "plot/dataset.h"
#include "plot/markup.h"

enum {
    DISTINCT_COLOURS = 7, /* a longer legend takes its colours from a gradient */
    MAX_LEGEND = 40,
    UNNAMED = MAX_LEGEND + 1
};

typedef struct {
    double x;
    double y; /* NaN leaves a gap */
    double z; /* a standard error, or the value of a map's cell */
} vertex;

typedef struct {
    const sample *first;
    size_t name;      /* an index into the figure's legend, or UNNAMED */
    double threshold; /* the x of β_c, or NaN */
    size_t count;
    vertex *vertices; /* by rising x */
} series;

typedef struct {
    label name;
    double low;
    double high;
    double least_positive;
    axis_scale scale;
    disr_list grid; /* of a map: the distinct values, rising */
} axis;

/* The range to draw, given the one that the data suggest. */
void axis_range(const axis *self, double *low, double *high);

typedef struct {
    label title;
    bool has_own_title;
    double fixed[COLUMN_FIRST_RESULT]; /* the parameters that have one value here; else NaN */
    disr_column result;
    axis x, y, z;
    bool is_map; /* its first series holds the cells, and any second one follows β_c */
    bool shows_classes;
    size_t count;
    series *series;
} panel;

typedef struct {
    label heading;
    size_t count;
    panel *panels;
    size_t columns;
    size_t names;
    label legend[MAX_LEGEND];
} figure;

/* The datasets must outlive the figure, which the caller frees whatever the outcome. */
outcome figure_arrange(const char *path, const dataset *const *parts, size_t count, figure *self);
void figure_free(figure *self);

#endif
