#include "plot/statements.h"

#include "base/report.h"

#include <math.h>
#include <stdbool.h>

static const double MOST_TICS = 6.5; /* intervals on one axis; the half allows for its padding */
static const double SHORT_AXIS = 8;  /* the ratio of its ends, if it is logarithmic */

void write_setting(FILE *script, const char *before, const char *text, const char *after)
{
    fputs(before, script);
    write_quoted(script, text);
    fprintf(script, "%s\n", after);
}

double tic_step(double low, double high)
{
    return disr_round_step((high - low) / MOST_TICS);
}

void axis_range(const disr_axis *self, double *low, double *high)
{
    const double *bounds = self->bounds;
    const bool is_logarithmic = self->scale == DISR_SCALE_LOGARITHMIC;
    if (is_logarithmic && self->low <= 0 && self->least_positive > 0) {
        report_note("a logarithmic scale leaves out values of 0 and below");
    }
    *low = !isnan(bounds[0])               ? bounds[0]
           : is_logarithmic && !(*low > 0) ? self->least_positive
                                           : *low;
    *high = !isnan(bounds[1]) ? bounds[1] : *high;
    if (!(*low < *high)) {
        const double centre = !isnan(bounds[1]) ? bounds[1] : isnan(*low) ? is_logarithmic : *low;
        const double reach = centre != 0 ? fabs(centre) / 2 : 1;
        *low = !isnan(bounds[0]) ? bounds[0] : centre - reach;
        *high = !isnan(bounds[1]) ? bounds[1] : centre + reach;
    }
}

/* For a logarithmic axis that is too short to hold several powers of ten. */
static void write_even_tics(FILE *script, double low, double high)
{
    const double step = tic_step(low, high), first = fmax(1, floor(low / step));
    for (int i = 0; i <= MOST_TICS + 1; i++) {
        fprintf(script, "%s%.12g", i > 0 ? ", " : "", (first + i) * step);
    }
}

/* Powers of ten, with 2 and 5 between them where there is room. */
static void write_decades(FILE *script, double low, double high)
{
    const double decades = log10(high) - log10(low);
    const int first = (int)floor(log10(low)), stride = (int)ceil(decades / MOST_TICS);
    for (int power = first; power <= ceil(log10(high)); power += stride) {
        fprintf(script, "%s1e%d", power > first ? ", " : "", power);
        if (decades < 2.5) {
            fprintf(script, ", 2e%d, 5e%d", power, power);
        }
    }
}

void write_range(FILE *script, const char *name, const disr_axis *along, double low, double high)
{
    axis_range(along, &low, &high);
    fprintf(script, "set %srange [%.9g:%.9g]\n", name, low, high);
    if (along->scale != DISR_SCALE_LOGARITHMIC) {
        fprintf(script, "set %stics autofreq %g\n", name, tic_step(low, high));
        return;
    }
    fprintf(script, "set logscale %s\nset %stics (", name, name);
    if (high < SHORT_AXIS * low) {
        write_even_tics(script, low, high);
    } else {
        write_decades(script, low, high);
    }
    fputs(")\n", script);
}

void write_pen(FILE *script, disr_style look)
{
    static const char *const strokes[] = {
        [DISR_STROKE_NONE] = "lw 1",
        [DISR_STROKE_SOLID] = "lw 1.7",
        [DISR_STROKE_DASHED] = "lw 1.5 dt (4,4)",
        [DISR_STROKE_DASH_DOTTED] = "lw 1.1 dt (7,3,1,3)",
        [DISR_STROKE_DOTTED] = "lw 1.3 dt (1,3)",
    };
    fprintf(script, " lc rgb '#%06X' %s", look.colour, strokes[look.line]);
}
