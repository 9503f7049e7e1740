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
    return disr_round_step((high - low) / MOST_TICS);
}

void write_range(FILE *script, const char *name, const axis *along, double low, double high)
{
    axis_range(along, &low, &high);
    fprintf(script, "set %srange [%.9g:%.9g]\n", name, low, high);
    if (along->scale.kind != SCALE_LOGARITHMIC) {
        fprintf(script, "set %stics autofreq %g\n", name, tic_step(low, high));
        return;
    }
    /* Powers of ten, with 2 and 5 between them where there is room. */
    const double decades = log10(high) - log10(low);
    const int stride = (int)ceil(decades / MOST_TICS);
    fprintf(script, "set logscale %s\nset %stics (", name, name);
    for (int power = (int)floor(log10(low)); power <= ceil(log10(high)); power += stride) {
        fprintf(script, "%s1e%d", power > floor(log10(low)) ? ", " : "", power);
        for (int digit = 2; digit < 10 && decades < 2.5; digit++) {
            if (decades < 0.8 || digit == 2 || digit == 5) {
                fprintf(script, ", %de%d", digit, power);
            }
        }
    }
    fputs(")\n", script);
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
