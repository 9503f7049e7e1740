/* One table's part in a picture: its options, and its rows. */
#ifndef DISR_PICTURE_PLOT_H
#define DISR_PICTURE_PLOT_H

#include "base/error.h"
#include "network/labels.h"

#include <disr/picture.h>

#include <math.h>
#include <stdbool.h>

/* Those of one axis each are in the order x, y, colour. */
typedef enum {
    PLOT_X,
    PLOT_Y,
    PLOT_BY,
    PLOT_KIND,
    PLOT_X_SCALE,
    PLOT_Y_SCALE,
    PLOT_COLOUR_SCALE,
    PLOT_X_RANGE,
    PLOT_Y_RANGE,
    PLOT_COLOUR_RANGE,
    PLOT_Y_MAX,
    PLOT_PANEL_COLUMNS,
    PLOT_PANEL,
    PLOT_TITLE,
    PLOT_LABEL,
    PLOT_X_LABEL,
    PLOT_Y_LABEL,
    PLOT_RATE,
    PLOT_ONE_PANEL,
    PLOT_MODEL,
    PLOT_JOB,
    PLOT_SCORE,
    PLOT_OPTIONS
} disr_plot_option;

typedef enum {
    PLOT_AUTOMATIC,
    PLOT_LINES,
    PLOT_MAP
} disr_plot_kind;

struct disr_plot {
    disr_plot_summary summary;
    disr_column *columns;
    bool has[DISR_COLUMN_COUNT];
    disr_origin origin;   /* of its simulated rows, if it has no others */
    disr_column position; /* along the curves of its kind: t, rank, k_a or user; or none */
    disr_column along;    /* the same, once a row has one */

    char *text[PLOT_OPTIONS]; /* NULL if it was not given */
    disr_column x;            /* DISR_COLUMN_NONE leaves the choice to the data */
    disr_column results[DISR_COLUMN_COUNT];
    disr_plot_kind kind;
    disr_scale scales[3];
    double bounds[3][2];
    disr_list y_max; /* by tier, as far as it was given */
    size_t panel_columns;
    disr_labels scores; /* the words of block_by after the built-in ones */

    /* The columns that say where a result belongs, in the order in which a caption names them:
     * the inputs, the series and the positions. DISR_COLUMN_NONE ends them. */
    disr_column keys[DISR_COLUMN_COUNT];
    size_t slot[DISR_COLUMN_COUNT]; /* in a row; 0 if it is not kept, since that holds plot_only */
    size_t width;
    size_t count;
    size_t capacity;
    double *rows;
    bool has_plot_only;
    bool overflowed;
};

static inline double disr_plot_cell(const disr_plot *self, const double *row, disr_column column)
{
    return self->slot[column] > 0 ? row[self->slot[column]] : (double)NAN;
}

/* Its table holds a forecast, or else the estimates; what is drawn then comes in rows that are only
 * for the plot. */
static inline bool disr_plot_is_of_fit(const disr_plot *self)
{
    return self->has[DISR_COLUMN_PARAMETER] || self->has[DISR_COLUMN_NEW_HIGH];
}

/* It holds the risk of each degree class, which may be drawn against the degree. */
static inline bool disr_plot_is_of_classes(const disr_plot *self)
{
    return self->along == DISR_COLUMN_K_A && self->has[DISR_COLUMN_P_REACHED];
}

/* Whether the column holds a parameter or a rate. */
bool disr_column_is_input(disr_column column);

#endif
