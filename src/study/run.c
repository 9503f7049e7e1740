/* Runs a study: its progress, and where its rows go. */
#include "base/memory.h"
#include "base/options.h"
#include "study/cases.h"
#include "study/transition.h"

#include <math.h>

typedef struct {
    disr_result_function put;
    void *context;
} receiver;

static disr_status deliver(void *context, const disr_result *row, disr_error *error)
{
    const receiver *self = context;
    return self->put(self->context, row) == 0
               ? DISR_OK
               : DISR_FAIL(error, DISR_ERROR_CANCELLED, "the call was cancelled");
}

static disr_status keep(void *context, const disr_result *row, disr_error *error)
{
    disr_study *self = context;
    size_t width = 0;
    while (self->columns[width] != DISR_COLUMN_NONE) {
        width++;
    }
    const size_t start = self->summary.rows * width;
    double *cells = disr_reserve(self->cells, &self->capacity, start + width, sizeof *cells);
    if (cells == NULL) {
        return DISR_NO_MEMORY(error);
    }
    for (size_t i = 0; i < width; i++) {
        cells[start + i] = row->cell[self->columns[i]];
    }
    self->summary.cells = self->cells = cells;
    self->summary.rows += row->plot_only == 0;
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

static disr_status take_network(disr_study *self, const disr_study_network *given,
                                disr_error *error)
{
    static const uint32_t nobody = 0;
    disr_study_network *network = &self->network;
    *network = (disr_study_network)DISR_STUDY_NETWORK_INIT;
    DISR_TRY(disr_options_copy(network, given, "disr_study_network", error));
    const disr_network_kind kind = self->setup.network;
    if ((kind == DISR_NETWORK_LAYERS ? !network->layer_a || !network->layer_b
                                     : !network->distribution) ||
        (kind == DISR_NETWORK_GRAPH) != (network->graph != NULL)) {
        return DISR_BAD_INPUT(error, "the network is not of the kind that the study was set up "
                                     "for; fill in the members of that kind");
    }
    if (!disr_study_has(self, OPTION_BLOCKED)) {
        network->blocked = NULL;
        network->blocked_count = 0;
    } else if (network->blocked_count == 0) {
        network->blocked = &nobody;
    }
    self->joint = network->distribution;
    return DISR_OK;
}

disr_status disr_study_run(disr_study *study, const disr_study_network *network,
                           disr_result_function put, void *context, disr_error *error)
{
    DISR_TRY(disr_study_check(study, error));
    DISR_TRY(take_network(study, network, error));
    study->done = 0;
    study->summary.rows = 0;
    study->summary.disagrees = 0;
    study->progress = (disr_progress){report, study, 0, 0};
    disr_status status = DISR_OK;
    if (study->work->default_steps > 0 && !disr_study_has(study, OPTION_BETA) &&
        !disr_study_has(study, OPTION_LAMBDA)) {
        status = disr_choose_rates(study, error);
    }
    study->progress.end = 1;
    receiver caller = {put, context};
    if (status == DISR_OK) {
        status = study->work->run(
            study, put != NULL ? (disr_sink){deliver, &caller} : (disr_sink){keep, study}, error);
    }
    disr_distribution_free(study->joined);
    study->joint = study->joined = NULL;
    study->network = (disr_study_network)DISR_STUDY_NETWORK_INIT;
    return status;
}

double disr_study_progress(const disr_study *study)
{
    return study->done;
}

void disr_study_cancel(disr_study *study)
{
    study->cancelled = true;
}
