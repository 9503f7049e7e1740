#include "plot/style.h"

#include "base/memory.h"

#include <math.h>

enum {
    BLACK = 0x000000,
    GREY = 0x555555,
    OPEN_CIRCLE = 6,
    FILLED_CIRCLE = 7
};

/* Okabe and Ito's colours, without the yellow, which is too faint on white. */
static const unsigned COLOURS[DISTINCT_COLOURS] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                                   0xE69F00, 0x56B4E9, BLACK};
static const int MARKERS[] = {OPEN_CIRCLE, 4, 12, 8, 10, 14, 2};

const style MAP_BOUNDARY = {0xE69F00, STROKE_DASHED, 0};

/* The gradient's last colour is left out, for the same reason. */
static unsigned gradient_colour(double position)
{
    static const unsigned stops[] = {GRADIENT_COLOURS};
    const size_t spans = COUNT_OF(stops) - 2;
    const size_t below = (size_t)(position * (double)spans);
    const double weight = position * (double)spans - (double)below;
    unsigned colour = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        const double level = (1 - weight) * ((stops[below] >> shift) & 0xFF) +
                             weight * ((stops[below + 1] >> shift) & 0xFF);
        colour |= (unsigned)lround(level) << shift;
    }
    return colour;
}

/* How many of the theories from `first` on are drawn. */
static size_t count_theories(const style_sheet *self, size_t first)
{
    size_t count = 0;
    for (size_t theory = first; theory < THEORY_COUNT; theory++) {
        count += self->has_theory[theory];
    }
    return count;
}

/* With no parameters to tell apart, colour is free to repeat what the dashes say. */
static style theory_style(const style_sheet *self, size_t theory)
{
    const size_t rank = count_theories(self, theory + 1);
    return (style){self->has_names ? GREY : COLOURS[rank], (stroke)(STROKE_SOLID + rank), 0};
}

static style simulation_style(const style_sheet *self)
{
    return (style){self->has_names ? GREY : BLACK, STROKE_NONE, OPEN_CIRCLE};
}

static unsigned name_colour(const figure *picture, size_t name)
{
    return picture->names <= DISTINCT_COLOURS
               ? COLOURS[name]
               : gradient_colour((double)name / (double)(picture->names - 1));
}

style style_of(const style_sheet *self, const series *one)
{
    const bool is_theory = one->first->origin == ORIGIN_THEORY;
    style look = is_theory ? theory_style(self, (size_t)one->first->parameter[DISR_COLUMN_THEORY])
                           : simulation_style(self);
    if (one->name != UNNAMED) {
        look.colour = name_colour(self->picture, one->name);
        look.marker = is_theory ? 0 : MARKERS[one->name % COUNT_OF(MARKERS)];
    }
    if (is_theory && one->count == 1) {
        look.marker = FILLED_CIRCLE; /* a line through one point would not show */
    }
    return look;
}

bool style_marks_threshold(const style_sheet *self, const panel *where, const series *one)
{
    return one->threshold >= where->x.low && one->threshold <= where->x.high &&
           style_of(self, one).line == STROKE_SOLID;
}

static void add_entry(style_sheet *self, const char *markup, style look)
{
    legend_entry *entry = &self->legend[self->count++];
    *entry = (legend_entry){.look = look};
    label_add_markup(&entry->name, markup);
}

/* Each name is shown with all that is drawn under it. Returns whether any β_c is marked. */
static bool merge_styles(const style_sheet *self, style *looks)
{
    bool has_marks = false;
    for (size_t i = 0; i < self->picture->count; i++) {
        const panel *where = &self->picture->panels[i];
        for (size_t s = 0; s < where->count && !where->is_map; s++) {
            const series *one = &where->series[s];
            const style look = style_of(self, one);
            looks[one->name].colour = look.colour;
            looks[one->name].line = look.line ? STROKE_SOLID : looks[one->name].line;
            looks[one->name].marker = look.marker ? look.marker : looks[one->name].marker;
            has_marks = has_marks || style_marks_threshold(self, where, one);
        }
    }
    return has_marks;
}

static void list_legend(style_sheet *self)
{
    const figure *picture = self->picture;
    style looks[UNNAMED + 1] = {{0}};
    const bool has_marks = merge_styles(self, looks);
    for (size_t name = 0; name < picture->names; name++) {
        add_entry(self, picture->legend[name].text, looks[name]);
    }
    self->named = self->count;
    const size_t theories = count_theories(self, 0);
    const bool has_lines = theories > 0;
    char mark[LABEL_SIZE] = "β_c";
    for (size_t theory = THEORY_COUNT; theory-- > 0 && theories + self->has_simulation > 1;) {
        if (self->has_theory[theory]) {
            label name = {""};
            label_add_parameter(&name, DISR_COLUMN_THEORY, (double)theory);
            add_entry(self, name.text, theory_style(self, theory));
        }
        if (theories > 1 && self->has_theory[theory] && count_theories(self, theory) == 1) {
            snprintf(mark, sizeof mark, "%s β_c",
                     disr_column_describe(DISR_COLUMN_THEORY)->words[theory]);
        }
    }
    if (has_lines && self->has_simulation) {
        add_entry(self, "simulation", simulation_style(self));
    }
    if (has_marks) {
        add_entry(self, mark, (style){self->has_names ? GREY : COLOURS[0], STROKE_DOTTED, 0});
    }
    for (size_t i = 0; i < picture->count; i++) {
        if (picture->panels[i].is_map && picture->panels[i].count > 1) {
            add_entry(self, "β_c", MAP_BOUNDARY);
            break;
        }
    }
}

void style_sheet_make(const figure *picture, style_sheet *self)
{
    *self = (style_sheet){.picture = picture, .has_names = picture->names > 0};
    for (size_t i = 0; i < picture->count; i++) {
        const panel *where = &picture->panels[i];
        for (size_t s = 0; s < where->count && !where->is_map; s++) {
            const series *one = &where->series[s];
            if (one->first->origin == ORIGIN_THEORY) {
                self->has_theory[(size_t)one->first->parameter[DISR_COLUMN_THEORY]] = true;
            } else {
                self->has_simulation = true;
            }
        }
    }
    list_legend(self);
}
