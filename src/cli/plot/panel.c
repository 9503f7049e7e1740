#include "plot/panel.h"

#include "base/memory.h"
#include "base/text.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    figure *picture;
    panel *made;
    const selection *chosen;
    const roles *role;
    bool mixes_results;
    bool mixes_models; /* its jobs differ in ways that no column shows */
} builder;

static bool same_number(double first, double second)
{
    return first == second || (isnan(first) && isnan(second));
}

static bool same_series(const roles *role, const sample *first, const sample *second)
{
    bool same = first->source == second->source && first->result == second->result &&
                first->origin == second->origin;
    for (disr_column column = DISR_COLUMN_THEORY; column <= DISR_COLUMN_ORDER && same; column++) {
        same = column == role->x || column == role->hidden ||
               same_number(first->parameter[column], second->parameter[column]);
    }
    return same;
}

static bool same_model(const request *first, const request *second)
{
    const disr_model *one = disr_study_model(first->study),
                     *other = disr_study_model(second->study);
    bool same = one->stifling == other->stifling && one->seed_fraction == other->seed_fraction &&
                request_values(first, OPTION_TARGET)->values[0] ==
                    request_values(second, OPTION_TARGET)->values[0];
    for (option_id option = 0; option < OPTION_COUNT && same; option++) {
        same = (!option_has(option, TRAIT_SOURCE) && option != OPTION_LAYERS &&
                option != OPTION_BLOCKED) ||
               text_equal(first->given->text[option], second->given->text[option]);
    }
    return same;
}

/* The theory is left out, because the kind of line shows it. */
static label name_series(const builder *self, const sample *first)
{
    const settings *given = first->source->asked->given;
    const char *text = given->text[OPTION_LABEL];
    label name = {""};
    label_add_text(&name, text == NULL && self->mixes_models ? given->section : text);
    if (self->mixes_results) {
        label_add_markup(&name, SYMBOLS[first->result]);
    }
    /* A label stands for whatever sets its job apart from the others. */
    const dataset *scope = text != NULL ? first->source : NULL;
    for (disr_column column = DISR_COLUMN_RS; column <= DISR_COLUMN_ORDER; column++) {
        if (column != self->role->x && column != self->role->hidden &&
            isnan(selection_constant(self->chosen, scope, column))) {
            label_add_parameter(&name, column, first->parameter[column]);
        }
    }
    return name;
}

/* Returns MAX_LEGEND if the name is new and there is no room for it. */
static size_t enter_in_legend(figure *picture, const label *name)
{
    if (name->text[0] == '\0') {
        return UNNAMED;
    }
    size_t index = 0;
    while (index < picture->names && !text_equal(picture->legend[index].text, name->text)) {
        index++;
    }
    if (index == picture->names && index < MAX_LEGEND) {
        picture->legend[picture->names++] = *name;
    }
    return index;
}

static double threshold_of(const sample *one, disr_column x)
{
    const double scale = x == DISR_COLUMN_BETA     ? 1
                         : x == DISR_COLUMN_LAMBDA ? one->parameter[DISR_COLUMN_GAMMA]
                                                   : NAN;
    return isfinite(one->beta_c) ? one->beta_c * scale : NAN;
}

static series *append_series(panel *self, series added)
{
    self->series = make_room(self->series, self->count, sizeof *self->series);
    self->series[self->count] = added;
    return &self->series[self->count++];
}

static void append_vertex(series *self, vertex added)
{
    self->vertices = make_room(self->vertices, self->count, sizeof *self->vertices);
    self->vertices[self->count++] = added;
}

static int by_x(const void *first, const void *second)
{
    const double one = ((const vertex *)first)->x, other = ((const vertex *)second)->x;
    return (one > other) - (one < other);
}

static int by_y(const void *first, const void *second)
{
    const double one = ((const vertex *)first)->y, other = ((const vertex *)second)->y;
    return (one > other) - (one < other);
}

static void widen(axis *self, double value)
{
    self->low = fmin(self->low, value);
    self->high = fmax(self->high, value);
    self->least_positive = value > 0 ? fmin(self->least_positive, value) : self->least_positive;
}

static bool is_drawable(double value)
{
    if (isinf(value)) {
        report_note("the plot leaves out infinite values");
    }
    return isfinite(value);
}

/* A series starts at its first number, so that one without any stays out of the legend. */
static bool collect_curves(const builder *self)
{
    panel *made = self->made;
    for (size_t i = 0; i < self->chosen->count; i++) {
        const sample *one = self->chosen->samples[i];
        const vertex point = {one->parameter[self->role->x],
                              is_drawable(one->value) ? one->value : NAN, one->error};
        series *owner = NULL;
        for (size_t s = made->count; s > 0 && owner == NULL; s--) {
            owner = same_series(self->role, made->series[s - 1].first, one) ? &made->series[s - 1]
                                                                            : NULL;
        }
        if (!is_drawable(point.x)) {
            continue;
        }
        widen(&made->x, point.x);
        if (owner == NULL && isnan(point.y)) {
            continue;
        }
        if (owner == NULL) {
            const label name = name_series(self, one);
            owner = append_series(made, (series){.first = one,
                                                 .name = enter_in_legend(self->picture, &name),
                                                 .threshold = threshold_of(one, self->role->x)});
        }
        if (owner->name == MAX_LEGEND) {
            return false;
        }
        append_vertex(owner, point);
    }
    for (size_t s = 0; s < made->count; s++) {
        qsort(made->series[s].vertices, made->series[s].count, sizeof(vertex), by_x);
    }
    return true;
}

static void collect_map(const builder *self)
{
    series cells = {.first = self->chosen->samples[0], .threshold = NAN}, boundary = cells;
    selection drawn = {0};
    for (size_t i = 0; i < self->chosen->count; i++) {
        const sample *one = self->chosen->samples[i];
        const vertex cell = {one->parameter[self->role->x], one->parameter[self->role->map_y],
                             one->value};
        if (!is_drawable(cell.x) || !is_drawable(cell.y)) {
            continue;
        }
        selection_add(&drawn, one);
        if (is_drawable(cell.z)) {
            append_vertex(&cells, cell);
        }
        const double threshold = threshold_of(one, self->role->x);
        if (!isnan(threshold) &&
            (boundary.count == 0 || boundary.vertices[boundary.count - 1].y != cell.y)) {
            append_vertex(&boundary, (vertex){threshold, cell.y, NAN});
        }
    }
    self->made->x.grid = selection_values(&drawn, self->role->x);
    self->made->y.grid = selection_values(&drawn, self->role->map_y);
    free(drawn.samples);
    if (cells.count > 0) {
        append_series(self->made, cells);
    }
    if (cells.count > 0 && boundary.count > 0) {
        qsort(boundary.vertices, boundary.count, sizeof(vertex), by_y);
        append_series(self->made, boundary);
    } else {
        free(boundary.vertices);
    }
}

static void measure(panel *self)
{
    const size_t measured = self->is_map && self->count > 0 ? 1 : self->count;
    for (size_t s = 0; s < measured; s++) {
        for (size_t i = 0; i < self->series[s].count; i++) {
            const vertex *point = &self->series[s].vertices[i];
            widen(&self->x, point->x);
            widen(&self->y, point->y + (self->is_map || isnan(point->z) ? 0 : point->z));
            widen(&self->z, point->z);
        }
    }
}

/* The first job of the panel that gives this option decides. */
static const char *first_given(const selection *chosen, option_id option)
{
    const char *text = NULL;
    for (size_t i = 0; i < chosen->count && text == NULL; i++) {
        text = chosen->samples[i]->source->asked->given->text[option];
    }
    return text;
}

static void name_axis(axis *self, const char *text, const char *symbol)
{
    if (text != NULL) {
        label_add_text(&self->name, text);
    } else {
        label_add_markup(&self->name, symbol);
    }
}

static void write_labels(const builder *self)
{
    panel *made = self->made;
    const roles *role = self->role;
    const char *result = self->mixes_results ? "share of all users" : SYMBOLS[made->result];
    name_axis(&made->x, first_given(self->chosen, OPTION_X_LABEL), SYMBOLS[role->x]);
    name_axis(&made->y, first_given(self->chosen, OPTION_Y_LABEL),
              made->is_map ? SYMBOLS[role->map_y] : result);
    name_axis(&made->z, NULL, result);
    label_add_text(&made->title, first_given(self->chosen, OPTION_TITLE));
    made->has_own_title = made->title.text[0] != '\0';
    for (disr_column column = DISR_COLUMN_THEORY; column <= DISR_COLUMN_LAMBDA; column++) {
        const bool is_shown = column != role->x && column != role->hidden;
        made->fixed[column] = is_shown ? selection_constant(self->chosen, NULL, column) : NAN;
        if (made->has_own_title && (role->facets & BIT(column))) {
            label_add_parameter(&made->title, column, made->fixed[column]);
        }
    }
    if (made->fixed[DISR_COLUMN_RHO] == 0 && !(role->facets & BIT(DISR_COLUMN_DELTA))) {
        made->fixed[DISR_COLUMN_DELTA] = NAN; /* it has no meaning where nobody is blocked */
    }
}

bool panel_add(figure *picture, const selection *chosen, const roles *role)
{
    const sample *first = chosen->samples[0];
    picture->panels = make_room(picture->panels, picture->count, sizeof *picture->panels);
    builder self = {picture, &picture->panels[picture->count++], chosen, role, false, false};
    const axis empty = {.low = NAN, .high = NAN, .least_positive = NAN};
    *self.made = (panel){.result = first->result,
                         .x = empty,
                         .y = empty,
                         .z = empty,
                         .is_map = role->map_y != DISR_COLUMN_NONE,
                         .shows_classes = role->map_y == DISR_COLUMN_K_B};
    for (size_t i = 1; i < chosen->count; i++) {
        const sample *one = chosen->samples[i];
        self.mixes_results |= one->result != first->result;
        self.mixes_models |= one->source != chosen->samples[i - 1]->source &&
                             !same_model(first->source->asked, one->source->asked);
    }
    self.made->x.scale = first->source->scales[AXIS_X];
    self.made->y.scale = first->source->scales[AXIS_Y];
    self.made->z.scale = first->source->scales[AXIS_COLOUR];
    write_labels(&self);
    if (self.made->is_map) {
        collect_map(&self);
    } else if (!collect_curves(&self)) {
        return false;
    }
    measure(self.made);
    return true;
}
