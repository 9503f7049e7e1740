#include "picture/selection.h"

#include "base/memory.h"
#include "base/sort.h"

#include <disr/model.h>

double disr_sample_key(const disr_sample *self, disr_column key)
{
    return key == DISR_COLUMN_THEORY     ? self->theory
           : key == DISR_COLUMN_BLOCK_BY ? self->block_by
                                         : disr_plot_cell(self->source, self->row, key);
}

/* Where blocking starts late, the rumor begins on one network and ends on another. */
double disr_sample_threshold(const disr_sample *self)
{
    return self->origin != DISR_ORIGIN_THEORY || disr_sample_key(self, DISR_COLUMN_BLOCK_AT) > 0
               ? (double)NAN
               : disr_sample_key(self, DISR_COLUMN_BETA_C);
}

static double standard_error(const disr_sample *self)
{
    switch (self->result) {
    case DISR_COLUMN_R_INF:
        return disr_sample_key(self, DISR_COLUMN_R_INF_SE);
    case DISR_COLUMN_R_MEAN:
        return disr_sample_key(self, DISR_COLUMN_R_MEAN_SE);
    case DISR_COLUMN_P_REACHED:
        return disr_sample_key(self, DISR_COLUMN_P_REACHED_SE);
    case DISR_COLUMN_REACHED:
        return disr_sample_key(self, DISR_COLUMN_REACHED_SE);
    case DISR_COLUMN_BETA_C:
    case DISR_COLUMN_LAMBDA_C:
        return self->value * disr_sample_key(self, DISR_COLUMN_BETA_C_SE) /
               disr_sample_key(self, DISR_COLUMN_BETA_C);
    case DISR_COLUMN_BETA_C0:
        return disr_sample_key(self, DISR_COLUMN_BETA_C0_SE);
    case DISR_COLUMN_GAIN:
        return disr_sample_key(self, DISR_COLUMN_GAIN_SE);
    case DISR_COLUMN_OBSERVED:
        return disr_sample_key(self, DISR_COLUMN_SE);
    case DISR_COLUMN_P_OUTBREAK:
        return sqrt(self->value * (1 - self->value) / disr_sample_key(self, DISR_COLUMN_RUNS));
    default:
        return NAN;
    }
}

static disr_sample make_sample(const disr_plot *plot, const double *row, disr_column result)
{
    disr_sample made = {.source = plot,
                        .row = row,
                        .value = disr_plot_cell(plot, row, result),
                        .theory = disr_plot_cell(plot, row, DISR_COLUMN_THEORY),
                        .block_by = disr_plot_cell(plot, row, DISR_COLUMN_BLOCK_BY),
                        .result = result,
                        .origin = DISR_ORIGIN_THEORY};
    made.origin = isnan(made.theory) ? plot->origin : made.origin;
    made.error = standard_error(&made);
    if (result == DISR_COLUMN_OBSERVED || result == DISR_COLUMN_COUNTED ||
        (made.origin == DISR_ORIGIN_THEORY && isnan(made.theory) &&
         !isnan(disr_plot_cell(plot, row, DISR_COLUMN_RUNS)))) {
        made.origin = DISR_ORIGIN_SIMULATION;
        if (result == DISR_COLUMN_OBSERVED) {
            made.result = disr_plot_is_of_fit(plot) ? DISR_COLUMN_COUNTED : DISR_COLUMN_PREDICTED;
        }
        made.theory = NAN;
    }
    return made;
}

static disr_status renumber_score(disr_sample *self, disr_labels *scores, disr_error *error)
{
    if (self->block_by >= DISR_BLOCK_BY_GIVEN) {
        const size_t own = (size_t)self->block_by - DISR_BLOCK_BY_GIVEN;
        uint32_t number = 0;
        DISR_TRY(
            disr_labels_add(scores, disr_labels_text(&self->source->scores, own), &number, error));
        self->block_by = DISR_BLOCK_BY_GIVEN + number;
    }
    return DISR_OK;
}

static bool is_rate(disr_column column)
{
    return column == DISR_COLUMN_BETA || column == DISR_COLUMN_LAMBDA;
}

static bool is_drawn(const disr_plot *plot, const double *row, disr_column result)
{
    const bool plot_only = row[0] != 0, is_known = !isnan(disr_plot_cell(plot, row, result));
    if (disr_plot_is_of_fit(plot)) {
        return plot_only == plot->has[DISR_COLUMN_PARAMETER] && is_known;
    }
    if (plot->along == DISR_COLUMN_RANK) {
        /* Its rows for the plot repeat the table's predictions, beside those for the rules. */
        return is_known && plot_only == (plot->has_plot_only && result == DISR_COLUMN_R_MEAN);
    }
    if (result == DISR_COLUMN_OBSERVED) {
        /* compare repeats the observations for each theory. */
        return !plot_only && !islessgreater(disr_plot_cell(plot, row, DISR_COLUMN_THEORY),
                                            disr_plot_cell(plot, plot->rows, DISR_COLUMN_THEORY));
    }
    /* Such rows lie between the table's rates. */
    return !plot_only || (is_known && (plot->x == DISR_COLUMN_NONE || is_rate(plot->x)) &&
                          !is_rate(plot->summary.by));
}

static const disr_column *choose_results(const disr_plot *plot, const disr_plot *leader)
{
    bool follows = plot->origin == DISR_ORIGIN_SIMULATION && plot->text[PLOT_Y] == NULL;
    for (const disr_column *result = leader->results; *result != DISR_COLUMN_NONE; result++) {
        follows = follows && plot->has[*result];
    }
    return follows ? leader->results : plot->results;
}

/* Of the usual results, a theory may give only some, as it gives either ν or R_0. */
static bool is_left_out(const disr_plot *plot, const disr_column *results, disr_column result)
{
    bool is_empty = plot->text[PLOT_Y] == NULL && results[1] != DISR_COLUMN_NONE;
    for (size_t i = 0; i < plot->count && is_empty; i++) {
        is_empty = isnan(disr_plot_cell(plot, plot->rows + i * plot->width, result));
    }
    return is_empty;
}

disr_status disr_selection_add(disr_selection *self, size_t *capacity, const disr_plot *plot,
                               const disr_plot *leader, disr_labels *scores, disr_error *error)
{
    const disr_column *results = choose_results(plot, leader);
    const bool is_one_panel = plot->text[PLOT_ONE_PANEL] != NULL;
    const bool has_tiers =
        plot->along != DISR_COLUMN_T && !plot->has[DISR_COLUMN_PREDICTED] && !is_one_panel;
    unsigned tier = 0;
    for (const disr_column *result = results; *result != DISR_COLUMN_NONE; result++) {
        if (is_left_out(plot, results, *result) ||
            (is_one_panel && plot->along == DISR_COLUMN_K_A && result != results)) {
            continue;
        }
        disr_sample *samples =
            disr_reserve(self->samples, capacity, self->count + plot->count + 1, sizeof *samples);
        DISR_CHECK_MEMORY(samples, error);
        self->samples = samples;
        for (size_t i = 0; i < plot->count; i++) {
            const double *row = plot->rows + i * plot->width;
            if (is_drawn(plot, row, *result)) {
                samples[self->count] = make_sample(plot, row, *result);
                samples[self->count].tier = tier;
                DISR_TRY(renumber_score(&samples[self->count++], scores, error));
            }
        }
        tier += has_tiers;
    }
    return DISR_OK;
}

disr_status disr_selection_values(const disr_selection *self, disr_column parameter,
                                  disr_list *list, disr_error *error)
{
    double *values = disr_allocate(self->count + 1, sizeof *values);
    *list = (disr_list){0, values};
    DISR_CHECK_MEMORY(values, error);
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        const double value = disr_sample_key(&self->samples[i], parameter);
        if (!isnan(value) && (count == 0 || value != values[count - 1])) {
            values[count++] = value;
        }
    }
    list->count = disr_sort_distinct(count, values);
    return DISR_OK;
}

disr_status disr_selection_grid(const disr_selection *self, disr_column parameter, disr_list *list,
                                disr_error *error)
{
    DISR_TRY(disr_selection_values(self, parameter, list, error));
    size_t finite = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (isfinite(list->values[i])) {
            list->values[finite++] = list->values[i];
        }
    }
    list->count = finite;
    return DISR_OK;
}

double disr_selection_constant(const disr_selection *self, const disr_plot *source,
                               disr_column parameter)
{
    double constant = NAN;
    for (size_t i = 0; i < self->count; i++) {
        const double value = disr_sample_key(&self->samples[i], parameter);
        if (isnan(value) || (source != NULL && self->samples[i].source != source)) {
            continue;
        }
        if (!isnan(constant) && value != constant) {
            return NAN;
        }
        constant = value;
    }
    return constant;
}
