/* A figure while it is being arranged, and the steps that fill it in. */
#ifndef DISR_PICTURE_PANEL_H
#define DISR_PICTURE_PANEL_H

#include "picture/selection.h"

enum {
    DISR_MAX_NAMES = 40, /* the rest of the legend explains lines and points */
    DISR_UNNAMED = DISR_MAX_NAMES
};

/* What decides the look of a series. */
typedef struct {
    disr_sample first;
    size_t name; /* an index into the legend, or DISR_UNNAMED */
    size_t capacity;
} disr_series_draft;

typedef struct {
    disr_series_draft *series;
    size_t capacity[2]; /* of those, and of the panel's */
    bool has_own_title;
    double fixed[DISR_COLUMN_COUNT]; /* the parameters that have one value here; else NaN */
} disr_panel_draft;

typedef struct {
    disr_figure *figure;
    disr_panel_draft panels[DISR_MAX_PANELS];
    disr_labels scores; /* the given ones of all plots */
    bool omits_infinity;
    disr_error *error;
} disr_draft;

/* Adds a panel to the figure, and its series' names to the legend. A simulated map takes its phase
 * boundary from `theory`, which is otherwise the same as `chosen`. */
disr_status disr_panel_add(disr_draft *draft, const disr_selection *chosen,
                           const disr_selection *theory, const disr_plot_roles *roles);

/* Fills in the name and the vertices of a map's phase boundary, if the samples show one. */
disr_status disr_trace_boundary(const disr_selection *theory, const disr_plot_roles *roles,
                                disr_series *boundary, disr_error *error);

void disr_sort_vertices(disr_series *series);

/* Sorts them, and puts the mean of those at one x in their place, with z for their shares. */
disr_status disr_average_vertices(disr_series *series, disr_error *error);

/* Sorts them too, unless that gives a sawtooth: rows that no column tells apart may be those of
 * several curves. Each is then a stroke of its own, with gaps between them. */
disr_status disr_join_vertices(disr_series *series, disr_error *error);

/* Gives each series its look, and completes the legend. */
void disr_choose_styles(disr_draft *draft);

#endif
