#include "plot/script.h"

#include "base/memory.h"
#include "base/text.h"
#include "plot/heat_map.h"
#include "plot/statements.h"

#include <math.h>
#include <stdlib.h>

static const double PADDING = 0.02; /* of an axis, so that the frame hides no data */

/* gnuplot's point types. */
static const int POINTS[] = {
    [DISR_MARKER_DOT] = 7,       [DISR_MARKER_CIRCLE] = 6, [DISR_MARKER_SQUARE] = 4,
    [DISR_MARKER_DIAMOND] = 12,  [DISR_MARKER_UP] = 8,     [DISR_MARKER_DOWN] = 10,
    [DISR_MARKER_PENTAGON] = 14, [DISR_MARKER_CROSS] = 2};

static const char HOUSE_STYLE[] = "set minussign\n"
                                  "set format '%h'\n"
                                  "set tics out nomirror scale 0.5\n"
                                  "set xtics offset 0,0.35\n"
                                  "set ytics offset 0.4,0\n"
                                  "set cbtics offset -0.5,0\n"

                                  "set style fill solid\n"
                                  "set key Left reverse samplen 2.5\n";

static void write_preamble(FILE *script, const page *layout, const device *target, const char *path)
{
    static const unsigned gradient[] = {DISR_GRADIENT};
    const double scale = target->units_per_inch;
    const int decimals = scale > 1 ? 0 : 2; /* pixels, or inches */
    fprintf(script, "# Written by disr %s. The panels are drawn at the end, after the data.\n",
            disr_version());
    fprintf(script, "set encoding utf8\nset terminal %s size %.*f,%.*f\n", target->terminal,
            decimals, scale * layout->size[0], decimals, scale * layout->size[1]);
    if (target->kind == DEVICE_SCRIPT) {
        /* The ./ keeps gnuplot from taking a name that starts with | for a command. */
        const char *name = path_name(path);
        char *output = text_format("./%.*s.pdf", (int)(path_extension(name) - name), name);
        write_setting(script, "set output ", output, "");
        free(output);
    }
    fprintf(script, "%sset pointsize %g\nset palette defined (", HOUSE_STYLE, target->point_scale);
    for (size_t i = 0; i < COUNT_OF(gradient); i++) {
        fprintf(script, "%s%zu '#%06X'", i > 0 ? ", " : "", i, gradient[i]);
    }
    fputs(")\n", script);
}

static void write_data(FILE *script, const disr_panel *where, size_t number, size_t index)
{
    const disr_series *one = &where->series[index];
    fprintf(script, "$panel%zu_%zu << END\n", number + 1, index + 1);
    for (size_t i = 0; i < one->count; i++) {
        const disr_vertex *point = &one->vertices[i];
        if (isnan(point->y)) {
            fputc('\n', script);
        } else if (where->is_map && index == 0) {
            heat_map_write_cell(script, where, point);
        } else if (one->origin == DISR_ORIGIN_SIMULATION) {
            fprintf(script, "%.9g %.9g %.9g\n", point->x, point->y, isnan(point->z) ? 0 : point->z);
        } else {
            fprintf(script, "%.9g %.9g\n", point->x, point->y);
        }
    }
    fputs("END\n", script);
}

static void write_shrunk(FILE *script, const char *before, const disr_caption *name, double scale,
                         const char *after)
{
    char *text = scale < 1 ? text_format("{/*%.2f %s}", floor(100 * scale) / 100, name->text)
                           : text_copy(name->text);
    write_setting(script, before, text, after);
    free(text);
}

static void write_title(FILE *script, const page *layout, size_t number)
{
    disr_caption lines[MAX_TITLE_LINES];
    const size_t count = page_title_lines(layout, number, lines);
    double scale = 1;
    for (size_t i = 0; i < count; i++) {
        scale = fmin(scale, page_text_scale(layout->cell[0] - layout->left_margin, &lines[i]));
    }
    for (size_t i = 0; i < count; i++) {
        char *place = text_format(" at graph 0,1 offset 0,%.1f", (double)(count - i) - 0.2);
        write_shrunk(script, i == 0 ? "set label 1 " : "set label ", &lines[i], scale, place);
        free(place);
    }
}

static bool has_points(const disr_panel *where)
{
    bool found = false;
    for (size_t s = 0; s < where->count; s++) {
        found = found || where->series[s].origin != DISR_ORIGIN_THEORY;
    }
    return found;
}

/* Moves an end of an axis by a share of its length. */
static double beyond(const disr_axis *axis, double end, double share)
{
    return axis->scale == DISR_SCALE_LOGARITHMIC
               ? end * pow(axis->high / axis->least_positive, share)
               : end + share * (axis->high - axis->low);
}

static void write_frame(FILE *script, const page *layout, size_t number)
{
    const disr_panel *where = &layout->picture->panels[number];
    const box frame = page_frame(layout, number);
    fprintf(script, "\nset margins screen %.4f, screen %.4f, screen %.4f, screen %.4f\n",
            frame.left, frame.right, frame.bottom, frame.top);
    write_title(script, layout, number);
    write_shrunk(script, "set xlabel ", &where->x.name,
                 page_text_scale(layout->axes[0], &where->x.name), " offset 0,0.8");
    write_shrunk(script, "set ylabel ", &where->y.name,
                 page_text_scale(layout->axes[1] + 0.5, &where->y.name), " offset 0.6,0");
    if (where->is_map && where->count > 0) {
        heat_map_write_scales(script, where, page_colour_bar(layout, number));
    } else {
        const double share = has_points(where) ? PADDING : 0;
        write_range(script, "x", &where->x, beyond(&where->x, where->x.low, -share),
                    beyond(&where->x, where->x.high, share));
        write_range(script, "y", &where->y, beyond(&where->y, where->y.low, -PADDING),
                    where->y.high);
    }
}

static void write_style(FILE *script, disr_style look)
{
    const char *with_line = look.marker ? "linespoints" : "lines";
    fprintf(script, " with %s", look.line == DISR_STROKE_NONE ? "points" : with_line);
    write_pen(script, look);
    if (look.marker) {
        fprintf(script, " pt %d", POINTS[look.marker]);
    }
}

static void write_curves(FILE *script, const disr_panel *where, size_t number)
{
    for (size_t s = 0; s < where->count; s++) {
        const disr_series *one = &where->series[s];
        const disr_style look = one->look;
        if (one->count == 0) {
            continue;
        }
        fprintf(script, ", \\\n    $panel%zu_%zu", number + 1, s + 1);
        if (one->origin == DISR_ORIGIN_SINGLE_RUN) {
            /* Translucent, so that their density shows. */
            fprintf(script, " with points lc rgb '#C0%06X' pt %d", look.colour,
                    POINTS[look.marker]);
        } else {
            write_style(script, look);
        }
        fputs(" notitle", script);
        if (one->origin == DISR_ORIGIN_SIMULATION) {
            /* gnuplot's own error bars would blank out the lines behind each point. */
            fprintf(script,
                    ", \\\n    '' using 1:($2 - $3):(0):(2 * $3) notitle with vectors nohead");
            write_pen(script, look);
        }
    }
}

static void write_marks(FILE *script, const disr_panel *where)
{
    for (size_t s = 0; s < where->count; s++) {
        const disr_series *one = &where->series[s];
        if (one->mark.line != DISR_STROKE_NONE) {
            fprintf(script, "set arrow from %.9g, graph 0 to %.9g, graph 1 nohead", one->threshold,
                    one->threshold);
            write_pen(script, one->mark);
            fputc('\n', script);
        }
    }
}

static void write_legend(FILE *script, const page *layout)
{
    for (size_t i = 0; i < layout->picture->entries; i++) {
        double x, y;
        page_legend_anchor(layout, i, &x, &y);
        fputs(", \\\n    keyentry", script);
        write_style(script, layout->picture->legend[i].look);
        fputs(" title ", script);
        write_quoted(script, layout->picture->legend[i].name.text);
        fprintf(script, " at screen %.4f,%.4f", x, y);
    }
}

static void write_panel(FILE *script, const page *layout, size_t number)
{
    const disr_panel *where = &layout->picture->panels[number];
    write_frame(script, layout, number);
    if (!where->is_map) {
        write_marks(script, where);
    }
    fputs("plot NaN notitle", script); /* it draws the axes even where there are no data */
    if (!where->is_map) {
        write_curves(script, where, number);
    } else if (where->count > 0) {
        heat_map_write_plot(script, where, number);
    }
    if (number + 1 == layout->picture->count) {
        write_legend(script, layout);
    }
    fputs("\nunset arrow; unset label; unset logscale\n", script);
    if (where->is_map) {
        heat_map_write_reset(script);
    }
}

void script_write(FILE *script, const disr_figure *picture, const device *target, const char *path)
{
    page layout;
    page_lay_out(picture, &layout);
    write_preamble(script, &layout, target, path);
    for (size_t number = 0; number < picture->count; number++) {
        for (size_t s = 0; s < picture->panels[number].count; s++) {
            write_data(script, &picture->panels[number], number, s);
        }
    }
    fputs("\nset multiplot\n", script);
    write_setting(script, "set label 2 ", picture->heading.text,
                  " at screen 0.5,1 center offset 0,-0.9");
    for (size_t number = 0; number < picture->count; number++) {
        write_panel(script, &layout, number);
    }
    fputs("unset multiplot\n", script);
}
