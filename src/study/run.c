/* Runs a study: its progress, and where its rows go. */
#include "base/memory.h"
#include "base/options.h"
#include "study/layers.h"
#include "study/scores.h"
#include "study/spot_check.h"
#include "study/transition.h"

#include <math.h>

typedef struct {
    disr_cells_function put;
    void *context;
} receiver;

typedef struct {
    disr_result_function put;
    void *context;
} result_receiver;

static disr_status deliver(void *context, const disr_result_row *row, disr_error *error)
{
    const receiver *self = context;
    return self->put(self->context, row->cell, row->plot_only) == 0
               ? DISR_OK
               : DISR_FAIL(error, DISR_ERROR_CANCELLED, "the call was cancelled");
}

static disr_status append(disr_kept_rows *kept, const disr_column *columns, size_t *rows,
                          const disr_result_row *row, disr_error *error)
{
    size_t width = 0;
    while (columns[width] != DISR_COLUMN_NONE) {
        width++;
    }
    const size_t start = *rows * width;
    DISR_TRY(DISR_RESERVE(kept->cells, kept->capacity, start + width, error));
    for (size_t i = 0; i < width; i++) {
        kept->cells[start + i] = row->cell[columns[i]];
    }
    ++*rows;
    return DISR_OK;
}

static disr_status keep_extra(disr_study *self, const disr_result_row *row, disr_error *error)
{
    DISR_TRY(append(&self->extras, self->plot_columns, &self->summary.plot_rows, row, error));
    self->summary.plot_cells = self->extras.cells;
    return DISR_OK;
}

static disr_status keep_case(disr_study *self, const disr_result_row *row, disr_error *error)
{
    if (isnan(row->cell[DISR_COLUMN_BETA]) ||
        (isnan(row->cell[DISR_COLUMN_BETA_C]) && isnan(row->cell[DISR_COLUMN_BLOCK_AT]))) {
        return DISR_OK;
    }
    bool is_new = self->summary.plot_rows == 0;
    disr_result_row marks = disr_result_empty();
    marks.cell[DISR_COLUMN_BETA_C] = row->cell[DISR_COLUMN_BETA_C];
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const disr_column column = disr_options[option].shown.column;
        if (disr_option_is_swept(option)) {
            marks.cell[column] = row->cell[column];
            is_new |= islessgreater(row->cell[column], self->latest_case.cell[column]);
        }
    }
    self->latest_case = marks;
    return is_new ? keep_extra(self, &marks, error) : DISR_OK;
}

static disr_status keep(void *context, const disr_result_row *row, disr_error *error)
{
    disr_study *self = context;
    if (row->plot_only) {
        return keep_extra(self, row, error);
    }
    DISR_TRY(append(&self->kept, self->columns, &self->summary.rows, row, error));
    self->summary.cells = self->kept.cells;
    return self->setup.for_plot ? keep_case(self, row, error) : DISR_OK;
}

disr_status disr_study_add_total(disr_study *self, const disr_result_row *row, disr_error *error)
{
    DISR_TRY(append(&self->totals, self->total_columns, &self->summary.total_rows, row, error));
    self->summary.total_cells = self->totals.cells;
    return DISR_OK;
}

static int report(void *context, double done)
{
    disr_study *self = context;
    self->done = fmax(self->done, done);
    const disr_study_setup *setup = &self->setup;
    return self->cancelled ||
           (setup->progress != NULL && setup->progress(setup->progress_context, self->done));
}

/* A list is NULL exactly if its option is not given. */
static void settle_list(const disr_study *self, disr_option_id option, const uint32_t **users,
                        size_t *count)
{
    static const uint32_t nobody = 0;
    if (!disr_study_has(self, option)) {
        *users = NULL;
        *count = 0;
    } else if (*count == 0) {
        *users = &nobody;
    }
}

static void take_kind_of_links(disr_study *self, const disr_graph_summary *graph)
{
    disr_study_setup *setup = &self->setup;
    const bool was_plain = !setup->is_directed && !setup->is_weighted;
    setup->is_directed = graph->direction[0] || graph->direction[1];
    setup->is_weighted = graph->weights[0] || graph->weights[1];
    self->is_checked &= was_plain == (!setup->is_directed && !setup->is_weighted);
}

/* It checks the study too, since the choice of a theory depends on the links. */
static disr_status take_network(disr_study *self, const disr_study_network *given,
                                disr_error *error)
{
    disr_study_network taken = DISR_STUDY_NETWORK_INIT, *network = &taken;
    DISR_TRY(disr_options_copy(network, given, "disr_study_network", error));
    const disr_network_kind kind = self->setup.network;
    if ((kind != DISR_NETWORK_LAYERS && network->distribution == NULL) ||
        (kind == DISR_NETWORK_GRAPH) != (network->graph != NULL)) {
        return DISR_BAD_INPUT(error, "the network is not of the kind that the study was set up "
                                     "for; fill in the members of that kind");
    }
    if (network->graph != NULL) {
        take_kind_of_links(self, disr_graph_describe(network->graph));
    }
    DISR_TRY(disr_study_check(self, error));
    if (disr_study_has(self, OPTION_SCORES) && self->present.scores.words == NULL) {
        return DISR_REFUSE(self, OPTION_SCORES, error,
                           "they have no content; give it with disr_study_set_scores");
    }
    DISR_TRY(kind == DISR_NETWORK_LAYERS ? disr_take_layers(self, network, error) : DISR_OK);
    settle_list(self, OPTION_BLOCKED, &network->blocked, &network->blocked_count);
    settle_list(self, OPTION_SOURCES, &network->sources, &network->source_count);
    if (network->sources != NULL && network->source_count == 0) {
        return DISR_REFUSE(self, OPTION_SOURCES, error,
                           "the list is empty; name at least one user");
    }
    self->network = taken;
    return DISR_OK;
}

/* Returns the distribution that the study has made, if any. */
static disr_distribution *leave_network(disr_study *self)
{
    disr_distribution *joined = self->present.joined;
    self->present.joined = NULL;
    disr_release_network(&self->present);
    self->network = (disr_study_network)DISR_STUDY_NETWORK_INIT;
    return joined;
}

disr_status disr_study_distribution(disr_study *study, const disr_study_network *network,
                                    disr_distribution **distribution, disr_error *error)
{
    disr_status status = take_network(study, network, error);
    status = status == DISR_OK ? disr_select_network(study, 0, &study->present, error) : status;
    *distribution = leave_network(study);
    return status;
}

disr_status disr_study_run_cells(disr_study *study, const disr_study_network *network,
                                 disr_cells_function put, void *context, disr_error *error)
{
    DISR_TRY(take_network(study, network, error));
    study->done = 0;
    study->summary.rows = study->summary.total_rows = study->summary.plot_rows = 0;
    study->summary.disagrees = 0;
    study->progress = (disr_progress){report, study, 0, 0};
    disr_status status = DISR_OK;
    if (study->type->default_steps > 0 && !disr_study_has(study, OPTION_BETA) &&
        !disr_study_has(study, OPTION_LAMBDA)) {
        status = disr_choose_rates(study, error);
    }
    study->progress.end = 1;
    disr_spot_check spot_check = {0};
    study->spot_check = disr_study_has(study, OPTION_NO_CHECK) ? NULL : &spot_check;
    receiver caller = {put, context};
    if (status == DISR_OK) {
        status = study->type->run(
            study, put != NULL ? (disr_sink){deliver, &caller} : (disr_sink){keep, study}, error);
    }
    status = status == DISR_OK ? disr_spot_check_run(study, error) : status;
    disr_spot_check_release(&spot_check);
    study->spot_check = NULL;
    disr_distribution_free(leave_network(study));
    return status;
}

static int put_result(void *context, const double *cells, int plot_only)
{
    const result_receiver *self = context;
    disr_result result = {.plot_only = plot_only};
    for (size_t i = 0; i < DISR_MAX_COLUMNS; i++) {
        result.cell[i] = i < DISR_COLUMN_COUNT ? cells[i] : (double)NAN;
    }
    return self->put(self->context, &result);
}

disr_status disr_study_run(disr_study *study, const disr_study_network *network,
                           disr_result_function put, void *context, disr_error *error)
{
    result_receiver caller = {put, context};
    return disr_study_run_cells(study, network, put != NULL ? put_result : NULL, &caller, error);
}

double disr_study_progress(const disr_study *study)
{
    return study->done;
}

void disr_study_cancel(disr_study *study)
{
    study->cancelled = true;
}
