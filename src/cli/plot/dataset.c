#include "plot/dataset.h"

#include "base/memory.h"
#include "base/text.h"
#include "plot/device.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool can_serve(column_id column, option_id option)
{
    if (option == OPTION_PLOT_Y) {
        return column >= COLUMN_FIRST_RESULT && COLUMNS[column].symbol != NULL;
    }
    return column <= COLUMN_LAMBDA && (COLUMNS[column].words == NULL || option == OPTION_PLOT_BY);
}

static outcome find_column(const settings *given, option_id option, const char *name,
                           const column_id *columns, column_id *found)
{
    char choices[256] = "";
    for (; name != NULL && *columns != COLUMN_NONE; columns++) {
        if (can_serve(*columns, option)) {
            if (strcasecmp(name, COLUMNS[*columns].name) == 0) {
                *found = *columns;
                return OUTCOME_DONE;
            }
            text_add_item(choices, sizeof choices, "%s", COLUMNS[*columns].name);
        }
    }
    return name == NULL ? OUTCOME_DONE
                        : REFUSE("%s: '%s' cannot be used here; give one of %s",
                                 given->place[option], name, choices);
}

static outcome read_results(const settings *given, const column_id *columns, column_id *results)
{
    char *names = text_copy(given->text[OPTION_PLOT_Y]);
    outcome result = OUTCOME_DONE;
    size_t count = 0;
    for (char *rest = names; rest != NULL && result == OUTCOME_DONE;) {
        column_id column = COLUMN_NONE;
        result = find_column(given, OPTION_PLOT_Y, text_next_field(&rest, ','), columns, &column);
        size_t position = 0;
        while (position < count && results[position] != column) {
            position++;
        }
        results[position] = column;
        count += position == count;
    }
    results[count] = COLUMN_NONE;
    free(names);
    return result;
}

/* From one seed, ebcm says nothing about single runs. */
static outcome check_results(const dataset *self)
{
    const request *asked = self->asked;
    const bool has_chance = THEORY_WITH(asked, has_outbreaks) && asked->model.seed_fraction == 0;
    for (const column_id *result = self->results; *result != COLUMN_NONE; result++) {
        if (asked->given->command == COMMAND_CURVE && *result != COLUMN_R_INF && !has_chance) {
            return REFUSE("%s: only exact and graph from one seed give %s; use --theory exact "
                          "without --seed-fraction",
                          asked->given->place[OPTION_PLOT_Y], COLUMNS[*result].name);
        }
    }
    return OUTCOME_DONE;
}

static outcome check_panels(const dataset *self)
{
    const request *asked = self->asked;
    const size_t values = self->by >= COLUMN_BETA   ? asked->rates.count
                          : self->by != COLUMN_NONE ? asked->lists[self->by - COLUMN_THEORY].count
                                                    : 0;
    const char *place = asked->given->place[OPTION_PLOT_BY];
    if (self->x != COLUMN_NONE && self->x == self->by) {
        return REFUSE("%s: that parameter is on the x axis; give another", place);
    }
    if (values > MAX_PANELS) {
        return REFUSE("%s: a plot holds up to %d panels; give fewer values", place, MAX_PANELS);
    }
    return OUTCOME_DONE;
}

static outcome read_scale(const settings *given, axis_id which, axis_scale *scale)
{
    const option_id range = (option_id)(OPTION_X_RANGE + which);
    unsigned kind = SCALE_AUTOMATIC;
    if (read_choice(given, (option_id)(OPTION_X_SCALE + which), &kind) ||
        read_interval(given, range, scale->bounds)) {
        return OUTCOME_BAD_INPUT;
    }
    scale->kind = kind;
    if (kind == SCALE_LOGARITHMIC && (scale->bounds[0] <= 0 || scale->bounds[1] <= 0)) {
        return REFUSE("%s: a logarithmic scale needs a range above 0", given->place[range]);
    }
    return OUTCOME_DONE;
}

static outcome read_options(dataset *self, const column_id *columns)
{
    const settings *given = self->asked->given;
    uint64_t panel_columns = 0;
    if (find_column(given, OPTION_PLOT_X, given->text[OPTION_PLOT_X], columns, &self->x) ||
        find_column(given, OPTION_PLOT_BY, given->text[OPTION_PLOT_BY], columns, &self->by) ||
        (settings_has(given, OPTION_PLOT_Y) && read_results(given, columns, self->results)) ||
        read_list(given, OPTION_Y_MAX, &self->y_max) ||
        read_whole(given, OPTION_PANEL_COLUMNS, 1, MAX_PANELS, &panel_columns)) {
        return OUTCOME_BAD_INPUT;
    }
    self->panel_columns = (size_t)panel_columns;
    for (axis_id which = 0; which < AXIS_COUNT; which++) {
        if (read_scale(given, which, &self->scales[which]) != OUTCOME_DONE) {
            return OUTCOME_BAD_INPUT;
        }
    }
    for (size_t i = 0; i < self->y_max.count; i++) {
        if (self->y_max.values[i] <= 0 || isinf(self->y_max.values[i])) {
            return REFUSE("%s: the y axis starts at 0; give a finite number above that",
                          given->place[OPTION_Y_MAX]);
        }
    }
    return check_panels(self) != OUTCOME_DONE ? OUTCOME_BAD_INPUT : check_results(self);
}

outcome dataset_new(const request *asked, const column_id *columns, const column_id *usual_results,
                    dataset **self)
{
    const settings *given = asked->given;
    dataset *made = *self = allocate(1, sizeof **self);
    made->asked = asked;
    for (column_id *result = made->results; *usual_results != COLUMN_NONE; usual_results++) {
        if ((*usual_results != COLUMN_NU || THEORY_WITH(asked, has_jacobian)) &&
            (*usual_results != COLUMN_R0 || THEORY_WITHOUT(asked, has_jacobian))) {
            *result++ = *usual_results;
        }
    }
    if (device_for(given->text[OPTION_PLOT]) == NULL) {
        return REFUSE("%s: '%s' does not say what kind of picture to draw; end it in .svg, .png, "
                      ".pdf or .gp, or give '" PLOT_IN_TERMINAL "'",
                      given->place[OPTION_PLOT], given->text[OPTION_PLOT]);
    }
    if (request_cases(asked, PARAMETER_THEORY) * (double)asked->rates.count > MAX_SAMPLES) {
        return REFUSE("%s: a plot holds up to %d points; take larger steps, or leave the plot out",
                      given->place[OPTION_PLOT], MAX_SAMPLES);
    }
    return read_options(made, columns);
}

void dataset_free(dataset *self)
{
    if (self != NULL) {
        list_free(&self->y_max);
        free(self->samples);
        free(self);
    }
}

static double standard_error(const double *cell, column_id result)
{
    switch (result) {
    case COLUMN_R_INF:
        return cell[COLUMN_R_INF_SE];
    case COLUMN_R_MEAN:
        return cell[COLUMN_R_MEAN_SE];
    case COLUMN_OBSERVED:
        return cell[COLUMN_SE];
    case COLUMN_P_OUTBREAK:
        return sqrt(cell[result] * (1 - cell[result]) / cell[COLUMN_RUNS]);
    default:
        return NAN;
    }
}

static sample make_sample(const dataset *self, const double *cell, unsigned position)
{
    const command_id command = self->asked->given->command;
    const column_id result = self->results[position];
    sample made = {.value = cell[result],
                   .error = standard_error(cell, result),
                   .beta_c = cell[COLUMN_BETA_C],
                   .result = result,
                   .tier = command == COMMAND_EVOLVE || command == COMMAND_COMPARE ? 0 : position,
                   .source = self};
    memcpy(made.parameter, cell, sizeof made.parameter);
    if (result == COLUMN_OBSERVED || !isnan(cell[COLUMN_USERS])) {
        made.origin = result == COLUMN_R ? ORIGIN_SINGLE_RUN : ORIGIN_SIMULATION;
        made.result = result == COLUMN_OBSERVED ? COLUMN_PREDICTED : result;
        made.parameter[COLUMN_THEORY] = made.beta_c = NAN;
    }
    return made;
}

void dataset_add(dataset *self, const row *values)
{
    const bool is_along_rate =
        self->x == COLUMN_NONE || self->x == COLUMN_BETA || self->x == COLUMN_LAMBDA;
    if (values->plot_only &&
        (!is_along_rate || self->by == COLUMN_BETA || self->by == COLUMN_LAMBDA)) {
        return;
    }
    for (unsigned i = 0;
         self->results[i] != COLUMN_NONE && (values->plot_only || isnan(values->cell[COLUMN_RANK]));
         i++) {
        /* compare repeats the observations for each theory. */
        const bool is_repeat =
            self->results[i] == COLUMN_OBSERVED &&
            (values->plot_only ||
             values->cell[COLUMN_THEORY] != self->asked->lists[PARAMETER_THEORY].values[0]);
        if (self->count == MAX_SAMPLES) {
            self->overflowed = true;
        } else if (!is_repeat) {
            self->samples = make_room(self->samples, self->count, sizeof *self->samples);
            self->samples[self->count++] = make_sample(self, values->cell, i);
        }
    }
}
