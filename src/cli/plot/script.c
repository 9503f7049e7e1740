#include "plot/script.h"

#include "base/memory.h"
#include "base/text.h"
#include "plot/style.h"

#include <math.h>
#include <stdlib.h>

/* Lengths are in inches, for text of 9 points. */
static const double SINGLE_AXES[] = {3.9, 2.7}, PANEL_AXES[] = {2.35, 1.8};
static const double LEFT = 0.64, RIGHT = 0.16, COLOUR_BAR = 0.8, TOP = 0.3, BOTTOM = 0.47;
static const double LINE_HEIGHT = 0.2, CHARACTER_WIDTH = 0.068, KEY_SAMPLE = 0.42, KEY_GAP = 0.16;

static const double PADDING = 0.02;     /* of an axis, so that the frame hides no data */
static const double TICS = 6.5;         /* at most, on one axis */
static const double WIDE_DEGREES = 150; /* beyond this, degrees go on logarithmic axes */
static const double FAINTEST_P = 1e-10; /* relative to the largest; rarer classes look alike */

static const char *const STROKES[] = {
    [STROKE_NONE] = "lw 1",
    [STROKE_SOLID] = "lw 1.7",
    [STROKE_DASHED] = "lw 1.5 dt (4,4)",
    [STROKE_DOTTED] = "lw 1.3 dt (1,3)",
};

typedef struct {
    FILE *script;
    const figure *picture;
    style_sheet styles;
    const double *axes;
    double cell[2]; /* a panel with its margins */
    double size[2];
    size_t legend_rows;
    double legend_place[MAX_LEGEND_ENTRIES][2]; /* from the left edge, and in rows from the top */
} page;

static double entry_width(const legend_entry *entry)
{
    return KEY_SAMPLE + CHARACTER_WIDTH * (double)label_width(&entry->name) + KEY_GAP;
}

/* Entries flow into centred rows under the panels. Those in grey, which explain the kinds of line
 * and not the colours, start a new row unless all fit into one. */
static void place_legend(page *self)
{
    const legend_entry *entries = self->styles.legend;
    const size_t count = self->styles.count;
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += entry_width(&entries[i]);
    }
    for (size_t first = 0, end = 0; first < count; first = end, self->legend_rows++) {
        double width = 0;
        do {
            self->legend_place[end][0] = width;
            self->legend_place[end][1] = (double)self->legend_rows;
            width += entry_width(&entries[end++]);
        } while (end < count && width + entry_width(&entries[end]) <= self->size[0] &&
                 (total <= self->size[0] || end != self->styles.named));
        for (size_t i = first; i < end; i++) {
            self->legend_place[i][0] += fmax(0, self->size[0] + KEY_GAP - width) / 2;
        }
    }
}

static void lay_out(page *self)
{
    const figure *picture = self->picture;
    const size_t rows = (picture->count + picture->columns - 1) / picture->columns;
    bool has_map = false;
    for (size_t i = 0; i < picture->count; i++) {
        has_map = has_map || picture->panels[i].is_map;
    }
    self->axes = picture->count == 1 ? SINGLE_AXES : PANEL_AXES;
    self->cell[0] = LEFT + self->axes[0] + RIGHT + (has_map ? COLOUR_BAR : 0);
    self->cell[1] = TOP + self->axes[1] + BOTTOM;
    self->size[0] = (double)picture->columns * self->cell[0];
    place_legend(self);
    const double text_rows = (double)self->legend_rows + (picture->heading.text[0] != '\0');
    self->size[1] = (double)rows * self->cell[1] + (text_rows + 0.5) * LINE_HEIGHT;
}

static void write_setting(FILE *script, const char *before, const char *text, const char *after)
{
    fputs(before, script);
    write_quoted(script, text);
    fprintf(script, "%s\n", after);
}

static void write_preamble(const page *self, const device *target, const char *path)
{
    static const unsigned gradient[] = {GRADIENT_COLOURS};
    FILE *script = self->script;
    const double scale = target->units_per_inch;
    fprintf(script, "# Written by disr %s. The panels are drawn at the end, after the data.\n",
            disr_version());
    fprintf(script, "set encoding utf8\nset terminal %s size %.*f,%.*f\n", target->terminal,
            scale > 1 ? 0 : 2, scale * self->size[0], scale > 1 ? 0 : 2, scale * self->size[1]);
    if (target->kind == DEVICE_SCRIPT) {
        /* The ./ keeps gnuplot from taking a name that starts with | for a command. */
        const char *name = path_name(path);
        char *output = text_format("./%.*s.pdf", (int)(path_extension(name) - name), name);
        write_setting(script, "set output ", output, "");
        free(output);
    }
    fprintf(script, "set pointsize %g\nset palette defined (", target->point_scale);
    for (size_t i = 0; i < COUNT_OF(gradient); i++) {
        fprintf(script, "%s%zu '#%06X'", i > 0 ? ", " : "", i, gradient[i]);
    }
    fputs(")\nset minussign\nset tics out nomirror scale 0.5\nset errorbars 0.6\n"
          "set xtics offset 0,0.35\nset ytics offset 0.4,0\nset cbtics offset -0.5,0\nset format "
          "'%h'\n"
          "set pointintervalbox 0.01\nset style fill solid\nset key Left reverse samplen 2.5\n",
          script);
}

static bool has_logarithmic_axes(const panel *where)
{
    return where->shows_classes && fmax(where->x.high, where->y.high) > WIDE_DEGREES;
}

/* A cell reaches half way to its neighbour on that side, which is -1 or 1. */
static double cell_edge(const panel *where, const axis *along, double value, int side)
{
    const double *grid = along->grid.values;
    const size_t count = along->grid.count;
    if (where->shows_classes || count < 2) {
        return value + side * 0.5;
    }
    size_t low = 0, high = count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(grid[middle] < value || (side > 0 && grid[middle] == value) ? &low : &high) = middle;
    }
    return value + side * (grid[high] - grid[low]) / 2;
}

static void write_data(FILE *script, const panel *where, size_t number, size_t index)
{
    const series *one = &where->series[index];
    fprintf(script, "$panel%zu_%zu << END\n", number + 1, index + 1);
    for (size_t i = 0; i < one->count; i++) {
        const vertex *point = &one->vertices[i];
        if (isnan(point->y)) {
            fputc('\n', script);
        } else if (where->is_map && index == 0) {
            fprintf(script, "%.9g %.9g %.9g %.9g %.9g %.9g %.9g\n", point->x, point->y, point->z,
                    cell_edge(where, &where->x, point->x, -1),
                    cell_edge(where, &where->x, point->x, 1),
                    cell_edge(where, &where->y, point->y, -1),
                    cell_edge(where, &where->y, point->y, 1));
        } else if (one->first->origin == ORIGIN_SIMULATION) {
            fprintf(script, "%.9g %.9g %.9g\n", point->x, point->y, isnan(point->z) ? 0 : point->z);
        } else {
            fprintf(script, "%.9g %.9g\n", point->x, point->y);
        }
    }
    fputs("END\n", script);
}

static void write_range(FILE *script, const char *name, double low, double high)
{
    if (!(low < high)) {
        const double centre = isnan(low) ? 0 : low;
        const double reach = centre != 0 ? fabs(centre) / 2 : 1;
        low = centre - reach;
        high = centre + reach;
    }
    fprintf(script, "set %srange [%.9g:%.9g]\nset %stics autofreq %g\n", name, low, high, name,
            round_step((high - low) / TICS));
}

static void write_map_axis(FILE *script, const panel *where, const axis *along, const char *name)
{
    if (has_logarithmic_axes(where)) {
        fprintf(
            script,
            "set %srange [-0.2:%.9g]\nset nonlinear %s via log(1 + %s) inverse exp(%s) - 1\n"
            "set %stics (0, 1, 10, '10^2' 1e2, '10^3' 1e3, '10^4' 1e4, '10^5' 1e5, '10^6' 1e6)\n",
            name, 1.3 * along->high + 1, name, name, name, name);
    } else {
        write_range(script, name, cell_edge(where, along, along->low, -1),
                    cell_edge(where, along, along->high, 1));
    }
}

static void write_map_scales(const page *self, const panel *where, const double *corner)
{
    FILE *script = self->script;
    write_map_axis(script, where, &where->x, "x");
    write_map_axis(script, where, &where->y, "y");
    if (where->result == COLUMN_P && where->z.low > 0) {
        fprintf(script,
                "set cbrange [%.9g:%.9g]\nset logscale cb\nset format cb '10^{%%L}'\nset cbtics "
                "100\nunset mcbtics\n",
                fmin(fmax(where->z.low, FAINTEST_P * where->z.high), where->z.high / 10),
                where->z.high);
    } else {
        const bool is_chance = where->result == COLUMN_P_BLOCKED;
        const bool is_flat = !(where->z.low < where->z.high);
        write_range(script, "cb", is_chance || is_flat ? 0 : where->z.low,
                    is_chance || (is_flat && !(where->z.high > 0)) ? 1 : where->z.high);
    }
    fprintf(script, "set colorbox user origin screen %.4f,%.4f size screen %.4f,%.4f\n",
            (corner[0] + self->axes[0] + 0.1) / self->size[0], corner[1] / self->size[1],
            0.12 / self->size[0], self->axes[1] / self->size[1]);
    write_setting(script, "set cblabel ", where->z.name.text, "");
}

static void write_frame(const page *self, size_t number)
{
    FILE *script = self->script;
    const figure *picture = self->picture;
    const panel *where = &picture->panels[number];
    const size_t row_number = number / picture->columns;
    const double top = self->size[1] - (picture->heading.text[0] ? LINE_HEIGHT : 0);
    const double corner[] = {(double)(number % picture->columns) * self->cell[0] + LEFT,
                             top - (double)(row_number + 1) * self->cell[1] + BOTTOM};
    fprintf(script, "\nset margins screen %.4f, screen %.4f, screen %.4f, screen %.4f\n",
            corner[0] / self->size[0], (corner[0] + self->axes[0]) / self->size[0],
            corner[1] / self->size[1], (corner[1] + self->axes[1]) / self->size[1]);
    char *title = picture->count > 1
                      ? text_format("(%c) %s", (char)('a' + number), where->title.text)
                      : text_copy(where->title.text);
    write_setting(script, "set label 1 ", title, " at graph 0,1 offset 0,0.8");
    free(title);
    write_setting(script, "set xlabel ", where->x.name.text, " offset 0,0.8");
    write_setting(script, "set ylabel ", where->y.name.text, " offset 0.6,0");
    if (where->is_map && where->count > 0) {
        write_map_scales(self, where, corner);
    } else {
        const double pad =
            self->styles.has_simulation ? PADDING * (where->x.high - where->x.low) : 0;
        write_range(script, "x", where->x.low - pad, where->x.high + pad);
        write_range(script, "y", -PADDING * where->y.high, where->y.high);
    }
}

static void write_style(FILE *script, style look, const char *without_line)
{
    const char *kind = look.line == STROKE_NONE ? without_line
                       : look.marker            ? "linespoints"
                                                : "lines";
    fprintf(script, " with %s lc rgb '#%06X' %s", kind, look.colour, STROKES[look.line]);
    if (look.marker) {
        fprintf(script, " pt %d", look.marker);
    }
}

static void write_curves(const page *self, const panel *where, size_t number)
{
    FILE *script = self->script;
    for (size_t s = 0; s < where->count; s++) {
        const series *one = &where->series[s];
        style look = style_of(&self->styles, one);
        fprintf(script, ", \\\n    $panel%zu_%zu", number + 1, s + 1);
        if (one->first->origin == ORIGIN_SINGLE_RUN) {
            fprintf(script, " with points lc rgb '#C0%06X' pt %d", look.colour, look.marker);
        } else {
            write_style(script, look, "yerrorbars");
        }
        fputs(" notitle", script);
    }
}

static void write_marks(const page *self, const panel *where)
{
    for (size_t s = 0; s < where->count; s++) {
        const series *one = &where->series[s];
        if (style_marks_threshold(&self->styles, where, one)) {
            fprintf(self->script,
                    "set arrow from %.9g, graph 0 to %.9g, graph 1 nohead lc rgb '#%06X' %s\n",
                    one->threshold, one->threshold, style_of(&self->styles, one).colour,
                    STROKES[STROKE_DOTTED]);
        }
    }
}

static void write_cells(FILE *script, const panel *where, size_t number)
{
    fprintf(script, ", \\\n    $panel%zu_1 using %s lc palette notitle", number + 1,
            has_logarithmic_axes(where) ? "1:2:3 with points pt 5"
                                        : "1:2:4:5:6:7:3 with boxxyerror");
    if (where->count > 1) {
        fprintf(script, ", \\\n    $panel%zu_2 with lines lc rgb '#%06X' %s notitle", number + 1,
                MAP_BOUNDARY.colour, STROKES[MAP_BOUNDARY.line]);
    }
}

static void write_legend(const page *self)
{
    for (size_t i = 0; i < self->styles.count; i++) {
        const double *place = self->legend_place[i];
        fputs(", \\\n    keyentry", self->script);
        write_style(self->script, self->styles.legend[i].look, "points");
        fputs(" title ", self->script);
        write_quoted(self->script, self->styles.legend[i].name.text);
        fprintf(self->script, " at screen %.4f,%.4f", (place[0] + KEY_SAMPLE) / self->size[0],
                ((double)self->legend_rows - place[1] - 0.2) * LINE_HEIGHT / self->size[1]);
    }
}

static void write_panel(const page *self, size_t number)
{
    FILE *script = self->script;
    const panel *where = &self->picture->panels[number];
    write_frame(self, number);
    if (!where->is_map) {
        write_marks(self, where);
    }
    fputs("plot NaN notitle", script); /* it draws the axes even where there are no data */
    if (!where->is_map) {
        write_curves(self, where, number);
    } else if (where->count > 0) {
        write_cells(script, where, number);
    }
    if (number + 1 == self->picture->count) {
        write_legend(self);
    }
    fputs("\nunset arrow; unset label\n", script);
    if (where->is_map) {
        fputs("unset nonlinear x; unset nonlinear y; unset logscale; set format cb '%h'\n", script);
    }
}

void script_write(FILE *script, const figure *picture, const device *target, const char *path)
{
    page *self = allocate(1, sizeof *self);
    self->script = script;
    self->picture = picture;
    style_sheet_make(picture, &self->styles);
    lay_out(self);
    write_preamble(self, target, path);
    for (size_t number = 0; number < picture->count; number++) {
        for (size_t s = 0; s < picture->panels[number].count; s++) {
            write_data(script, &picture->panels[number], number, s);
        }
    }
    fputs("\nset multiplot\n", script);
    write_setting(script, "set label 2 ", picture->heading.text,
                  " at screen 0.5,1 center offset 0,-0.9");
    for (size_t number = 0; number < picture->count; number++) {
        write_panel(self, number);
    }
    fputs("unset multiplot\n", script);
    free(self);
}
