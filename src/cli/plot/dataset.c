#include "plot/dataset.h"

#include "base/memory.h"
#include "base/text.h"
#include "plot/device.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool can_serve(disr_column column, option_id option)
{
    if (option == OPTION_PLOT_Y) {
        return column >= COLUMN_FIRST_RESULT && SYMBOLS[column] != NULL;
    }
    return column <= DISR_COLUMN_LAMBDA &&
           (disr_column_describe(column)->words == NULL || option == OPTION_PLOT_BY);
}

static outcome find_column(const settings *given, option_id option, const char *name,
                           const disr_column *columns, disr_column *found)
{
    char choices[256] = "";
    for (; name != NULL && *columns != DISR_COLUMN_NONE; columns++) {
        if (can_serve(*columns, option)) {
            if (strcasecmp(name, disr_column_describe(*columns)->name) == 0) {
                *found = *columns;
                return OUTCOME_DONE;
            }
            text_add_item(choices, sizeof choices, "%s", disr_column_describe(*columns)->name);
        }
    }
    return name == NULL ? OUTCOME_DONE
                        : REFUSE("%s: '%s' cannot be used here; give one of %s",
                                 given->place[option], name, choices);
}

static outcome read_results(const settings *given, const disr_column *columns, disr_column *results)
{
    char *names = text_copy(given->text[OPTION_PLOT_Y]);
    outcome result = OUTCOME_DONE;
    size_t count = 0;
    for (char *rest = names; rest != NULL && result == OUTCOME_DONE;) {
        disr_column column = DISR_COLUMN_NONE;
        result = find_column(given, OPTION_PLOT_Y, text_next_field(&rest, ','), columns, &column);
        size_t position = 0;
        while (position < count && results[position] != column) {
            position++;
        }
        results[position] = column;
        count += position == count;
    }
    results[count] = DISR_COLUMN_NONE;
    free(names);
    return result;
}

/* From one seed, ebcm says nothing about single runs. */
static outcome check_results(const dataset *self)
{
    const request *asked = self->asked;
    const bool has_chance = request_abilities(asked).has_outbreaks &&
                            disr_study_model(asked->study)->seed_fraction == 0;
    for (const disr_column *result = self->results; *result != DISR_COLUMN_NONE; result++) {
        if (asked->given->command == COMMAND_CURVE && *result != DISR_COLUMN_R_INF && !has_chance) {
            return REFUSE("%s: only exact and graph from one seed give %s; use --theory exact "
                          "without --seed-fraction",
                          asked->given->place[OPTION_PLOT_Y], disr_column_describe(*result)->name);
        }
    }
    return OUTCOME_DONE;
}

static outcome check_panels(const dataset *self)
{
    const request *asked = self->asked;
    static const option_id lists[] = {OPTION_THEORY, OPTION_RS,     OPTION_TIME,
                                      OPTION_GAMMA,  OPTION_FORGET, OPTION_LAYER_RATIO,
                                      OPTION_RHO,    OPTION_DELTA,  OPTION_BLOCK_BY};
    const size_t values = self->by >= DISR_COLUMN_BETA ? request_rates(asked)->count
                          : self->by != DISR_COLUMN_NONE
                              ? request_values(asked, lists[self->by - DISR_COLUMN_THEORY])->count
                              : 0;
    const char *place = asked->given->place[OPTION_PLOT_BY];
    if (self->x != DISR_COLUMN_NONE && self->x == self->by) {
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

static outcome read_options(dataset *self, const disr_column *columns)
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

outcome dataset_new(const request *asked, dataset **self)
{
    const settings *given = asked->given;
    const disr_study_summary *study = disr_study_describe(asked->study);
    dataset *made = *self = allocate(1, sizeof **self);
    made->asked = asked;
    for (size_t i = 0; study->plotted[i] != DISR_COLUMN_NONE; i++) {
        made->results[i] = study->plotted[i];
    }
    if (device_for(given->text[OPTION_PLOT]) == NULL) {
        return REFUSE("%s: '%s' does not say what kind of picture to draw; end it in .svg, .png, "
                      ".pdf or .gp, or give '" PLOT_IN_TERMINAL "'",
                      given->place[OPTION_PLOT], given->text[OPTION_PLOT]);
    }
    if (study->cases * request_rates(asked)->count > MAX_SAMPLES) {
        return REFUSE("%s: a plot holds up to %d points; take larger steps, or leave the plot out",
                      given->place[OPTION_PLOT], MAX_SAMPLES);
    }
    return read_options(made, study->columns);
}

void dataset_free(dataset *self)
{
    if (self != NULL) {
        disr_list_free(&self->y_max);
        free(self->samples);
        free(self);
    }
}

static double standard_error(const double *cell, disr_column result)
{
    switch (result) {
    case DISR_COLUMN_R_INF:
        return cell[DISR_COLUMN_R_INF_SE];
    case DISR_COLUMN_R_MEAN:
        return cell[DISR_COLUMN_R_MEAN_SE];
    case DISR_COLUMN_OBSERVED:
        return cell[DISR_COLUMN_SE];
    case DISR_COLUMN_P_OUTBREAK:
        return sqrt(cell[result] * (1 - cell[result]) / cell[DISR_COLUMN_RUNS]);
    default:
        return NAN;
    }
}

static sample make_sample(const dataset *self, const double *cell, unsigned position)
{
    const command_id command = self->asked->given->command;
    const disr_column result = self->results[position];
    sample made = {.value = cell[result],
                   .error = standard_error(cell, result),
                   .beta_c = cell[DISR_COLUMN_BETA_C],
                   .result = result,
                   .tier = command == COMMAND_EVOLVE || command == COMMAND_COMPARE ? 0 : position,
                   .source = self};
    memcpy(made.parameter, cell, sizeof made.parameter);
    if (result == DISR_COLUMN_OBSERVED || !isnan(cell[DISR_COLUMN_USERS])) {
        made.origin = result == DISR_COLUMN_R ? ORIGIN_SINGLE_RUN : ORIGIN_SIMULATION;
        made.result = result == DISR_COLUMN_OBSERVED ? DISR_COLUMN_PREDICTED : result;
        made.parameter[DISR_COLUMN_THEORY] = made.beta_c = NAN;
    }
    return made;
}

void dataset_add(dataset *self, const disr_result *values)
{
    const bool is_along_rate =
        self->x == DISR_COLUMN_NONE || self->x == DISR_COLUMN_BETA || self->x == DISR_COLUMN_LAMBDA;
    if (values->plot_only &&
        (!is_along_rate || self->by == DISR_COLUMN_BETA || self->by == DISR_COLUMN_LAMBDA)) {
        return;
    }
    for (unsigned i = 0; self->results[i] != DISR_COLUMN_NONE &&
                         (values->plot_only || isnan(values->cell[DISR_COLUMN_RANK]));
         i++) {
        /* compare repeats the observations for each theory. */
        const bool is_repeat =
            self->results[i] == DISR_COLUMN_OBSERVED &&
            (values->plot_only || (request_values(self->asked, OPTION_THEORY)->count > 1 &&
                                   values->cell[DISR_COLUMN_THEORY] !=
                                       (double)disr_study_model(self->asked->study)->theory));
        if (self->count == MAX_SAMPLES) {
            self->overflowed = true;
        } else if (!is_repeat) {
            self->samples = make_room(self->samples, self->count, sizeof *self->samples);
            self->samples[self->count++] = make_sample(self, values->cell, i);
        }
    }
}
