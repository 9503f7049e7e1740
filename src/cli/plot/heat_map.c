#include "plot/heat_map.h"

#include "plot/statements.h"

#include <math.h>

/* A cell reaches half way to its neighbour on that side, which is -1 or 1. */
static double cell_edge(const disr_panel *where, const disr_axis *along, double value, int side)
{
    const double *grid = along->grid.values;
    const size_t count = along->grid.count;
    if (where->shows_classes || count < 2) {
        return value + side * 0.5;
    }
    size_t low = 0, high = count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (grid[middle] < value || (side > 0 && grid[middle] == value)) {
            low = middle;
        } else {
            high = middle;
        }
    }
    if (along->scale == DISR_SCALE_LOGARITHMIC && grid[low] > 0) {
        return value * pow(grid[high] / grid[low], side / 2.0);
    }
    return fmax(value + side * (grid[high] - grid[low]) / 2,
                along->scale == DISR_SCALE_LOGARITHMIC ? value / 2 : (double)-INFINITY);
}

void heat_map_write_cell(FILE *script, const disr_panel *where, const disr_vertex *cell)
{
    fprintf(script, "%.9g %.9g %.9g %.9g %.9g %.9g %.9g\n", cell->x, cell->y, cell->z,
            cell_edge(where, &where->x, cell->x, -1), cell_edge(where, &where->x, cell->x, 1),
            cell_edge(where, &where->y, cell->y, -1), cell_edge(where, &where->y, cell->y, 1));
}

static void write_axis(FILE *script, const disr_panel *where, const disr_axis *along,
                       const char *name)
{
    if (along->scale != DISR_SCALE_DEGREES) {
        write_range(script, name, along, cell_edge(where, along, along->low, -1),
                    cell_edge(where, along, along->high, 1));
        return;
    }
    /* The logarithm of 1 + k leaves a place for degree 0. */
    fprintf(script, "set %srange [-0.2:%.9g]\n", name, 1.3 * along->high + 1);
    fprintf(script, "set nonlinear %s via log(1 + %s) inverse exp(%s) - 1\n", name, name, name);
    fprintf(script, "set %stics (0, 1, 10", name);
    for (int power = 2; pow(10, power) <= along->high; power++) {
        fprintf(script, ", '10^%d' 1e%d", power, power);
    }
    fputs(")\n", script);
}

static void write_colour_range(FILE *script, const disr_panel *where)
{
    const disr_axis *z = &where->z;
    if (where->result != DISR_COLUMN_P || z->scale != DISR_SCALE_LOGARITHMIC || !(z->low > 0) ||
        !isnan(fmax(z->bounds[0], z->bounds[1]))) {
        write_range(script, "cb", z, z->low, z->high);
        return;
    }
    fprintf(script, "set cbrange [%.9g:%.9g]\n", z->low, z->high);
    fprintf(script,
            "set logscale cb\nset format cb '10^{%%L}'\nset cbtics autofreq %d\nunset mcbtics\n",
            z->low > 1e-6 * z->high ? 10 : 100);
}

void heat_map_write_scales(FILE *script, const disr_panel *where, box bar)
{
    write_axis(script, where, &where->x, "x");
    write_axis(script, where, &where->y, "y");
    write_colour_range(script, where);
    fprintf(script, "set colorbox user origin screen %.4f,%.4f size screen %.4f,%.4f\n", bar.left,
            bar.bottom, bar.right - bar.left, bar.top - bar.bottom);
    write_setting(script, "set cblabel ", where->z.name.text, "");
}

void heat_map_write_plot(FILE *script, const disr_panel *where, size_t number)
{
    fprintf(script, ", \\\n    $panel%zu_1 using %s lc palette notitle", number + 1,
            where->x.scale == DISR_SCALE_DEGREES ? "1:2:3 with points pt 5"
                                                 : "1:2:4:5:6:7:3 with boxxyerror");
    if (where->count > 1) {
        fprintf(script, ", \\\n    $panel%zu_2 notitle with lines", number + 1);
        write_pen(script, where->series[1].look);
    }
}

void heat_map_write_reset(FILE *script)
{
    fputs("unset nonlinear x; unset nonlinear y; set format cb '%h'\n", script);
}
