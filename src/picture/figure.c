/* Shares out the plots' samples among panels, and settles their scales and titles. */
#include "base/memory.h"
#include "picture/caption.h"
#include "picture/panel.h"

#include <stdlib.h>
#include <string.h>

static const double HEADROOM = 1.05;
static const double SHARED_SCALE_RATIO = 2.5;

/* Values that span more than this factor would leave most of a map in one colour. */
static const double WIDE_SPAN = 20;

static const double WIDE_DEGREES = 150; /* beyond this, degrees go on logarithmic axes */
static const double FAINTEST_P = 1e-10; /* relative to the largest; rarer classes look alike */

static bool share_axes(const disr_plot *first, const disr_plot *second)
{
    const char *name = first->text[PLOT_PANEL], *other = second->text[PLOT_PANEL];
    return first == second || (name != NULL && other != NULL && strcmp(name, other) == 0);
}

static bool same_facet(const disr_plot_roles *role, const disr_sample *first,
                       const disr_sample *second)
{
    /* Simulated points go with each theory's lines, but make a map of their own. */
    bool same = first->tier == second->tier &&
                (role->map_y == DISR_COLUMN_NONE || first->origin == second->origin);
    for (const disr_column *key = first->source->keys; *key != DISR_COLUMN_NONE && same; key++) {
        same = !role->facets[*key] || isnan(disr_sample_key(second, *key)) ||
               disr_sample_key(first, *key) == disr_sample_key(second, *key);
    }
    return same;
}

static void scale_map(disr_panel *self, double least, double most)
{
    disr_axis *z = &self->z;
    const bool is_free = z->scale == DISR_SCALE_AUTOMATIC;
    z->low = least;
    z->high = most;
    if (self->result == DISR_COLUMN_P_BLOCKED || most == 0) {
        z->low = 0;
        z->high = 1;
    } else if (self->shows_classes && self->result != DISR_COLUMN_P && is_free) {
        z->low = 0; /* a chance of nearly 0 is common, and would fill a logarithmic scale */
    } else if (self->result == DISR_COLUMN_P && is_free &&
               isnan(fmax(z->bounds[0], z->bounds[1]))) {
        z->low = fmin(fmax(least, FAINTEST_P * most), most / 10);
        z->scale = DISR_SCALE_LOGARITHMIC;
    } else if (is_free) {
        const double low = isnan(z->bounds[0]) ? least : z->bounds[0];
        const double high = isnan(z->bounds[1]) ? most : z->bounds[1];
        z->scale = low > 0 && high > WIDE_SPAN * low ? DISR_SCALE_LOGARITHMIC : z->scale;
    }
    if (self->shows_classes && self->x.scale == DISR_SCALE_AUTOMATIC &&
        self->y.scale == DISR_SCALE_AUTOMATIC && fmax(self->x.high, self->y.high) > WIDE_DEGREES) {
        self->x.scale = self->y.scale = DISR_SCALE_DEGREES;
    }
}

/* Panels of one result are easier to compare on the same scale, unless that flattens some. */
static void share_scale(disr_panel *panels, size_t count, double y_max)
{
    double highest = 0, lowest = INFINITY, least_colour = NAN, most_colour = NAN;
    for (size_t i = 0; i < count; i++) {
        highest = fmax(highest, panels[i].y.high);
        lowest = fmin(lowest, panels[i].y.high);
        least_colour = fmin(least_colour, panels[i].z.low);
        most_colour = fmax(most_colour, panels[i].z.high);
    }
    for (size_t i = 0; i < count; i++) {
        disr_axis *y = &panels[i].y;
        if (panels[i].is_map) {
            scale_map(&panels[i], least_colour, most_colour);
        } else {
            const double top = highest <= SHARED_SCALE_RATIO * lowest ? highest : y->high;
            y->low = y->scale == DISR_SCALE_LOGARITHMIC ? y->low : fmin(0, HEADROOM * y->low);
            y->high = !isnan(y_max) ? y_max : top > 0 ? HEADROOM * top : 1;
        }
    }
}

/* `chosen` has room for all. */
static void select_facet(const disr_selection *all, const disr_plot_roles *role,
                         const disr_sample *leader, disr_selection *chosen)
{
    chosen->count = 0;
    for (size_t i = 0; i < all->count; i++) {
        if (same_facet(role, leader, &all->samples[i])) {
            chosen->samples[chosen->count++] = all->samples[i];
        }
    }
}

static disr_status add_facet(disr_draft *draft, const disr_selection *all,
                             const disr_plot_roles *role, const disr_sample *leader)
{
    const bool is_simulated_map =
        role->map_y != DISR_COLUMN_NONE && leader->origin != DISR_ORIGIN_THEORY;
    disr_sample *room = disr_allocate((is_simulated_map ? 2 : 1) * all->count, sizeof *room);
    DISR_CHECK_MEMORY(room, draft->error);
    disr_selection chosen = {0, room};
    select_facet(all, role, leader, &chosen);
    disr_selection theory = chosen;
    if (is_simulated_map) {
        /* Its boundary is that of the last theory, which knows most. */
        disr_sample twin = *leader;
        twin.origin = DISR_ORIGIN_THEORY;
        for (size_t i = 0; i < all->count; i++) {
            twin.theory = fmax(twin.theory, all->samples[i].theory);
        }
        theory.samples = room + all->count;
        select_facet(all, role, &twin, &theory);
    }
    const disr_status status = disr_panel_add(draft, &chosen, &theory, role);
    free(room);
    return status;
}

/* Panels follow the order in which their values were given. */
static disr_status add_tier(disr_draft *draft, const disr_selection *all,
                            const disr_plot_roles *role, unsigned tier, double y_max)
{
    const size_t start = draft->figure->count;
    const disr_sample *leaders[DISR_MAX_PANELS];
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++) {
        bool is_new = all->samples[i].tier == tier;
        for (size_t known = 0; known < count && is_new; known++) {
            is_new = !same_facet(role, leaders[known], &all->samples[i]);
        }
        if (is_new && start + count == DISR_MAX_PANELS) {
            return DISR_BAD_INPUT(draft->error,
                                  "there would be more than %d panels; vary fewer parameters",
                                  DISR_MAX_PANELS);
        }
        if (is_new) {
            leaders[count++] = &all->samples[i];
        }
    }
    for (size_t facet = 0; facet < count; facet++) {
        DISR_TRY(add_facet(draft, all, role, leaders[facet]));
    }
    share_scale(draft->figure->panels + start, count, y_max);
    return DISR_OK;
}

static disr_status check_plot(const disr_plot *plot, const disr_plot *leader, disr_error *error)
{
    if (plot->results[0] == DISR_COLUMN_NONE) {
        return DISR_BAD_INPUT(error, "no column is a result with a usual picture; name one, and "
                                     "for describe, give ⟦--classes⟧");
    }
    if (plot->overflowed) {
        return DISR_BAD_INPUT(error, "a plot holds up to %d points; ask for fewer",
                              DISR_MAX_PLOTTED_ROWS);
    }
    return plot->along == leader->along || plot->count == 0 || leader->count == 0
               ? DISR_OK
               : DISR_BAD_INPUT(error, "these results have no x axis in common; draw them apart");
}

/* The plots that share their axes with the first. A theory comes before the others. */
static disr_status add_group(disr_draft *draft, size_t count, const disr_plot *const *plots,
                             disr_selection *all)
{
    size_t lead = 0, capacity = 0;
    for (size_t i = count; i-- > 0;) {
        lead = share_axes(plots[0], plots[i]) && plots[i]->origin == DISR_ORIGIN_THEORY ? i : lead;
    }
    const disr_list *y_max = &plots[lead]->y_max;
    for (size_t turn = 0; turn < count; turn++) {
        const disr_plot *plot = plots[turn == 0 ? lead : turn <= lead ? turn - 1 : turn];
        if (share_axes(plots[0], plot)) {
            DISR_TRY(check_plot(plot, plots[lead], draft->error));
            DISR_TRY(disr_selection_add(all, &capacity, plot, plots[lead], &draft->scores,
                                        draft->error));
            y_max = y_max->count > 0 ? y_max : &plot->y_max;
        }
    }
    unsigned tiers = 0;
    for (size_t i = 0; i < all->count; i++) {
        tiers = all->samples[i].tier < tiers ? tiers : all->samples[i].tier + 1;
    }
    disr_plot_roles roles;
    DISR_TRY(tiers > 0 ? disr_assign_roles(all, &roles, draft->error) : DISR_OK);
    for (unsigned tier = 0; tier < tiers; tier++) {
        DISR_TRY(add_tier(draft, all, &roles, tier,
                          tier < y_max->count ? y_max->values[tier] : (double)NAN));
    }
    return DISR_OK;
}

/* What all panels have in common goes into the heading, and the rest into their titles. */
static void write_titles(const disr_draft *draft, const disr_column *keys)
{
    disr_figure *figure = draft->figure;
    for (const disr_column *key = keys; disr_column_is_input(*key); key++) {
        const double value = draft->panels[0].fixed[*key];
        bool is_common = true, is_wanted = false;
        for (size_t i = 0; i < figure->count; i++) {
            is_common = is_common && draft->panels[i].fixed[*key] == value;
            is_wanted = is_wanted || !draft->panels[i].has_own_title;
        }
        if (is_common && is_wanted && !(*key == DISR_COLUMN_RS && value == 0)) {
            disr_caption_add_value(figure->count > 1 ? &figure->heading : &figure->panels[0].title,
                                   &draft->scores, *key, value);
        }
        for (size_t i = 0; i < figure->count && !is_common; i++) {
            if (!draft->panels[i].has_own_title) {
                disr_caption_add_value(&figure->panels[i].title, &draft->scores, *key,
                                       draft->panels[i].fixed[*key]);
            }
        }
    }
}

static disr_status arrange(disr_draft *draft, size_t count, const disr_plot *const *plots)
{
    disr_figure *figure = draft->figure;
    figure->panels = disr_allocate(DISR_MAX_PANELS, sizeof *figure->panels);
    figure->legend = disr_allocate(DISR_MAX_LEGEND, sizeof *figure->legend);
    DISR_CHECK_MEMORY(figure->panels && figure->legend, draft->error);
    for (size_t i = 0; i < count; i++) {
        size_t first = 0;
        while (!share_axes(plots[first], plots[i])) {
            first++;
        }
        disr_selection all = {0};
        const disr_status status =
            first == i ? add_group(draft, count - i, plots + i, &all) : DISR_OK;
        free(all.samples);
        DISR_TRY(status);
        figure->columns = figure->columns > 0 ? figure->columns : plots[i]->panel_columns;
    }
    if (figure->count == 0) {
        return DISR_BAD_INPUT(draft->error,
                              "it would be empty, because there are no rows; leave the plot out");
    }
    if (figure->columns == 0 || figure->columns > figure->count) {
        figure->columns = figure->count == 4 ? 2 : figure->count < 3 ? figure->count : 3;
    }
    write_titles(draft, plots[0]->keys);
    disr_choose_styles(draft);
    return DISR_OK;
}

disr_status disr_figure_arrange(size_t count, const disr_plot *const *plots,
                                disr_note_function note, void *note_context, disr_figure **figure,
                                disr_error *error)
{
    disr_draft draft = {.figure = disr_allocate(1, sizeof **figure), .error = error};
    const disr_status status =
        draft.figure != NULL ? arrange(&draft, count, plots) : DISR_NO_MEMORY(error);
    for (size_t i = 0; i < DISR_MAX_PANELS; i++) {
        free(draft.panels[i].series);
    }
    disr_labels_release(&draft.scores);
    if (status != DISR_OK) {
        disr_figure_free(draft.figure);
    } else if (draft.omits_infinity) {
        disr_report(DISR_MESSAGE_NOTE, note, note_context, "the plot leaves out infinite values");
    }
    *figure = status == DISR_OK ? draft.figure : NULL;
    return status;
}

void disr_figure_free(disr_figure *figure)
{
    if (figure == NULL) {
        return;
    }
    for (size_t i = 0; i < figure->count; i++) {
        disr_panel *one = &figure->panels[i];
        for (size_t s = 0; s < one->count; s++) {
            free(one->series[s].vertices);
        }
        free(one->series);
        disr_list_free(&one->x.grid);
        disr_list_free(&one->y.grid);
    }
    free(figure->panels);
    free(figure->legend);
    free(figure);
}
