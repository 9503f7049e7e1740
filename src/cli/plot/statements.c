#include "plot/statements.h"

#include <math.h>

static const double MOST_TICS = 6.5; /* intervals on one axis; the half allows for its padding */

void write_setting(FILE *script, const char *before, const char *text, const char *after)
{
    fputs(before, script);
    write_quoted(script, text);
    fprintf(script, "%s\n", after);
}

double tic_step(double low, double high)
{
    return round_step((high - low) / MOST_TICS);
}

void write_range(FILE *script, const char *name, double low, double high)
{
    if (!(low < high)) {
        const double centre = isnan(low) ? 0 : low;
        const double reach = centre != 0 ? fabs(centre) / 2 : 1;
        low = centre - reach;
        high = centre + reach;
    }
    fprintf(script, "set %srange [%.9g:%.9g]\nset %stics autofreq %g\n", name, low, high, name,
            tic_step(low, high));
}

void write_pen(FILE *script, style look)
{
    static const char *const strokes[] = {
        [STROKE_NONE] = "lw 1",
        [STROKE_SOLID] = "lw 1.7",
        [STROKE_DASHED] = "lw 1.5 dt (4,4)",
        [STROKE_DASH_DOTTED] = "lw 1.5 dt (7,3,1,3)",
        [STROKE_DOTTED] = "lw 1.3 dt (1,3)",
    };
    fprintf(script, " lc rgb '#%06X' %s", look.colour, strokes[look.line]);
}
