/* Turns the samples of one panel into series, axes and a title. */
#include "picture/panel.h"

#include "base/memory.h"
#include "picture/caption.h"
#include "study/results.h"
#include "theory/model.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_SERIES =
        1000 /* so many cannot fit into the legend, and are refused before they are named */
};

typedef struct {
    disr_draft *draft;
    disr_panel *made;
    disr_panel_draft *notes;
    const disr_selection *chosen;
    const disr_plot_roles *role;
    bool mixes_results;
} builder;

static bool tells_series_apart(const disr_plot_roles *role, disr_column key)
{
    return key != role->x && key != role->hidden &&
           disr_column_describe(key)->role != DISR_ROLE_POSITION;
}

static bool look_alike(const disr_plot_roles *role, const disr_sample *first,
                       const disr_sample *second)
{
    bool same = first->result == second->result && first->origin == second->origin;
    for (const disr_column *key = first->source->keys; *key != DISR_COLUMN_NONE && same; key++) {
        const double one = disr_sample_key(first, *key), other = disr_sample_key(second, *key);
        same = one == other || (isnan(one) && isnan(other)) || !tells_series_apart(role, *key);
    }
    return same;
}

/* Whether its plots differ in ways that no column shows. */
static bool mixes_models(const builder *self)
{
    for (size_t s = 0; s < self->made->count; s++) {
        const disr_sample *one = &self->notes->series[s].first;
        for (size_t before = 0; before < s; before++) {
            const disr_sample *other = &self->notes->series[before].first;
            const char *models[] = {one->source->text[PLOT_MODEL], other->source->text[PLOT_MODEL]};
            if (look_alike(self->role, one, other) ||
                (models[0] != NULL && models[1] != NULL && strcmp(models[0], models[1]) != 0)) {
                return true;
            }
        }
    }
    return false;
}

/* The theory is left out, because the kind of line shows it. */
static disr_caption name_series(const builder *self, const disr_sample *first, bool names_job)
{
    const disr_plot *plot = first->source;
    const char *label = plot->text[PLOT_LABEL];
    disr_caption name = {""};
    disr_caption_add_text(&name, label == NULL && names_job ? plot->text[PLOT_JOB] : label);
    if (self->mixes_results) {
        disr_caption_add_column(&name, first->result);
    }
    /* A label stands for whatever sets its job apart from the others. */
    for (const disr_column *key = plot->keys; *key != DISR_COLUMN_NONE; key++) {
        if (*key != DISR_COLUMN_THEORY && tells_series_apart(self->role, *key) &&
            isnan(disr_selection_constant(self->chosen, label != NULL ? plot : NULL, *key))) {
            disr_caption_add_value(&name, &self->draft->scores, *key, disr_sample_key(first, *key));
        }
    }
    return name;
}

static disr_status refuse_legend(disr_error *error)
{
    return DISR_BAD_INPUT(error,
                          "there would be more than %d curves in its legend; vary fewer "
                          "parameters, or use ⟦--plot-by⟧ or ⟦--plot-kind map⟧",
                          DISR_MAX_NAMES);
}

static disr_status enter_in_legend(const builder *self)
{
    disr_figure *figure = self->draft->figure;
    const bool names_jobs = mixes_models(self);
    for (size_t s = 0; s < self->made->count; s++) {
        disr_series_draft *one = &self->notes->series[s];
        disr_caption *name = &self->made->series[s].name;
        *name = name_series(self, &one->first, names_jobs);
        one->name = name->text[0] != '\0' ? 0 : DISR_UNNAMED;
        while (one->name < figure->named &&
               strcmp(figure->legend[one->name].name.text, name->text) != 0) {
            one->name++;
        }
        if (one->name == figure->named && name->text[0] != '\0') {
            if (figure->named == DISR_MAX_NAMES) {
                return refuse_legend(self->draft->error);
            }
            figure->legend[figure->named++].name = *name;
        }
        disr_caption_add_value(name, NULL, DISR_COLUMN_THEORY, one->first.theory);
        if (one->first.origin != DISR_ORIGIN_THEORY && !disr_plot_is_of_fit(one->first.source)) {
            disr_caption_add(name, "simulation");
        }
    }
    return DISR_OK;
}

static double threshold_of(const disr_sample *one, disr_column x)
{
    const double unit = disr_stopping(disr_sample_key(one, DISR_COLUMN_GAMMA),
                                      disr_sample_key(one, DISR_COLUMN_FORGET));
    const double scale = x == DISR_COLUMN_BETA ? 1 : x == DISR_COLUMN_LAMBDA ? unit : (double)NAN;
    return isfinite(disr_sample_threshold(one)) ? disr_sample_threshold(one) * scale : (double)NAN;
}

static disr_status append_series(const builder *self, const disr_sample *first)
{
    disr_panel *made = self->made;
    disr_panel_draft *notes = self->notes;
    if (made->count == MAX_SERIES) {
        return refuse_legend(self->draft->error);
    }
    disr_series_draft *drafts =
        disr_reserve(notes->series, &notes->capacity[0], made->count + 1, sizeof *drafts);
    notes->series = drafts != NULL ? drafts : notes->series;
    disr_series *series =
        disr_reserve(made->series, &notes->capacity[1], made->count + 1, sizeof *series);
    made->series = series != NULL ? series : made->series;
    DISR_CHECK_MEMORY(drafts && series, self->draft->error);
    drafts[made->count] = (disr_series_draft){*first, DISR_UNNAMED, 0};
    series[made->count++] =
        (disr_series){.origin = first->origin,
                      .threshold = made->is_map ? (double)NAN : threshold_of(first, self->role->x)};
    return DISR_OK;
}

static void widen(disr_axis *self, double value)
{
    self->low = fmin(self->low, value);
    self->high = fmax(self->high, value);
    self->least_positive = value > 0 ? fmin(self->least_positive, value) : self->least_positive;
}

static disr_status append_vertex(const builder *self, size_t index, disr_vertex added)
{
    disr_panel *made = self->made;
    disr_series *series = &made->series[index];
    DISR_TRY(DISR_RESERVE(series->vertices, self->notes->series[index].capacity, series->count + 1,
                          self->draft->error));
    series->vertices[series->count++] = added;
    widen(&made->y,
          added.y + (series->origin == DISR_ORIGIN_THEORY || made->is_map || isnan(added.z)
                         ? 0
                         : added.z));
    widen(&made->z, added.z);
    return DISR_OK;
}

static bool is_drawable(const builder *self, double value)
{
    self->draft->omits_infinity |= isinf(value) != 0;
    return isfinite(value);
}

/* The latest series is the most likely. Returns their number if it is in none. */
static size_t find_series(const builder *self, const disr_sample *one)
{
    for (size_t s = self->made->count; s-- > 0;) {
        const disr_sample *first = &self->notes->series[s].first;
        if (first->source == one->source && look_alike(self->role, first, one)) {
            return s;
        }
    }
    return self->made->count;
}

static bool shows_degrees(const builder *self)
{
    return self->role->x == DISR_COLUMN_K_A && !self->made->is_map &&
           disr_plot_is_of_classes(self->chosen->samples->source);
}

static disr_vertex vertex_of(const builder *self, const disr_sample *one)
{
    const double y = is_drawable(self, one->value) ? one->value : (double)NAN;
    if (shows_degrees(self)) {
        const double degree =
            disr_sample_key(one, DISR_COLUMN_K_A) + fmax(0, disr_sample_key(one, DISR_COLUMN_K_B));
        return (disr_vertex){degree, y, fmax(DBL_MIN, disr_sample_key(one, DISR_COLUMN_P))};
    }
    return (disr_vertex){self->role->x == DISR_COLUMN_USER ? -one->value
                                                           : disr_sample_key(one, self->role->x),
                         y, one->error};
}

static disr_status order_vertices(const builder *self, size_t index)
{
    disr_series *series = &self->made->series[index];
    if (shows_degrees(self)) {
        return disr_average_vertices(series, self->draft->error);
    }
    if (series->origin == DISR_ORIGIN_THEORY &&
        !self->notes->series[index].first.source->has_plot_only) {
        return disr_join_vertices(series, self->draft->error);
    }
    disr_sort_vertices(series);
    return DISR_OK;
}

/* The paper's theory has no Δ, but its threshold belongs beside the peak of the others'. */
static disr_status add_bare_thresholds(const builder *self)
{
    for (size_t i = 0; i < self->chosen->count; i++) {
        const disr_sample *one = &self->chosen->samples[i];
        const double threshold = threshold_of(one, self->role->x);
        if (one->result == DISR_COLUMN_VARIABILITY && one->theory == DISR_THEORY_EBCM &&
            threshold >= self->made->x.low && threshold <= self->made->x.high &&
            find_series(self, one) == self->made->count) {
            DISR_TRY(append_series(self, one));
        }
    }
    return DISR_OK;
}

/* A series starts at its first number, so that one without any stays out of the legend. Users
 * stand in the order of their falling values. */
static disr_status collect_curves(const builder *self)
{
    disr_panel *made = self->made;
    const bool ranks_users = self->role->x == DISR_COLUMN_USER;
    for (size_t i = 0; i < self->chosen->count; i++) {
        const disr_sample *one = &self->chosen->samples[i];
        const disr_vertex point = vertex_of(self, one);
        if (!is_drawable(self, point.x)) {
            continue;
        }
        widen(&made->x, ranks_users ? 1 : point.x);
        const size_t owner = find_series(self, one);
        if (owner < made->count || !isnan(point.y)) {
            DISR_TRY(owner == made->count ? append_series(self, one) : DISR_OK);
            DISR_TRY(append_vertex(self, owner, point));
        }
    }
    for (size_t s = 0; s < made->count; s++) {
        disr_series *one = &made->series[s];
        DISR_TRY(order_vertices(self, s));
        for (size_t i = 0; i < one->count && ranks_users; i++) {
            one->vertices[i].x = (double)(i + 1);
            widen(&made->x, one->vertices[i].x);
        }
    }
    DISR_TRY(made->count > 0 ? add_bare_thresholds(self) : DISR_OK);
    return enter_in_legend(self);
}

static disr_status collect_map(const builder *self, const disr_selection *theory)
{
    disr_panel *made = self->made;
    disr_error *error = self->draft->error;
    for (size_t i = 0; i < self->chosen->count; i++) {
        const disr_sample *one = &self->chosen->samples[i];
        const disr_vertex cell = {disr_sample_key(one, self->role->x),
                                  disr_sample_key(one, self->role->map_y), one->value};
        if (!is_drawable(self, cell.x) || !is_drawable(self, cell.y)) {
            continue;
        }
        widen(&made->x, cell.x);
        widen(&made->y, cell.y);
        if (is_drawable(self, cell.z)) {
            DISR_TRY(made->count == 0 ? append_series(self, one) : DISR_OK);
            DISR_TRY(append_vertex(self, 0, cell));
        }
    }
    DISR_TRY(disr_selection_grid(self->chosen, self->role->x, &made->x.grid, error));
    DISR_TRY(disr_selection_grid(self->chosen, self->role->map_y, &made->y.grid, error));
    if (made->count == 0 || made->shows_classes || theory->count == 0) {
        return DISR_OK;
    }
    DISR_TRY(append_series(self, theory->samples));
    DISR_TRY(disr_trace_boundary(theory, self->role, &made->series[1], error));
    made->count -= made->series[1].count == 0;
    return DISR_OK;
}

/* The first plot of the panel that gives this option decides. */
static const char *first_given(const disr_selection *chosen, disr_plot_option option)
{
    const char *text = NULL;
    for (size_t i = 0; i < chosen->count && text == NULL; i++) {
        text = chosen->samples[i].source->text[option];
    }
    return text;
}

/* An axis with several results names them all, unless they are the states of a time course. */
static disr_caption name_results(const builder *self)
{
    disr_caption name = {""};
    const disr_sample *first = self->chosen->samples;
    if ((self->mixes_results || first->result == DISR_COLUMN_PREDICTED) &&
        self->role->x == DISR_COLUMN_T) {
        disr_caption_add(&name,
                         disr_plot_is_of_fit(first->source) ? "new users" : "share of all users");
        return name;
    }
    bool is_named[DISR_COLUMN_COUNT] = {false};
    for (size_t i = 0; i < self->chosen->count; i++) {
        const disr_column result = self->chosen->samples[i].result;
        if (!is_named[result]) {
            disr_caption_add_column(&name, result);
            is_named[result] = true;
        }
    }
    return name;
}

static void name_axis(disr_axis *self, const char *text, disr_column column, disr_caption otherwise)
{
    if (text != NULL) {
        disr_caption_add_text(&self->name, text);
    } else if (column != DISR_COLUMN_NONE) {
        disr_caption_add_column(&self->name, column);
    } else {
        self->name = otherwise;
    }
}

static bool shows_misfit(const disr_selection *chosen)
{
    bool found = false;
    for (size_t i = 0; i < chosen->count && !found; i++) {
        const disr_plot *plot = chosen->samples[i].source; /* rows only for it may have no status */
        const double status = fmax(disr_plot_cell(plot, plot->rows, DISR_COLUMN_STATUS),
                                   disr_sample_key(&chosen->samples[i], DISR_COLUMN_STATUS));
        found = status > 0 && (unsigned)status & DISR_STATUS_MISFIT;
    }
    return found;
}

static void write_captions(const builder *self)
{
    disr_panel *made = self->made;
    const disr_plot_roles *role = self->role;
    double *fixed = self->notes->fixed;
    made->z.name = name_results(self);
    name_axis(&made->x, first_given(self->chosen, PLOT_X_LABEL),
              shows_degrees(self) ? DISR_COLUMN_NONE : role->x, (disr_caption){"k_A + k_B"});
    name_axis(&made->y, first_given(self->chosen, PLOT_Y_LABEL), role->map_y, made->z.name);
    disr_caption_add_text(&made->title, first_given(self->chosen, PLOT_TITLE));
    self->notes->has_own_title = made->title.text[0] != '\0';
    if (made->is_map && self->chosen->samples[0].origin != DISR_ORIGIN_THEORY) {
        disr_caption_add(&made->title, "simulation");
    }
    if (shows_misfit(self->chosen)) {
        disr_caption_add(&made->title, "the model does not fit");
    }
    for (const disr_column *key = self->chosen->samples[0].source->keys; disr_column_is_input(*key);
         key++) {
        const bool is_shown = *key != role->x && *key != role->hidden;
        fixed[*key] = is_shown ? disr_selection_constant(self->chosen, NULL, *key) : (double)NAN;
        if (self->notes->has_own_title && role->facets[*key]) {
            disr_caption_add_value(&made->title, &self->draft->scores, *key, fixed[*key]);
        }
    }
    if (fixed[DISR_COLUMN_RHO] == 0 && !role->facets[DISR_COLUMN_DELTA]) {
        fixed[DISR_COLUMN_DELTA] = NAN; /* it has no meaning where nobody is blocked */
    }
}

static disr_axis empty_axis(const disr_plot *plot, size_t which)
{
    return (disr_axis){.low = NAN,
                       .high = NAN,
                       .least_positive = NAN,
                       .bounds = {plot->bounds[which][0], plot->bounds[which][1]},
                       .scale = plot->scales[which]};
}

disr_status disr_panel_add(disr_draft *draft, const disr_selection *chosen,
                           const disr_selection *theory, const disr_plot_roles *roles)
{
    const disr_sample *first = &chosen->samples[0];
    const size_t number = draft->figure->count++;
    builder self = {draft, &draft->figure->panels[number], &draft->panels[number], chosen, roles,
                    false};
    *self.made = (disr_panel){.result = first->result,
                              .x = empty_axis(first->source, 0),
                              .y = empty_axis(first->source, 1),
                              .z = empty_axis(first->source, 2),
                              .is_map = roles->map_y != DISR_COLUMN_NONE,
                              .shows_classes = roles->map_y == DISR_COLUMN_K_B};
    for (size_t i = 1; i < chosen->count; i++) {
        self.mixes_results |= chosen->samples[i].result != first->result;
    }
    write_captions(&self);
    return self.made->is_map ? collect_map(&self, theory) : collect_curves(&self);
}
