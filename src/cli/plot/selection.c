#include "plot/selection.h"

#include "base/memory.h"
#include "plot/figure.h"

#include <math.h>
#include <stdlib.h>

enum {
    FINE_SWEEP = 12 /* two parameters with this many values each make a heat map */
};

/* In the order of their claim to the x axis. */
static const disr_column SWEPT[] = {DISR_COLUMN_BETA,   DISR_COLUMN_LAMBDA,     DISR_COLUMN_RHO,
                                    DISR_COLUMN_DELTA,  DISR_COLUMN_GAMMA,      DISR_COLUMN_RS,
                                    DISR_COLUMN_FORGET, DISR_COLUMN_LAYER_RATIO};

void selection_add(selection *self, const sample *one)
{
    self->samples = make_room(self->samples, self->count, sizeof(const sample *));
    self->samples[self->count++] = one;
}

static int rising(const void *first, const void *second)
{
    const double one = *(const double *)first, other = *(const double *)second;
    return (one > other) - (one < other);
}

disr_list selection_values(const selection *self, disr_column parameter)
{
    disr_list list = {0};
    for (size_t i = 0; i < self->count; i++) {
        const double value = self->samples[i]->parameter[parameter];
        if (!isnan(value) && (list.count == 0 || value != list.values[list.count - 1])) {
            list_append(&list, value);
        }
    }
    if (list.count > 0) {
        qsort(list.values, list.count, sizeof *list.values, rising);
    }
    size_t distinct = 0;
    for (size_t i = 0; i < list.count; i++) {
        if (distinct == 0 || list.values[i] != list.values[distinct - 1]) {
            list.values[distinct++] = list.values[i];
        }
    }
    list.count = distinct;
    return list;
}

double selection_constant(const selection *self, const dataset *source, disr_column parameter)
{
    double constant = NAN;
    for (size_t i = 0; i < self->count; i++) {
        const double value = self->samples[i]->parameter[parameter];
        if (isnan(value) || (source != NULL && self->samples[i]->source != source)) {
            continue;
        }
        if (!isnan(constant) && value != constant) {
            return NAN;
        }
        constant = value;
    }
    return constant;
}

/* A parameter that has been given a role has its count set to 0. */
static disr_column take_most_values(size_t *counts)
{
    disr_column most = SWEPT[0];
    for (size_t i = 1; i < COUNT_OF(SWEPT); i++) {
        most = counts[SWEPT[i]] > counts[most] ? SWEPT[i] : most;
    }
    counts[most] = 0;
    return most;
}

static size_t most_values(const size_t *counts)
{
    size_t most = 0;
    for (size_t i = 0; i < COUNT_OF(SWEPT); i++) {
        most = counts[SWEPT[i]] > most ? counts[SWEPT[i]] : most;
    }
    return most;
}

/* Moves parameters from the legend to panels, until the colours suffice or only one is left. */
static unsigned relieve_legend(size_t *counts, size_t results, size_t panels)
{
    unsigned facets = 0;
    for (;;) {
        disr_column fewest = DISR_COLUMN_NONE;
        size_t curves = results;
        for (size_t i = 0; i < COUNT_OF(SWEPT); i++) {
            if (counts[SWEPT[i]] > 1) {
                curves *= counts[SWEPT[i]];
                fewest = !fewest || counts[SWEPT[i]] < counts[fewest] ? SWEPT[i] : fewest;
            }
        }
        if (curves <= DISTINCT_COLOURS || curves == counts[fewest] ||
            panels * counts[fewest] > MAX_PANELS) {
            return facets;
        }
        facets |= BIT(fewest);
        panels *= counts[fewest];
        counts[fewest] = 0;
    }
}

static roles roles_of_one_job(const selection *self, roles chosen, size_t *counts, size_t x_count)
{
    const dataset *job = self->samples[0]->source;
    size_t results = 1;
    while (job->results[results] != DISR_COLUMN_NONE) {
        results++;
    }
    const command_id command = job->asked->given->command;
    const bool only_theory =
        self->samples[self->count - 1]->origin == ORIGIN_THEORY && command != COMMAND_COMPARE;
    /* Without --times, each course has its own. */
    const bool is_grid =
        command != COMMAND_BLOCK &&
        (command != COMMAND_EVOLVE || settings_has(job->asked->given, OPTION_TIMES));
    const size_t curves_per_case = command == COMMAND_EVOLVE ? results : 1;
    if (command == COMMAND_DESCRIBE) {
        chosen.map_y = DISR_COLUMN_K_B;
    } else if (only_theory && is_grid && curves_per_case == 1 && x_count >= FINE_SWEEP &&
               most_values(counts) >= FINE_SWEEP) {
        chosen.map_y = take_most_values(counts);
    }
    if (chosen.map_y == DISR_COLUMN_NONE) {
        if (job->by == DISR_COLUMN_NONE) {
            chosen.facets =
                relieve_legend(counts, curves_per_case, command == COMMAND_EVOLVE ? 1 : results);
        }
        return chosen;
    }
    for (disr_column column = DISR_COLUMN_THEORY; column <= DISR_COLUMN_LAMBDA; column++) {
        chosen.facets |= counts[column] > 1 ? BIT(column) : 0;
    }
    /* β_c is drawn across the map as a function of its y. */
    if (job->x == DISR_COLUMN_NONE && chosen.x != DISR_COLUMN_T &&
        (chosen.map_y == DISR_COLUMN_BETA || chosen.map_y == DISR_COLUMN_LAMBDA)) {
        const disr_column rate = chosen.map_y;
        chosen.map_y = chosen.x;
        chosen.x = rate;
    }
    return chosen;
}

roles selection_assign_roles(const selection *self)
{
    const dataset *job = self->samples[0]->source;
    const command_id command = job->asked->given->command;
    const bool shows_lambda = job->x == DISR_COLUMN_LAMBDA || job->by == DISR_COLUMN_LAMBDA ||
                              (settings_has(job->asked->given, OPTION_LAMBDA) &&
                               job->x != DISR_COLUMN_BETA && job->by != DISR_COLUMN_BETA);
    roles chosen = {.x = command == COMMAND_EVOLVE     ? DISR_COLUMN_T
                         : command == COMMAND_DESCRIBE ? DISR_COLUMN_K_A
                         : command == COMMAND_BLOCK    ? DISR_COLUMN_RANK
                                                       : job->x,
                    .hidden = shows_lambda ? DISR_COLUMN_BETA : DISR_COLUMN_LAMBDA,
                    .facets = job->by ? BIT(job->by) : 0};
    size_t counts[COLUMN_FIRST_RESULT] = {0}, free_counts[COLUMN_FIRST_RESULT] = {0};
    for (disr_column column = DISR_COLUMN_THEORY; column < COLUMN_FIRST_RESULT; column++) {
        disr_list values = selection_values(self, column);
        counts[column] = values.count;
        if (column != chosen.x && column != chosen.hidden && column != job->by) {
            free_counts[column] = values.count;
        }
        list_free(&values);
    }
    if (chosen.x == DISR_COLUMN_NONE) {
        chosen.x = take_most_values(free_counts);
    }
    const bool is_one_job = self->samples[self->count - 1]->source == job;
    return is_one_job ? roles_of_one_job(self, chosen, free_counts, counts[chosen.x]) : chosen;
}
