/* What a picture of results shows: its panels, axes, series, colours and legend. The program and
 * the Python package only draw it. docs/scenarios.md gives the rules.
 *
 * Make a plot for each table, set its options, add its rows, and arrange the plots as a figure.
 */
#ifndef DISR_PICTURE_H
#define DISR_PICTURE_H

#include <disr/columns.h>
#include <disr/options.h>
#include <disr/status.h>

#include <stddef.h>

enum {
    DISR_MAX_PANELS = 24,
    DISR_MAX_PLOTTED_ROWS = 1000000,
    DISR_MAX_LEGEND = 48,
    DISR_CAPTION_SIZE = 1024
};

/* The colours of a map. Viridis rises evenly in lightness, also for colour-blind readers. */
#define DISR_GRADIENT                                                                              \
    0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962, 0xADDC30, 0xFDE725

/* One table's part in a picture. */
typedef struct disr_plot disr_plot;

/* `names` head the table's columns, and tell which command wrote it, so a table that was saved
 * needs nothing else. Unknown names are passed over. The caller frees *plot. */
DISR_API disr_status disr_plot_new(size_t count, const char *const *names, disr_plot **plot,
                                   disr_error *error);

DISR_API void disr_plot_free(disr_plot *plot);

/* Gives one of the program's plot options as it is typed, in UTF-8: "plot-x", "title" and so on.
 * There are five more:
 *   rate       "lambda" if the rates were given as such;
 *   one-panel  "yes" keeps all results and curves on one pair of axes;
 *   model      any text that differs between jobs whose models differ in what no column shows;
 *   job        the name under which such a job stands in the legend, unless it has a label;
 *   score      the next word of the column block_by, once for each given score, before the rows.
 * DISR_ERROR_INPUT: there is no such option, or the text does not suit it. */
DISR_API disr_status disr_plot_set(disr_plot *plot, const char *name, const char *text,
                                   disr_error *error);

/* Copies `rows` rows of `width` cells, which are indexed by disr_column as a study gives them.
 * With the study's `for_plot`, they hold β_c too. Simulated rows may join those of a theory.
 * DISR_ERROR_INPUT: a cell of words holds no word's index. */
DISR_API disr_status disr_plot_add(disr_plot *plot, size_t rows, size_t width, const double *cells,
                                   int plot_only, disr_error *error);

/* Later releases may append members. */
typedef struct {
    const disr_column *columns; /* for each name; DISR_COLUMN_NONE for an unknown one */
    const disr_column *results; /* that are drawn; DISR_COLUMN_NONE ends them */
    disr_column by;             /* of plot-by, or DISR_COLUMN_NONE */
} disr_plot_summary;

/* The summary belongs to the plot and lasts as long as it does. */
DISR_API const disr_plot_summary *disr_plot_describe(const disr_plot *plot);

/* In gnuplot's enhanced text: _ and ^ lower and raise the next character, @ stacks the two, and a
 * backslash makes the next character plain, as it does throughout a user's own text. */
typedef struct {
    char text[DISR_CAPTION_SIZE];
} disr_caption;

typedef enum {
    DISR_STROKE_NONE = 0,
    DISR_STROKE_SOLID = 1,
    DISR_STROKE_DASHED = 2,
    DISR_STROKE_DASH_DOTTED = 3,
    DISR_STROKE_DOTTED = 4
} disr_stroke;

typedef enum {
    DISR_MARKER_NONE = 0,
    DISR_MARKER_DOT = 1, /* the only one that is filled */
    DISR_MARKER_CIRCLE = 2,
    DISR_MARKER_SQUARE = 3,
    DISR_MARKER_DIAMOND = 4,
    DISR_MARKER_UP = 5,
    DISR_MARKER_DOWN = 6,
    DISR_MARKER_PENTAGON = 7,
    DISR_MARKER_CROSS = 8
} disr_marker;

typedef struct {
    unsigned colour; /* 0xRRGGBB */
    disr_stroke line;
    disr_marker marker;
} disr_style;

typedef enum {
    DISR_ORIGIN_THEORY = 0,
    DISR_ORIGIN_SIMULATION = 1, /* means, with error bars */
    DISR_ORIGIN_SINGLE_RUN = 2
} disr_origin;

typedef struct {
    double x;
    double y; /* NaN leaves a gap */
    double z; /* a standard error or NaN, or the value of a map's cell */
} disr_vertex;

typedef struct {
    disr_caption name; /* in full; the legend gives its parameters and its theory apart */
    disr_origin origin;
    disr_style look;
    double threshold;      /* the x of β_c, or NaN */
    disr_style mark;       /* of a vertical line there; DISR_STROKE_NONE if there is to be none */
    size_t count;          /* 0 if it has only that mark */
    disr_vertex *vertices; /* of a curve, by rising x; x is NaN too where it starts anew */
} disr_series;

typedef enum {
    DISR_SCALE_AUTOMATIC = 0, /* in a figure, it is linear */
    DISR_SCALE_LINEAR = 1,
    DISR_SCALE_LOGARITHMIC = 2,
    DISR_SCALE_DEGREES = 3 /* log(1 + k), which leaves a place for degree 0 */
} disr_scale;

typedef struct {
    disr_caption name;
    double low; /* the range that suits the data */
    double high;
    double least_positive;
    double bounds[2]; /* that were asked for, and come before the range; else NaN */
    disr_scale scale;
    disr_list grid; /* of a map: the distinct values, rising */
} disr_axis;

typedef struct {
    disr_caption title;
    disr_column result;
    disr_axis x, y, z;
    int is_map;        /* its first series holds the cells, and any second the phase boundary */
    int shows_classes; /* its cells are 1 by 1 */
    size_t count;
    disr_series *series;
} disr_panel;

typedef struct {
    disr_caption name;
    disr_style look;
} disr_legend_entry;

/* Later releases may append members to this structure, but not to those that it holds. */
typedef struct {
    disr_caption heading;
    size_t count;
    disr_panel *panels;
    size_t columns; /* of panels, side by side */
    size_t entries;
    size_t named; /* the entries that come first, and explain the colours */
    disr_legend_entry *legend;
} disr_figure;

/* The caller frees *figure, which needs the plots no longer, and may change its captions. `note`
 * may be NULL. DISR_ERROR_INPUT: there is nothing to draw, or too much, or the options cannot be
 * met. */
DISR_API disr_status disr_figure_arrange(size_t count, const disr_plot *const *plots,
                                         disr_note_function note, void *note_context,
                                         disr_figure **figure, disr_error *error);

DISR_API void disr_figure_free(disr_figure *figure);

#endif
