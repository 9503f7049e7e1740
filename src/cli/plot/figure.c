#include "plot/figure.h"

#include "base/memory.h"
#include "base/text.h"
#include "plot/panel.h"

#include <math.h>
#include <stdlib.h>

static const double HEADROOM = 1.05;
static const double SHARED_SCALE_RATIO = 2.5;

/* Values that span more than this factor would leave most of a map in one colour. */
static const double WIDE_SPAN = 20;

void axis_range(const axis *self, double *low, double *high)
{
    const double *bounds = self->scale.bounds;
    const bool is_logarithmic = self->scale.kind == SCALE_LOGARITHMIC;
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

static bool share_axes(const dataset *first, const dataset *second)
{
    const char *name = first->asked->given->text[OPTION_PANEL];
    return first == second ||
           (name != NULL && text_equal(name, second->asked->given->text[OPTION_PANEL]));
}

/* A simulated sample has no theory, and so belongs with each. */
static bool same_facet(const roles *role, const sample *first, const sample *second)
{
    bool same = first->tier == second->tier;
    for (disr_column column = DISR_COLUMN_THEORY; column <= DISR_COLUMN_LAMBDA && same; column++) {
        same = !(role->facets & BIT(column)) || isnan(second->parameter[column]) ||
               first->parameter[column] == second->parameter[column];
    }
    return same;
}

static outcome refuse_panels(const char *path)
{
    return REFUSE("%s would have more than %d panels; vary fewer parameters", path, MAX_PANELS);
}

/* Panels of one result are easier to compare on the same scale, unless that flattens some. */
static void share_scale(panel *panels, size_t count, double y_max)
{
    double highest = 0, lowest = INFINITY, least_colour = NAN, most_colour = NAN;
    for (size_t i = 0; i < count; i++) {
        highest = fmax(highest, panels[i].y.high);
        lowest = fmin(lowest, panels[i].y.high);
        least_colour = fmin(least_colour, panels[i].z.low);
        most_colour = fmax(most_colour, panels[i].z.high);
    }
    for (size_t i = 0; i < count; i++) {
        panels[i].z.low = least_colour;
        panels[i].z.high = most_colour;
        axis_scale *colours = &panels[i].z.scale;
        const double least = isnan(colours->bounds[0]) ? least_colour : colours->bounds[0];
        const double most = isnan(colours->bounds[1]) ? most_colour : colours->bounds[1];
        if (colours->kind == SCALE_AUTOMATIC && least > 0 && most > WIDE_SPAN * least &&
            panels[i].result != DISR_COLUMN_P_BLOCKED) {
            colours->kind = SCALE_LOGARITHMIC;
        }
        if (!panels[i].is_map) {
            const double top = highest <= SHARED_SCALE_RATIO * lowest ? highest : panels[i].y.high;
            panels[i].y.low = 0;
            panels[i].y.high = !isnan(y_max) ? y_max : top > 0 ? HEADROOM * top : 1;
        }
    }
}

/* Panels follow the order in which their values were given. */
static outcome add_tier(const char *path, const selection *all, const roles *role, unsigned tier,
                        figure *self)
{
    const sample *leaders[MAX_PANELS];
    size_t count = 0;
    for (size_t i = 0; i < all->count; i++) {
        bool is_new = all->samples[i]->tier == tier;
        for (size_t known = 0; known < count && is_new; known++) {
            is_new = !same_facet(role, leaders[known], all->samples[i]);
        }
        if (is_new && self->count + count == MAX_PANELS) {
            return refuse_panels(path);
        }
        if (is_new) {
            leaders[count++] = all->samples[i];
        }
    }
    bool fits = true;
    for (size_t facet = 0; facet < count && fits; facet++) {
        selection chosen = {0};
        for (size_t i = 0; i < all->count; i++) {
            if (same_facet(role, leaders[facet], all->samples[i])) {
                selection_add(&chosen, all->samples[i]);
            }
        }
        fits = panel_add(self, &chosen, role);
        free(chosen.samples);
    }
    return fits ? OUTCOME_DONE
                : REFUSE("%s would have more than %d curves in its legend; vary fewer parameters, "
                         "or use --plot-by",
                         path, MAX_LEGEND);
}

/* The jobs that share their axes with job `first`. */
static outcome add_group(const char *path, const dataset *const *parts, size_t first, size_t count,
                         figure *self)
{
    selection all = {0};
    unsigned tiers = 0;
    const disr_list *y_max = &parts[first]->y_max;
    for (size_t part = first; part < count; part++) {
        for (size_t i = 0; share_axes(parts[first], parts[part]) && i < parts[part]->count; i++) {
            const sample *one = &parts[part]->samples[i];
            selection_add(&all, one);
            tiers = one->tier < tiers ? tiers : one->tier + 1;
            y_max = y_max->count > 0 ? y_max : &parts[part]->y_max;
        }
    }
    const roles role = all.count > 0 ? selection_assign_roles(&all) : (roles){0};
    outcome result = OUTCOME_DONE;
    for (unsigned tier = 0; tier < tiers && result == OUTCOME_DONE; tier++) {
        const size_t start = self->count;
        result = add_tier(path, &all, &role, tier, self);
        if (result == OUTCOME_DONE && self->count > start) {
            share_scale(self->panels + start, self->count - start,
                        tier < y_max->count ? y_max->values[tier] : NAN);
        }
    }
    free(all.samples);
    return result;
}

/* What all panels have in common goes into the heading, and the rest into their titles. */
static void write_titles(figure *self)
{
    for (disr_column column = DISR_COLUMN_THEORY; column <= DISR_COLUMN_LAMBDA; column++) {
        const double value = self->panels[0].fixed[column];
        bool is_common = true, is_wanted = false;
        for (size_t i = 0; i < self->count; i++) {
            is_common = is_common && self->panels[i].fixed[column] == value;
            is_wanted = is_wanted || !self->panels[i].has_own_title;
        }
        if (is_common && is_wanted && !(column == DISR_COLUMN_RS && value == 0)) {
            label_add_parameter(self->count > 1 ? &self->heading : &self->panels[0].title, column,
                                value);
        }
        for (size_t i = 0; i < self->count && !is_common; i++) {
            if (!self->panels[i].has_own_title) {
                label_add_parameter(&self->panels[i].title, column, self->panels[i].fixed[column]);
            }
        }
    }
}

outcome figure_arrange(const char *path, const dataset *const *parts, size_t count, figure *self)
{
    *self = (figure){0};
    outcome result = OUTCOME_DONE;
    for (size_t part = 0; part < count && result == OUTCOME_DONE; part++) {
        size_t first = 0;
        while (!share_axes(parts[first], parts[part])) {
            first++;
        }
        if (parts[part]->overflowed) {
            result = REFUSE("%s would have more than the limit of %d points; ask for fewer", path,
                            MAX_SAMPLES);
        } else if (first == part) {
            result = add_group(path, parts, first, count, self);
        }
        self->columns = self->columns > 0 ? self->columns : parts[part]->panel_columns;
    }
    if (result != OUTCOME_DONE) {
        return result;
    }
    if (self->count == 0) {
        return REFUSE("%s would be empty, because there are no rows; leave the plot out", path);
    }
    if (self->columns == 0 || self->columns > self->count) {
        self->columns = self->count == 4 ? 2 : self->count < 3 ? self->count : 3;
    }
    write_titles(self);
    return OUTCOME_DONE;
}

void figure_free(figure *self)
{
    for (size_t i = 0; i < self->count; i++) {
        panel *one = &self->panels[i];
        for (size_t s = 0; s < one->count; s++) {
            free(one->series[s].vertices);
        }
        free(one->series);
        list_free(&one->x.grid);
        list_free(&one->y.grid);
    }
    free(self->panels);
    *self = (figure){0};
}
