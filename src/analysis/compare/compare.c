#include <disr/compare.h>

#include "analysis/compare/explain.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/options.h"
#include "theory/model.h"

#include <stdlib.h>

/* As in the paper. */
static const double USUAL_USERS = 10000;

struct disr_comparison {
    disr_comparison_summary summary;
    disr_explanation explanation;
    disr_compared_point points[];
};

static disr_status check_options(const disr_compare_options *options, disr_error *error)
{
    if (options->allow < 0 || options->allow > 1) {
        return DISR_BAD_INPUT(error, "the allowance is %g; it must be from 0 to 1", options->allow);
    }
    if (options->against != DISR_AGAINST_THEORY && options->against != DISR_AGAINST_SIMULATION) {
        return DISR_BAD_INPUT(error, "%d is not a disr_reference value", (int)options->against);
    }
    if (!(options->users >= 1) && options->users != 0) {
        return DISR_BAD_INPUT(error, "there are %g users; there must be at least 1",
                              options->users);
    }
    if (options->average != DISR_AVERAGE_ALL && options->average != DISR_AVERAGE_OUTBREAKS) {
        return DISR_BAD_INPUT(error, "%d is not a disr_average value", (int)options->average);
    }
    return DISR_OK;
}

/* Rows that were simulated with other values must be neither pooled nor judged. */
static disr_status check_parameters(const disr_observations *observations, const disr_model *model,
                                    disr_error *error)
{
    static const char *const NAMES[] = {"forget", "layer-ratio", "time", "block-by"};
    const double stated[] = {model->forget, model->layer_ratio, model->time, model->block_by};
    for (size_t i = 0; i < disr_observations_count(observations); i++) {
        const disr_observation *row = disr_observations_get(observations, i);
        const double given[] = {row->forget, row->layer_ratio, row->time, row->block_by};
        for (size_t which = 0; which < sizeof given / sizeof *given; which++) {
            if (fabs(given[which] - stated[which]) > 1e-9 * stated[which]) {
                return DISR_BAD_INPUT(error,
                                      "row %zu was simulated with another %s; give its value with "
                                      "--%s, and if it varies, compare the parts in turn",
                                      i + 1, NAMES[which], NAMES[which]);
            }
        }
    }
    return DISR_OK;
}

static disr_status find_causes(disr_comparison *self, const disr_evidence *evidence,
                               disr_error *error)
{
    disr_diagnosis diagnosis;
    DISR_TRY(disr_diagnose(evidence, self->points, &diagnosis, error));
    self->summary.cause = diagnosis.count > 0 ? diagnosis.fits->cause : DISR_CAUSE_UNKNOWN;
    self->summary.fitted = diagnosis.count > 0 ? diagnosis.fits->value : (double)NAN;
    return disr_explain(evidence, &diagnosis, &self->explanation, error);
}

static disr_status fill(disr_comparison *self, disr_evidence evidence, disr_error *error)
{
    for (size_t i = 0; i < evidence.count; i++) {
        const disr_sample *sample = &evidence.samples[i];
        evidence.has_dead_runs |= sample->single != NULL && sample->single_count > 1 &&
                                  sample->single->value <= disr_largest_dead_run(sample->users);
    }
    const disr_progress whole = disr_model_progress(&evidence.model);
    disr_progress part = disr_progress_part(&whole, 0, evidence.options.diagnose ? 0.2 : 1);
    disr_model_report_to(&evidence.model, &part);
    DISR_TRY(disr_judge(&evidence, (disr_assumption){DISR_CAUSE_NONE, NAN}, self->points,
                        &(disr_fit){0}, error));

    disr_comparison_summary *summary = &self->summary;
    *summary = (disr_comparison_summary){.points = evidence.count,
                                         .fitted = NAN,
                                         .explanation = self->explanation.text,
                                         .causes = self->explanation.keywords};
    for (size_t i = 0; i < evidence.count; i++) {
        summary->agreeing += self->points[i].verdict == DISR_VERDICT_AGREES;
        summary->differing += self->points[i].verdict == DISR_VERDICT_DIFFERS;
        summary->near_threshold += self->points[i].verdict == DISR_VERDICT_NEAR_THRESHOLD;
    }
    part = disr_progress_part(&whole, 0.2, 1);
    return summary->differing > 0 && evidence.options.diagnose ? find_causes(self, &evidence, error)
                                                               : DISR_OK;
}

static double choose_users(const disr_evidence *evidence, const disr_observations *observations)
{
    const double known = evidence->options.users > 0 ? evidence->options.users
                                                     : disr_own_users(evidence->distribution);
    if (known == 0 && isnan(disr_observations_get(observations, 0)->users)) {
        disr_note(evidence->model.note, evidence->model.note_context,
                  "the simulated network is taken to have %.0f users; if it has not, give --users",
                  USUAL_USERS);
    }
    return known > 0 ? known : USUAL_USERS;
}

disr_status disr_compare(const disr_distribution *distribution, const disr_model *model,
                         const disr_observations *observations, const disr_compare_options *options,
                         disr_comparison **comparison, disr_error *error)
{
    disr_evidence evidence = {.distribution = distribution, .options = DISR_COMPARE_OPTIONS_INIT};
    *comparison = NULL;
    DISR_TRY(disr_options_copy(&evidence.options, options, "disr_compare_options", error));
    DISR_TRY(check_options(&evidence.options, error));
    DISR_TRY(evidence.options.against == DISR_AGAINST_THEORY
                 ? disr_model_copy(model, &evidence.model, error)
                 : disr_model_copy_process(model, &evidence.model, error));
    if (disr_observations_count(observations) == 0) {
        return DISR_BAD_INPUT(error, "there are no observations to compare; add at least one");
    }
    DISR_TRY(check_parameters(observations, &evidence.model, error));

    disr_comparison *self = NULL;
    disr_samples samples;
    disr_status status = disr_samples_gather(
        observations, &evidence.model, choose_users(&evidence, observations), &samples, error);
    if (status == DISR_OK) {
        evidence.samples = samples.items;
        evidence.count = samples.count;
        evidence.critical = disr_critical_deviate(samples.count);
        self = disr_allocate(1, sizeof *self + evidence.count * sizeof *self->points);
        status = self != NULL ? fill(self, evidence, error) : DISR_NO_MEMORY(error);
    }
    disr_samples_release(&samples);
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
