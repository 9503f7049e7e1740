/* How a series looks: colour for its parameters, dashes for its theory, points for simulation. */
#include "picture/caption.h"
#include "picture/panel.h"
#include "study/results.h"

#include <disr/model.h>

#include <string.h>

enum {
    BLACK = 0x000000,
    GREY = 0x555555,
    NO_THEORY = DISR_THEORY_OF_SIMULATION + 1, /* the table has lost that column */
    MARKERS = DISR_MARKER_CROSS - DISR_MARKER_CIRCLE + 1
};

/* Okabe and Ito's colours, without the yellow, which is too faint on white. */
static const unsigned COLOURS[DISR_DISTINCT_COLOURS] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                                        0xE69F00, 0x56B4E9, BLACK};
static const disr_style BOUNDARY = {0xE69F00, DISR_STROKE_DASHED, DISR_MARKER_NONE};

typedef struct {
    disr_figure *figure;
    bool has_theory[NO_THEORY + 1];
    size_t theories;
    bool has_simulation;
    bool has_marks[NO_THEORY + 1];
} style_sheet;

/* The gradient's last colour is left out, for the same reason. */
static unsigned gradient_colour(double position)
{
    static const unsigned stops[] = {DISR_GRADIENT};
    const size_t spans = sizeof stops / sizeof *stops - 2;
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

static size_t theory_of(const disr_sample *one)
{
    return isnan(one->theory) ? NO_THEORY : (size_t)one->theory;
}

/* With no parameters to tell apart, colour is free to repeat what the dashes say. */
static disr_style theory_style(const style_sheet *self, size_t theory)
{
    size_t rank = 0;
    for (size_t later = theory + 1; later <= NO_THEORY; later++) {
        rank += self->has_theory[later];
    }
    return (disr_style){self->figure->named > 0 ? GREY : COLOURS[rank],
                        rank == 0                    ? DISR_STROKE_SOLID
                        : theory == DISR_THEORY_EBCM ? DISR_STROKE_DASHED
                                                     : DISR_STROKE_DASH_DOTTED,
                        DISR_MARKER_NONE};
}

/* Of points, which go with the solid line. */
static unsigned plain_colour(const style_sheet *self)
{
    return self->figure->named > 0 ? GREY : COLOURS[0];
}

/* β_c is marked for the solid line, and for the paper's theory. */
static disr_stroke mark_of(disr_stroke line)
{
    return line == DISR_STROKE_SOLID    ? DISR_STROKE_DOTTED
           : line == DISR_STROKE_DASHED ? DISR_STROKE_DASH_DOTTED
                                        : DISR_STROKE_NONE;
}

static void dress(style_sheet *self, const disr_panel *panel, const disr_series_draft *draft,
                  disr_series *one)
{
    const size_t names = self->figure->named;
    const bool is_theory = one->origin == DISR_ORIGIN_THEORY;
    disr_style *look = &one->look;
    *look = is_theory ? theory_style(self, theory_of(&draft->first))
                      : (disr_style){plain_colour(self), DISR_STROKE_NONE, DISR_MARKER_CIRCLE};
    const disr_column result = draft->first.result;
    const bool is_band = result == DISR_COLUMN_LOW || result == DISR_COLUMN_HIGH ||
                         result == DISR_COLUMN_NEW_LOW || result == DISR_COLUMN_NEW_HIGH;
    look->line = is_band ? DISR_STROKE_DASHED : look->line;
    if (is_theory && one->count == 1) {
        look->marker = DISR_MARKER_DOT; /* a line through one point would not show */
    }
    if (draft->name != DISR_UNNAMED) {
        look->colour = names <= DISR_DISTINCT_COLOURS
                           ? COLOURS[draft->name]
                           : gradient_colour((double)draft->name / (double)(names - 1));
        if (!is_theory) {
            look->marker = (disr_marker)(DISR_MARKER_CIRCLE + draft->name % MARKERS);
        }
        /* Each name is shown with all that is drawn under it. */
        disr_style *key = &self->figure->legend[draft->name].look;
        key->colour = look->colour;
        key->line = is_band ? look->line : is_theory ? DISR_STROKE_SOLID : key->line;
        key->marker = look->marker != DISR_MARKER_NONE ? look->marker : key->marker;
    }
    if (one->threshold >= panel->x.low && one->threshold <= panel->x.high && !is_band &&
        mark_of(look->line) != DISR_STROKE_NONE) {
        one->mark = (disr_style){look->colour, mark_of(look->line), DISR_MARKER_NONE};
        self->has_marks[theory_of(&draft->first)] = true;
    }
}

static void add_entry(disr_figure *figure, const char *markup, disr_style look)
{
    for (size_t i = figure->named; i < figure->entries; i++) {
        if (strcmp(figure->legend[i].name.text, markup) == 0) {
            return;
        }
    }
    if (figure->entries < DISR_MAX_LEGEND) {
        disr_caption_add(&figure->legend[figure->entries].name, markup);
        figure->legend[figure->entries++].look = look;
    }
}

static void explain_lines(const style_sheet *self)
{
    disr_caption name = {""};
    for (size_t theory = NO_THEORY; theory-- > 0 && self->theories + self->has_simulation > 1;) {
        if (self->has_theory[theory]) {
            name.text[0] = '\0';
            disr_caption_add_value(&name, NULL, DISR_COLUMN_THEORY, (double)theory);
            add_entry(self->figure, name.text, theory_style(self, theory));
        }
    }
    if (self->theories > 0 && self->has_simulation) {
        add_entry(self->figure, "simulation",
                  (disr_style){plain_colour(self), DISR_STROKE_NONE, DISR_MARKER_CIRCLE});
    }
    for (size_t theory = NO_THEORY + 1; theory-- > 0;) {
        if (self->has_marks[theory]) {
            const bool says_whose = self->theories > 1 && theory != NO_THEORY;
            disr_format(name.text, sizeof name.text, "%s%sβ_c",
                        says_whose ? disr_column_describe(DISR_COLUMN_THEORY)->words[theory] : "",
                        says_whose ? " " : "");
            disr_style look = theory_style(self, theory);
            look.line = mark_of(look.line);
            add_entry(self->figure, name.text, look);
        }
    }
}

static void take_note(style_sheet *self, const disr_sample *first)
{
    const size_t theory = theory_of(first);
    if (first->origin != DISR_ORIGIN_THEORY) {
        self->has_simulation |= !disr_plot_is_of_fit(first->source);
    } else if (!self->has_theory[theory]) {
        self->has_theory[theory] = true;
        self->theories++;
    }
}

void disr_choose_styles(disr_draft *draft)
{
    disr_figure *figure = draft->figure;
    style_sheet self = {.figure = figure};
    for (size_t i = 0; i < figure->count; i++) {
        for (size_t s = 0; s < figure->panels[i].count && !figure->panels[i].is_map; s++) {
            take_note(&self, &draft->panels[i].series[s].first);
        }
    }
    figure->entries = figure->named;
    for (size_t i = 0; i < figure->count; i++) {
        const disr_panel *panel = &figure->panels[i];
        for (size_t s = 0; s < panel->count && !panel->is_map; s++) {
            dress(&self, panel, &draft->panels[i].series[s], &panel->series[s]);
        }
        if (panel->is_map && panel->count > 1) {
            panel->series[1].look = BOUNDARY;
            add_entry(figure, panel->series[1].name.text, BOUNDARY);
        }
    }
    explain_lines(&self);
}
