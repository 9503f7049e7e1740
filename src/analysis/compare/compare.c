#include <disr/compare.h>

#include "analysis/compare/disagreement.h"
#include "analysis/compare/explain.h"
#include "analysis/finite_runs.h"
#include "base/error.h"
#include "base/memory.h"
#include "base/option_table.h"
#include "base/options.h"
#include "simulate/statistics.h"
#include "theory/model.h"

#include <stdlib.h>

struct disr_comparison {
    disr_comparison_summary summary;
    disr_explanation explanation;
    disr_comparison *exact; /* NULL unless it decides in place of this one */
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
static disr_status check_parameter(const disr_observations *observations, disr_option_id option,
                                   double wanted, disr_error *error)
{
    const char *name = disr_options[option].shown.name;
    for (size_t i = 0; i < disr_observations_count(observations); i++) {
        const double given = disr_observed(disr_observations_get(observations, i), option);
        wanted = isnan(wanted) ? given : wanted;
        const bool differs = fabs(given - wanted) > 1e-9 * fabs(wanted);
        if (differs && disr_option_is_of_network(option)) {
            return DISR_BAD_INPUT(
                error,
                "row %zu was simulated with another %s, and this network has no "
                "such number; give layers that have it, or compare the parts in turn",
                i + 1, disr_options[option].column.name);
        }
        if (differs) {
            return DISR_BAD_INPUT(error,
                                  "row %zu was simulated with another %s; give its value with "
                                  "⟦--%s⟧, and if it varies, compare the parts in turn",
                                  i + 1, name, name);
        }
    }
    return DISR_OK;
}

static disr_status check_parameters(const disr_observations *observations,
                                    const disr_evidence *evidence, disr_error *error)
{
    const disr_network_numbers own = disr_numbers_of(evidence->distribution);
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        const bool is_lacking = disr_option_is_of_network(option) && option != OPTION_RS &&
                                isnan(own.value[option - OPTION_MEAN_DEGREE_A]);
        if (disr_options[option].observed.rule == OBSERVED_MUST_MATCH) {
            DISR_TRY(check_parameter(observations, option, disr_member(&evidence->model, option),
                                     error));
        } else if (disr_options[option].observed.rule == OBSERVED_MUST_NOT_VARY || is_lacking) {
            DISR_TRY(check_parameter(observations, option, NAN, error));
        }
    }
    return DISR_OK;
}

static disr_status find_causes(disr_comparison *self, const disr_evidence *evidence,
                               const disr_judgement *judgement, disr_error *error)
{
    /* This comes first, since the search overwrites the predictions of a course. */
    char description[DISR_MARKED_SIZE] = "";
    disr_describe_disagreement(evidence, judgement, description);
    disr_diagnosis diagnosis;
    DISR_TRY(disr_diagnose(evidence, judgement->points, &diagnosis, error));
    self->summary.cause = diagnosis.count > 0      ? diagnosis.fits->cause
                          : diagnosis.fall != NULL ? DISR_CAUSE_REACHED_FALLS
                                                   : DISR_CAUSE_UNKNOWN;
    self->summary.suspect = diagnosis.fall == NULL && !diagnosis.theory_is_off
                                ? disr_find_suspect(evidence, judgement->points)
                                : DISR_SUSPECT_NONE;
    self->summary.fitted = diagnosis.count > 0 ? diagnosis.fits->value : (double)NAN;
    DISR_TRY(disr_explain(evidence, description, &diagnosis, &self->explanation, error));
    disr_unmark(self->explanation.marked, self->explanation.text);
    return DISR_OK;
}

const char *disr_marked_explanation(const disr_comparison *comparison)
{
    return comparison->explanation.marked;
}

static size_t count_course_points(const disr_evidence *evidence)
{
    size_t count = 0;
    for (size_t i = 0; i < evidence->count && evidence->samples->course != NULL; i++) {
        count += evidence->samples[i].course->quantities * evidence->samples[i].course->times;
    }
    return count;
}

/* Returns the end of the points. */
static disr_compared_point *spell_out(const disr_mean_course *course,
                                      const disr_compared_point *verdict,
                                      disr_compared_point *point)
{
    for (size_t entry = 0; entry < course->quantities * course->times; entry++, point++) {
        const size_t k = entry / course->times, i = entry % course->times;
        const double own_error = course->standard_error[k][i];
        *point = *verdict;
        point->t = course->t[i];
        point->quantity = course->quantity[k];
        point->observed = course->observed[k][i];
        point->standard_error = isnan(own_error) ? course->expected_error[k][i] : own_error;
        point->predicted = isnan(verdict->predicted) ? (double)NAN : course->predicted[k][i];
        point->difference = point->observed - point->predicted;
        point->z =
            point->standard_error > 1e-12 ? point->difference / point->standard_error : (double)NAN;
    }
    return point;
}

/* From few seeds, runs take off at different times, and their mean is no theory's course. */
static disr_status check_seeds(const disr_evidence *evidence, const disr_sample *sample,
                               disr_error *error)
{
    const disr_model model = disr_read_sample(sample, &evidence->model, DISR_AVERAGE_ALL,
                                              (disr_assumption){DISR_CAUSE_NONE, NAN})
                                 .model;
    if (disr_from_one_seed(&model)) {
        return DISR_BAD_INPUT(error, "a time course needs its seeds, and no row at t = 0 shows "
                                     "them; give ⟦--seed-fraction⟧ or ⟦--sources⟧");
    }
    const double seeds = fmax(
        (double)model.source_count,
        disr_seed_count(model.seed_fraction, sample->users * (1 - disr_removed_share(&model))));
    if (seeds < DISR_FEW_SEEDS && evidence->options.against == DISR_AGAINST_THEORY) {
        return DISR_BAD_INPUT(
            error,
            "the runs start from %.0f seed%s, so they take off at different times, and no theory "
            "gives their mean course; simulate from at least %d seeds, or use "
            "⟦--against simulation⟧, or keep only each run's last row to compare final sizes",
            seeds, seeds == 1 ? "" : "s", DISR_FEW_SEEDS);
    }
    if (disr_from_one_seed(&evidence->model) && sample == evidence->samples &&
        evidence->options.diagnose) {
        DISR_NOTE_TO(&model, "the seed fraction is taken from the rows at t = 0, and is %.4g",
                     model.seed_fraction);
    }
    return DISR_OK;
}

static disr_status fill(disr_comparison *self, disr_evidence evidence, disr_judgement judgement,
                        disr_error *error)
{
    for (size_t i = 0; i < evidence.count; i++) {
        const disr_sample *sample = &evidence.samples[i];
        DISR_TRY(sample->course != NULL ? check_seeds(&evidence, sample, error) : DISR_OK);
        evidence.has_dead_runs |= sample->single != NULL && sample->single_count > 1 &&
                                  sample->single->value <= disr_largest_dead_run(sample->users);
    }
    const disr_progress whole = disr_model_progress(&evidence.model);
    disr_progress part = disr_progress_part(&whole, 0, evidence.options.diagnose ? 0.2 : 1);
    disr_model_report_to(&evidence.model, &part);
    DISR_TRY(disr_judge(&evidence, (disr_assumption){DISR_CAUSE_NONE, NAN}, &judgement, error));
    const bool needs_one_draw = judgement.needs_draw && !judgement.disagrees;
    if (needs_one_draw && evidence.options.diagnose) {
        DISR_NOTE_TO(&evidence.model,
                     "the runs agree only if the simulator draws its blocked users once for each "
                     "setting, as the paper allows, and not if it draws them for each run; for a "
                     "sharper test on the graph, list those users with ⟦--blocked⟧");
    }

    disr_comparison_summary *summary = &self->summary;
    *summary = (disr_comparison_summary){.points = evidence.count,
                                         .fitted = NAN,
                                         .explanation = self->explanation.text,
                                         .causes = self->explanation.keywords,
                                         .disagrees = judgement.disagrees,
                                         .decisive = self,
                                         .needs_one_draw = needs_one_draw};
    disr_compared_point *end = self->points;
    for (size_t i = 0; i < evidence.count && evidence.samples->course != NULL; i++) {
        end = spell_out(evidence.samples[i].course, &judgement.points[i], end);
        summary->points = (size_t)(end - self->points);
        summary->courses++;
        summary->differing_courses += judgement.points[i].verdict == DISR_VERDICT_DIFFERS;
    }
    for (size_t i = 0; i < summary->points; i++) {
        summary->agreeing += self->points[i].verdict == DISR_VERDICT_AGREES;
        summary->differing += self->points[i].verdict == DISR_VERDICT_DIFFERS;
        summary->near_threshold += self->points[i].verdict == DISR_VERDICT_NEAR_THRESHOLD;
    }
    part = disr_progress_part(&whole, 0.2, 1);
    return summary->disagrees && evidence.options.diagnose
               ? find_causes(self, &evidence, &judgement, error)
               : DISR_OK;
}

/* Against a simulation, that has its own note. */
static void note_few_seeds(const disr_evidence *evidence, double users)
{
    const disr_model *model = &evidence->model;
    const double unblocked = users * (1 - disr_removed_share(model)) - disr_removed_users(model);
    const double seeds = disr_seed_count(model->seed_fraction, unblocked);
    if (model->seed_fraction > 0 && seeds < DISR_FEW_SEEDS && evidence->options.diagnose &&
        evidence->options.against == DISR_AGAINST_THEORY && evidence->samples->course == NULL) {
        DISR_NOTE_TO(
            model,
            "the seed fraction rounds to %.0f of %.0f users, and each run is taken to start "
            "from just so many; ⟦'disr curve'⟧ seeds each user by chance, so its mean may differ",
            seeds, users);
    }
}

/* The caller frees *comparison whatever the outcome. */
static disr_status compare_samples(disr_evidence evidence, disr_comparison **comparison,
                                   disr_error *error)
{
    /* The verdicts on courses follow their points. */
    const size_t spelled_out = count_course_points(&evidence);
    disr_comparison *self = *comparison =
        disr_allocate(1, sizeof *self + (spelled_out + evidence.count) * sizeof *self->points);
    DISR_CHECK_MEMORY(self, error);
    const disr_judgement judgement = {.points = self->points + spelled_out,
                                      .findings =
                                          disr_allocate(evidence.count, sizeof(disr_finding))};
    DISR_CHECK_MEMORY(judgement.findings, error);
    note_few_seeds(&evidence, evidence.samples->users);
    const disr_status status = fill(self, evidence, judgement, error);
    free(judgement.findings);
    return status;
}

/* The points are those of the paper's theory, and the judgement is that of the exact one. */
static disr_status defer_to_exact(disr_evidence evidence, disr_comparison **comparison,
                                  disr_error *error)
{
    disr_evidence paper = evidence;
    const disr_progress whole = disr_model_progress(&evidence.model);
    disr_progress start = disr_progress_part(&whole, 0, 0);
    disr_model_report_to(&paper.model, &start);
    paper.options.diagnose = 0;
    DISR_TRY(compare_samples(paper, comparison, error));
    evidence.model.theory = DISR_THEORY_EXACT;
    evidence.allows_draw = true;
    DISR_TRY(compare_samples(evidence, &(*comparison)->exact, error));
    disr_comparison_summary *summary = &(*comparison)->summary;
    const disr_comparison_summary *exact = &(*comparison)->exact->summary;
    summary->cause = exact->cause;
    summary->fitted = exact->fitted;
    summary->explanation = exact->explanation;
    summary->causes = exact->causes;
    summary->disagrees = exact->disagrees;
    summary->suspect = exact->suspect;
    summary->decisive = exact->decisive;
    summary->needs_one_draw = exact->needs_one_draw;
    return DISR_OK;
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
                 ? disr_model_copy(model, NULL, &evidence.model, error)
                 : disr_model_copy_process(model, &evidence.model, error));
    if (disr_observations_count(observations) == 0) {
        return DISR_BAD_INPUT(error, "there are no observations to compare; add at least one");
    }
    DISR_TRY(check_parameters(observations, &evidence, error));

    disr_comparison *self = NULL;
    disr_samples samples;
    const double users =
        evidence.options.users > 0 ? evidence.options.users : disr_own_users(distribution);
    disr_status status = disr_samples_gather(observations, &evidence.model, &evidence.options,
                                             users, &samples, error);
    if (status == DISR_OK) {
        evidence.samples = samples.items;
        evidence.count = samples.count;
        evidence.critical = disr_critical_deviate(samples.count);
        const bool is_rough = evidence.options.against == DISR_AGAINST_THEORY &&
                              !disr_theory_describe(evidence.model.theory)->has_steps;
        evidence.allows_draw = samples.are_simulated && !is_rough;
        status = samples.are_simulated && is_rough && evidence.options.diagnose
                     ? defer_to_exact(evidence, &self, error)
                     : compare_samples(evidence, &self, error);
    }
    disr_samples_release(&samples);
    if (status != DISR_OK) {
        disr_comparison_free(self);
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
    if (comparison != NULL) {
        free(comparison->exact);
    }
    free(comparison);
}
