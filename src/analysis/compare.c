#include <disr/compare.h>

#include "analysis/diagnose.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/options.h"
#include "theory/model.h"

#include <stdlib.h>

struct disr_comparison {
    disr_comparison_summary summary;
    char explanation[DISR_MESSAGE_SIZE];
    disr_compared_point points[];
};

static disr_status check_options(const disr_compare_options *options, disr_error *error)
{
    if (!(options->allow >= 0 && options->allow <= 1)) {
        return DISR_BAD_INPUT(error, "the allowance is %g; it must be from 0 to 1", options->allow);
    }
    if (!(options->users >= 1)) {
        return DISR_BAD_INPUT(error, "there are %g users; there must be at least 1",
                              options->users);
    }
    if (options->average != DISR_AVERAGE_ALL && options->average != DISR_AVERAGE_OUTBREAKS) {
        return DISR_BAD_INPUT(error, "%d is not a disr_average value", (int)options->average);
    }
    return DISR_OK;
}

static disr_status fill(disr_comparison *self, const disr_evidence *evidence, disr_error *error)
{
    disr_assumption diagnosis = {DISR_CAUSE_NONE, NAN};
    DISR_TRY(disr_judge(evidence, diagnosis, self->points, error));
    disr_comparison_summary *summary = &self->summary;
    summary->points = evidence->count;
    for (size_t i = 0; i < evidence->count; i++) {
        summary->agreeing += self->points[i].verdict == DISR_VERDICT_AGREES;
        summary->differing += self->points[i].verdict == DISR_VERDICT_DIFFERS;
        summary->near_threshold += self->points[i].verdict == DISR_VERDICT_NEAR_THRESHOLD;
    }
    if (summary->differing > 0 && evidence->options.diagnose) {
        DISR_TRY(disr_diagnose(evidence, self->points, &diagnosis, error));
        disr_explain(evidence, diagnosis, self->explanation);
    }
    summary->cause = diagnosis.cause;
    summary->fitted = diagnosis.fitted;
    summary->explanation = self->explanation;
    return DISR_OK;
}

disr_status disr_compare(const disr_distribution *distribution, const disr_model *model,
                         const disr_observations *observations, const disr_compare_options *options,
                         disr_comparison **comparison, disr_error *error)
{
    disr_evidence evidence = {.distribution = distribution, .options = DISR_COMPARE_OPTIONS_INIT};
    *comparison = NULL;
    DISR_TRY(disr_model_copy(model, &evidence.model, error));
    DISR_TRY(disr_options_copy(&evidence.options, options, "disr_compare_options", error));
    DISR_TRY(check_options(&evidence.options, error));
    if (disr_observations_count(observations) == 0) {
        return DISR_BAD_INPUT(error, "there are no observations to compare; add at least one");
    }
    disr_comparison *self = NULL;
    disr_status status = disr_samples_gather(observations, &evidence.model, &evidence.options,
                                             &evidence.samples, &evidence.count, error);
    if (status == DISR_OK) {
        self = disr_allocate(1, sizeof *self + evidence.count * sizeof *self->points);
        status = self != NULL ? fill(self, &evidence, error) : DISR_NO_MEMORY(error);
    }
    free(evidence.samples);
    if (status != DISR_OK) {
        free(self);
        return status;
    }
    *comparison = self;
    return DISR_OK;
}

const disr_comparison_summary *disr_comparison_describe(const disr_comparison *comparison)
{
    return &comparison->summary;
}

const disr_compared_point *disr_comparison_get(const disr_comparison *comparison, size_t index)
{
    return index < comparison->summary.points ? &comparison->points[index] : NULL;
}

void disr_comparison_free(disr_comparison *comparison)
{
    free(comparison);
}
