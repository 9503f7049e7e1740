#include "analysis/compare/judge.h"

#include "analysis/compare/course_test.h"
#include "analysis/compare/shared_draw.h"
#include "analysis/compare/significance.h"
#include "analysis/compare/size_test.h"
#include "base/error.h"
#include "base/memory.h"
#include "theory/model.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>

/* The share of right files that may fail by chance. */
static const double FALSE_ALARMS = 0.005;

/* A curve whose points all agree is held against one blocked set too, if they are this unlikely. */
static const double UNLIKELY = 0.01;

/* The single runs of all samples. One dead run proves nothing, but one at every β does. */
typedef struct {
    double runs;
    double outbreaks;
    double least_expected;
} pooled_runs;

/* Samples that differ only in β, or one time course. */
typedef struct {
    const disr_evidence *evidence;
    disr_assumption assumption;
    size_t count;
    const disr_sample *samples;
    disr_expectation *expected;
    disr_compared_point *points;
    disr_finding *findings;
} curve;

double disr_critical_deviate(size_t count)
{
    return gsl_cdf_ugaussian_Qinv(FALSE_ALARMS / (4 * (double)count)); /* two tests, two tails */
}

static disr_reading read_sample(const disr_evidence *evidence, disr_assumption assumption,
                                const disr_sample *sample)
{
    return disr_read_sample(sample, &evidence->model, evidence->options.average, assumption);
}

disr_status disr_expect_curve(const disr_evidence *evidence, disr_assumption assumption,
                              const disr_sample *samples, size_t count, disr_expectation *expected,
                              disr_error *error)
{
    for (size_t i = 0; i < count; i++) {
        expected[i].beta = read_sample(evidence, assumption, &samples[i]).beta;
    }
    /* The misprint gives each rate its own γ. */
    const size_t together = assumption.cause == DISR_CAUSE_MISPRINT ? 1 : count;
    const disr_progress whole = disr_model_progress(&evidence->model);
    for (size_t first = 0; first < count; first += together) {
        disr_reading reading = read_sample(evidence, assumption, &samples[first]);
        disr_progress part = disr_progress_step(&whole, first, count / together);
        disr_model_report_to(&reading.model, &part);
        DISR_TRY(disr_expect(evidence->distribution, &reading.model, &evidence->options,
                             reading.users, together, expected + first, error));
        for (size_t i = first; i < first + together; i++) {
            expected[i].chance *= reading.started;
            expected[i].mean *= reading.started;
        }
    }
    return DISR_OK;
}

/* Fills in the points and findings. The result has only their sums. */
static disr_judgement test_curve(const curve *self)
{
    disr_judgement sums = {0};
    for (size_t i = 0; i < self->count; i++) {
        const disr_reading reading =
            read_sample(self->evidence, self->assumption, &self->samples[i]);
        self->findings[i] = disr_test_sizes(self->evidence, &self->samples[i], &reading,
                                            &self->expected[i], &self->points[i]);
        sums.tests += (double)self->findings[i].tests;
        sums.chi_square += self->findings[i].chi_square;
        sums.disagrees |= self->points[i].verdict == DISR_VERDICT_DIFFERS;
    }
    return sums;
}

/* One blocked set must mend the whole curve, or each point keeps its own verdict. The points show
 * the prediction for a set drawn anew in either case. */
static disr_status try_shared_draw(const curve *self, bool differs, disr_judgement *judgement,
                                   disr_error *error)
{
    DISR_TRY(disr_tabulate_draws(self->evidence, self->samples, error));
    curve moved = *self;
    moved.expected = self->expected + self->count;
    moved.points = disr_allocate(self->count, sizeof *moved.points);
    DISR_CHECK_MEMORY(moved.points, error);
    for (size_t i = 0; i < self->count; i++) {
        moved.expected[i] = disr_allow_for_wiring(self->evidence, self->samples, self->expected[i]);
    }
    test_curve(&moved);
    const disr_draw_fit draw =
        disr_fit_draw(self->samples->draws, self->count, self->findings, moved.expected);
    const disr_judgement once = test_curve(&moved);
    if (once.disagrees || disr_fit_likelihood(once.chi_square + draw.chi_square, once.tests) <
                              DISR_LEAST_LIKELIHOOD) {
        test_curve(self);
    } else {
        for (size_t i = 0; i < self->count; i++) {
            self->points[i].verdict = moved.points[i].verdict;
            self->expected[i] = moved.expected[i];
        }
        judgement->chi_square += draw.chi_square;
        judgement->misfit += draw.chi_square + draw.log_determinant;
        judgement->takes_draw = true;
        judgement->needs_draw |= differs;
    }
    free(moved.points);
    return DISR_OK;
}

static disr_status judge_sizes(const curve *self, disr_judgement *judgement, disr_error *error)
{
    DISR_TRY(disr_expect_curve(self->evidence, self->assumption, self->samples, self->count,
                               self->expected, error));
    const disr_judgement anew = test_curve(self);
    const bool is_in_doubt =
        anew.disagrees || disr_fit_likelihood(anew.chi_square, anew.tests) < UNLIKELY;
    return is_in_doubt && isfinite(anew.chi_square) && self->evidence->allows_draw &&
                   self->samples->draws != NULL
               ? try_shared_draw(self, anew.disagrees, judgement, error)
               : DISR_OK;
}

static disr_status judge_course(const curve *self, disr_judgement *judgement, disr_error *error)
{
    const disr_reading reading = read_sample(self->evidence, self->assumption, self->samples);
    disr_mean_course *course = self->samples->course;
    disr_compared_point *point = self->points;
    disr_finding *found = self->findings;
    *point = disr_begin_point(self->samples, &reading);
    *found = disr_impossible_finding();
    if (disr_model_check_beta(&reading.model, reading.beta, NULL) != DISR_OK) {
        return DISR_OK;
    }
    bool takes_draw = false;
    *found = (disr_finding){.tests = 1, .outbreaks = NAN};
    DISR_TRY(disr_test_course(self->evidence, &reading, course, found, &takes_draw, error));
    judgement->takes_draw |= takes_draw;
    judgement->needs_draw |= takes_draw;
    point->predicted = course->predicted[0][course->times - 1];
    point->difference = sqrt(found->misfit);
    point->verdict = found->deviate > self->evidence->critical || course->fall[0] != '\0'
                         ? DISR_VERDICT_DIFFERS
                         : DISR_VERDICT_AGREES;
    return DISR_OK;
}

/* On the curve's own network, and with its share of the progress. */
static disr_status judge_curve(curve self, disr_judgement *judgement, disr_error *error)
{
    disr_evidence own = *self.evidence;
    disr_distribution *varied = NULL;
    DISR_TRY(disr_distribution_vary(own.distribution, &self.samples->network, &varied, error));
    own.distribution = varied != NULL ? varied : own.distribution;
    const double first = (double)(self.samples - own.samples), total = (double)own.count;
    const disr_progress whole = disr_model_progress(&own.model);
    disr_progress part =
        disr_progress_part(&whole, first / total, (first + (double)self.count) / total);
    disr_model_report_to(&own.model, &part);
    self.evidence = &own;
    const disr_status status =
        (self.samples->course != NULL ? judge_course : judge_sizes)(&self, judgement, error);
    disr_distribution_free(varied);
    return status;
}

static void add_up(const curve *self, disr_judgement *judgement, pooled_runs *all)
{
    for (size_t i = 0; i < self->count; i++) {
        const disr_finding *found = &self->findings[i];
        const disr_expectation *expected = &self->expected[i];
        judgement->tests += (double)found->tests;
        judgement->chi_square += found->chi_square;
        judgement->misfit += found->misfit;
        judgement->disagrees |= self->points[i].verdict == DISR_VERDICT_DIFFERS;
        if (!isnan(found->outbreaks + expected->chance)) {
            const double runs = (double)self->samples[i].single_count;
            const double doubt = expected->chance_allowance + 1 / sqrt(expected->runs);
            all->runs += runs;
            all->outbreaks += found->outbreaks;
            all->least_expected += runs * fmax(0, expected->chance - doubt);
        }
    }
}

disr_status disr_judge(const disr_evidence *evidence, disr_assumption assumption,
                       disr_judgement *judgement, disr_error *error)
{
    const disr_sample *samples = evidence->samples;
    /* Room for any curve, and for the same as one blocked set moves it. */
    disr_expectation *expected = disr_allocate(2 * evidence->count, sizeof *expected);
    disr_status status = expected != NULL ? DISR_OK : DISR_NO_MEMORY(error);
    pooled_runs all = {0};
    *judgement = (disr_judgement){.points = judgement->points, .findings = judgement->findings};
    for (size_t first = 0, end = 0; status == DISR_OK && first < evidence->count; first = end) {
        end++;
        while (end < evidence->count && samples->course == NULL &&
               disr_samples_share_curve(&samples[first], &samples[end])) {
            end++;
        }
        const curve one = {evidence,
                           assumption,
                           end - first,
                           samples + first,
                           expected,
                           judgement->points + first,
                           judgement->findings + first};
        status = judge_curve(one, judgement, error);
        if (status == DISR_OK) {
            add_up(&one, judgement, &all);
        }
    }
    free(expected);
    /* A sum of unequal chances scatters less than the binomial that stands for it here. Only too
     * few outbreaks count, because lone means look like outbreaks. */
    judgement->has_few_outbreaks =
        all.runs > 0 && disr_count_deviate(all.outbreaks, all.runs, all.least_expected / all.runs,
                                           1) > evidence->critical;
    judgement->disagrees |= judgement->has_few_outbreaks;
    return status;
}
