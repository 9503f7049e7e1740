#include "plot/script.h"

#include "base/text.h"
#include "plot/statements.h"

#include <math.h>
#include <stdlib.h>

enum {
    WIDTH = 79,
    HEIGHT = 22,
    LINE_SAMPLES = 150, /* along a line, so that it has no holes */
    MAP_LEVELS = 10
};

static const char LINE_CHARACTERS[] = "*#%=&~:$";
static const char POINT_CHARACTERS[] = "oxsvnuzc";

static char character_of(const disr_panel *where, size_t index)
{
    const char *characters =
        where->series[index].origin == DISR_ORIGIN_THEORY ? LINE_CHARACTERS : POINT_CHARACTERS;
    return characters[index % (sizeof LINE_CHARACTERS - 1)];
}

/* Text is printed around the plot, because gnuplot would count the bytes of β as two columns. */
static void print_line(FILE *script, char *line)
{
    fputs("print ", script);
    write_quoted(script, line);
    fputc('\n', script);
    free(line);
}

static void print_title(FILE *script, const disr_figure *picture, const disr_panel *where)
{
    disr_caption title = where->title;
    if (picture->heading.text[0] != '\0') {
        text_add_item(title.text, sizeof title.text, "%s", picture->heading.text);
    }
    print_line(script, text_format("%s against %s%s%s", label_plain(&where->y.name).text,
                                   label_plain(&where->x.name).text, title.text[0] ? ": " : "",
                                   label_plain(&title).text));
}

static void print_key(FILE *script, const disr_panel *where, size_t index)
{
    const disr_series *one = &where->series[index];
    disr_caption name = one->name;
    if (!isnan(one->threshold)) {
        text_add_item(name.text, sizeof name.text, "threshold %.4g", one->threshold);
    }
    print_line(script,
               text_format("  %c  %s", character_of(where, index), label_plain(&name).text));
}

static void write_curve(FILE *script, const disr_panel *where, size_t index)
{
    const disr_series *one = &where->series[index];
    const double spacing = (where->x.high - where->x.low) / LINE_SAMPLES;
    for (size_t i = 0; i < one->count; i++) {
        const disr_vertex *from = &one->vertices[i], *to = i + 1 < one->count ? from + 1 : from;
        const bool is_line = one->origin == DISR_ORIGIN_THEORY && !isnan(to->y) && to->x > from->x;
        const int steps = is_line ? (int)ceil((to->x - from->x) / spacing) : 1;
        for (int step = 0; step < steps && !isnan(from->y); step++) {
            const double share = (double)step / steps;
            fprintf(script, "%g %g \"%c\"\n", from->x + share * (to->x - from->x),
                    is_line ? from->y + share * (to->y - from->y) : from->y,
                    character_of(where, index));
        }
    }
}

static double unchanged(double value)
{
    return value;
}

static void write_map(FILE *script, const disr_panel *where)
{
    const disr_series *cells = &where->series[0];
    double (*const scale)(double) = where->z.scale == DISR_SCALE_LOGARITHMIC ? log : unchanged;
    double low = where->z.low, high = where->z.high;
    axis_range(&where->z, &low, &high);
    for (size_t i = 0; i < cells->count; i++) {
        const disr_vertex *cell = &cells->vertices[i];
        const double level = (MAP_LEVELS - 1) *
                             (scale(fmin(high, fmax(low, cell->z))) - scale(low)) /
                             (scale(high) - scale(low));
        fprintf(script, "%g %g \"%.0f\"\n", cell->x, cell->y, level);
    }
}

static void write_limits(FILE *script, char name, const disr_axis *along)
{
    double low = along->low, high = along->high;
    axis_range(along, &low, &high);
    fprintf(script, "set %crange [%.9g:%.9g]\n%sset logscale %c\n", name, low, high,
            along->scale == DISR_SCALE_LOGARITHMIC ? "" : "un", name);
}

static void write_panel(FILE *script, const disr_figure *picture, const disr_panel *where)
{
    print_title(script, picture, where);
    if (where->count == 0) {
        print_line(script, text_copy("  (no finite values)"));
        return;
    }
    write_limits(script, 'x', &where->x);
    write_limits(script, 'y', &where->y);
    fputs("plot '-' using 1:2:3 with labels notitle\n", script);
    for (size_t s = 0; s < where->count && !where->is_map; s++) {
        write_curve(script, where, s);
    }
    if (where->is_map) {
        write_map(script, where);
    }
    fputs("e\nprint ''\n", script);
    for (size_t s = 0; s < where->count && !where->is_map; s++) {
        print_key(script, where, s);
    }
    if (where->is_map) {
        double low = where->z.low, high = where->z.high;
        axis_range(&where->z, &low, &high);
        print_line(script,
                   text_format("  0 to 9: %s from %.4g to %.4g%s", label_plain(&where->z.name).text,
                               low, high,
                               where->z.scale == DISR_SCALE_LOGARITHMIC ? ", logarithmic" : ""));
    }
}

void text_plot_write(FILE *script, const disr_figure *picture)
{
    fprintf(script,
            "set terminal dumb size %d,%d nofeed noenhanced\nset print '-'\n"
            "set tics nomirror scale 0\nset border 3\n",
            WIDTH, HEIGHT);
    for (size_t i = 0; i < picture->count; i++) {
        write_panel(script, picture, &picture->panels[i]);
    }
}
