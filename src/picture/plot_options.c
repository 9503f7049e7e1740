/* Reads the options of a plot. */
#include "picture/caption.h"
#include "picture/plot.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *const NAMES[PLOT_OPTIONS] = {
    [PLOT_X] = "plot-x",
    [PLOT_Y] = "plot-y",
    [PLOT_BY] = "plot-by",
    [PLOT_KIND] = "plot-kind",
    [PLOT_X_SCALE] = "x-scale",
    [PLOT_Y_SCALE] = "y-scale",
    [PLOT_COLOUR_SCALE] = "color-scale",
    [PLOT_X_RANGE] = "x-range",
    [PLOT_Y_RANGE] = "y-range",
    [PLOT_COLOUR_RANGE] = "color-range",
    [PLOT_Y_MAX] = "y-max",
    [PLOT_PANEL_COLUMNS] = "panel-columns",
    [PLOT_PANEL] = "panel",
    [PLOT_TITLE] = "title",
    [PLOT_LABEL] = "label",
    [PLOT_X_LABEL] = "x-label",
    [PLOT_Y_LABEL] = "y-label",
    [PLOT_RATE] = "rate",
    [PLOT_ONE_PANEL] = "one-panel",
    [PLOT_MODEL] = "model",
    [PLOT_JOB] = "job",
    [PLOT_SCORE] = "score",
};

/* Cuts the next field off *rest, in place and trimmed. *rest is NULL after the last one. */
static char *next_field(char **rest, char separator)
{
    char *field = *rest + strspn(*rest, " \t"), *end = strchr(field, separator);
    *rest = end != NULL ? end + 1 : NULL;
    end = end != NULL ? end : field + strlen(field);
    while (end > field && strchr(" \t", end[-1]) != NULL) {
        end--;
    }
    *end = '\0';
    return field;
}

static bool can_serve(disr_column column, disr_plot_option option)
{
    const disr_cell_kind kind = disr_column_describe(column)->kind;
    return option == PLOT_BY ? disr_column_is_input(column)
                             : kind == DISR_CELL_PARAMETER || kind == DISR_CELL_COMPUTED ||
                                   kind == DISR_CELL_WHOLE;
}

static bool is_usual(disr_column column, disr_plot_option option)
{
    const disr_column_summary *entry = disr_column_describe(column);
    return option == PLOT_Y ? entry->role == DISR_ROLE_RESULT && entry->symbol != NULL
                            : disr_column_is_input(column);
}

static disr_status find_column(const disr_plot *self, disr_plot_option option, const char *name,
                               disr_column *found, disr_error *error)
{
    disr_caption choices = {""};
    for (disr_column column = DISR_COLUMN_NONE + 1; column < DISR_COLUMN_COUNT; column++) {
        if (!self->has[column] || !can_serve(column, option)) {
            continue;
        }
        if (strcasecmp(name, disr_column_describe(column)->name) == 0) {
            *found = column;
            return DISR_OK;
        }
        if (is_usual(column, option)) {
            disr_caption_add(&choices, disr_column_describe(column)->name);
        }
    }
    return DISR_BAD_INPUT(error, "'%s' cannot be used here; give one of %s", name, choices.text);
}

static disr_status read_results(disr_plot *self, char *names, disr_error *error)
{
    disr_column results[DISR_COLUMN_COUNT] = {DISR_COLUMN_NONE};
    while (names != NULL) {
        disr_column column = DISR_COLUMN_NONE, *place = results;
        DISR_TRY(find_column(self, PLOT_Y, next_field(&names, ','), &column, error));
        while (*place != DISR_COLUMN_NONE && *place != column) {
            place++;
        }
        *place = column;
    }
    memcpy(self->results, results, sizeof results);
    return DISR_OK;
}

static disr_status read_range(char *rest, double ends[2], disr_error *error)
{
    double read[2] = {NAN, NAN};
    int count = 0;
    for (; count < 2 && rest != NULL; count++) {
        const char *end = next_field(&rest, ':');
        DISR_TRY(*end != '\0' ? disr_parse_number(end, &read[count], error) : DISR_OK);
    }
    if (count < 2 || rest != NULL || read[0] >= read[1] || isinf(read[0]) || isinf(read[1])) {
        return DISR_BAD_INPUT(error,
                              "write LOW:HIGH with finite, rising numbers; either may be left out");
    }
    memcpy(ends, read, sizeof read);
    return DISR_OK;
}

static disr_status read_tops(disr_plot *self, const char *text, disr_error *error)
{
    disr_list_free(&self->y_max);
    DISR_TRY(disr_parse_list(text, &self->y_max, error));
    for (size_t i = 0; i < self->y_max.count; i++) {
        if (self->y_max.values[i] <= 0 || isinf(self->y_max.values[i])) {
            disr_list_free(&self->y_max);
            return DISR_BAD_INPUT(error, "the y axis starts at 0; give a finite number above that");
        }
    }
    return DISR_OK;
}

/* It may change `text`. */
static disr_status read_option(disr_plot *self, disr_plot_option option, char *text,
                               disr_error *error)
{
    unsigned choice = 0;
    uint64_t whole = 0;
    switch (option) {
    case PLOT_X:
        return find_column(self, option, text, &self->x, error);
    case PLOT_Y:
        return read_results(self, text, error);
    case PLOT_BY:
        return find_column(self, option, text, &self->summary.by, error);
    case PLOT_KIND:
        DISR_TRY(disr_parse_choice(text, "auto|lines|map", &choice, error));
        self->kind = (disr_plot_kind)choice;
        return DISR_OK;
    case PLOT_X_SCALE:
    case PLOT_Y_SCALE:
    case PLOT_COLOUR_SCALE:
        DISR_TRY(disr_parse_choice(text, "auto|linear|log", &choice, error));
        self->scales[option - PLOT_X_SCALE] = (disr_scale)choice;
        return DISR_OK;
    case PLOT_X_RANGE:
    case PLOT_Y_RANGE:
    case PLOT_COLOUR_RANGE:
        return read_range(text, self->bounds[option - PLOT_X_RANGE], error);
    case PLOT_Y_MAX:
        return read_tops(self, text, error);
    case PLOT_PANEL_COLUMNS:
        DISR_TRY(disr_parse_whole(text, 1, DISR_MAX_PANELS, &whole, error));
        self->panel_columns = (size_t)whole;
        return DISR_OK;
    case PLOT_SCORE:
        return disr_labels_add(&self->scores, text, &(uint32_t){0}, error);
    case PLOT_RATE:
        return disr_parse_choice(text, "lambda", &choice, error);
    case PLOT_ONE_PANEL:
        return disr_parse_choice(text, "yes", &choice, error);
    default:
        return DISR_OK;
    }
}

static disr_status check_together(const disr_plot *self, disr_error *error)
{
    if (self->x != DISR_COLUMN_NONE && self->x == self->summary.by) {
        return DISR_BAD_INPUT(error, "that parameter is on the x axis; give another");
    }
    for (size_t axis = 0; axis < 3; axis++) {
        if (self->scales[axis] == DISR_SCALE_LOGARITHMIC &&
            (self->bounds[axis][0] <= 0 || self->bounds[axis][1] <= 0)) {
            return DISR_BAD_INPUT(error, "a logarithmic scale needs a range above 0");
        }
    }
    return DISR_OK;
}

disr_status disr_plot_set(disr_plot *plot, const char *name, const char *text, disr_error *error)
{
    disr_plot_option option = 0;
    while (option < PLOT_OPTIONS && strcmp(NAMES[option], name) != 0) {
        option++;
    }
    if (option == PLOT_OPTIONS) {
        return DISR_BAD_INPUT(error, "a plot has no option '%s'; docs/scenarios.md lists them",
                              name);
    }
    const size_t size = strlen(text) + 1;
    char *copy = malloc(size);
    DISR_CHECK_MEMORY(copy, error);
    const disr_status status = read_option(plot, option, memcpy(copy, text, size), error);
    if (status != DISR_OK) {
        free(copy);
        return status;
    }
    free(plot->text[option]);
    plot->text[option] = copy;
    return check_together(plot, error);
}
