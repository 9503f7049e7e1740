#include "analysis/compare/diagnose.h"

#include "analysis/compare/significance.h"
#include "base/error.h"
#include "base/least_squares.h"
#include "base/memory.h"
#include "network/classes.h"
#include "simulate/verdict.h"
#include "theory/model.h"

#include <stdlib.h>
#include <string.h>

/* Far below what a simulation resolves, and much cheaper than the default. */
static const double TRIAL_TOLERANCE = 1e-4;

/* Above this clustering coefficient, loops shift the results as much as a mistake does. */
static const double MANY_LOOPS = 0.02;

/* So many points get a short simulation, each of about a tenth of a second and this many times
 * the work of preparing it. */
enum {
    CHECKED = 4
};
static const double CHECK_WORK = 3e7;
static const double CHECK_SETUPS = 10;

/* Candidates are screened, and numbers fitted, on a few samples and with few runs of our own. */
enum {
    SCREENED = 6,
    SCREENING_RUNS = 150
};
enum {
    FIT_INTERVALS = 8,
    TYPICAL_TRIALS = 60
};

/* The step in a fitted number's position that shows its slopes, by a theory and through noise. */
static const double PROBE[] = {[DISR_AGAINST_THEORY] = 0.003, [DISR_AGAINST_SIMULATION] = 0.03};

/* Added to the rank of a cause that has a fitted number, or a fitted draw of the blocked users. */
static const double FITTED_RANK = 1e6;

/* A fitted number whose misfit is this much above another cause's is 20 times less likely. */
static const double OUTDONE = 6;

typedef struct {
    disr_evidence whole;
    disr_evidence few;
    disr_sample picked[SCREENED];
    const disr_compared_point *original;
    disr_judgement trial; /* the latest */
    disr_progress progress;
    double trials;
    disr_cause fitting;
    disr_diagnosis *found;
} inquiry;

disr_evidence disr_rough_evidence(const disr_evidence *evidence)
{
    disr_evidence rough = *evidence;
    rough.model.tolerance = fmax(evidence->model.tolerance, TRIAL_TOLERANCE);
    rough.model.note = NULL;
    rough.options.runs =
        evidence->options.runs < SCREENING_RUNS ? evidence->options.runs : SCREENING_RUNS;
    return rough;
}

/* *fits: no point differs, and all together are as close as a right simulator's. An assumption that
 * the theory lacks, or cannot solve, does not fit. */
static disr_status weigh(inquiry *self, const disr_evidence *evidence, disr_assumption assumption,
                         int *fits, double *misfit, disr_error *error)
{
    disr_evidence part = *evidence;
    disr_progress step = disr_progress_open_step(&self->progress, self->trials++, TYPICAL_TRIALS);
    disr_model_report_to(&part.model, &step);
    const disr_status status = disr_judge(&part, assumption, &self->trial, error);
    *fits = 0;
    *misfit = INFINITY;
    if (status != DISR_OK) {
        return status == DISR_ERROR_ACCURACY || status == DISR_ERROR_INPUT ? DISR_OK : status;
    }
    *fits = !self->trial.disagrees &&
            disr_fit_likelihood(self->trial.chi_square, self->trial.tests) >= DISR_LEAST_LIKELIHOOD;
    *misfit = self->trial.misfit;
    return DISR_OK;
}

static size_t find_keyword(const disr_diagnosis *found, disr_cause cause)
{
    size_t i = 0;
    while (i < found->count &&
           strcmp(disr_cause_keyword(found->fits[i].cause), disr_cause_keyword(cause)) != 0) {
        i++;
    }
    return i;
}

static void keep(disr_diagnosis *found, disr_assumption assumption, double rank)
{
    size_t position = find_keyword(found, assumption.cause);
    if (position < found->count && found->rank[position] <= rank) {
        return;
    }
    found->count += position == found->count;
    for (; position > 0 && found->rank[position - 1] > rank; position--) {
        found->fits[position] = found->fits[position - 1];
        found->rank[position] = found->rank[position - 1];
    }
    found->fits[position] = assumption;
    found->rank[position] = rank;
}

/* A cause must mend most of the points that differ, and not hide them near the threshold. */
static disr_status consider(inquiry *self, disr_cause cause, double value, double rank,
                            disr_error *error)
{
    const disr_assumption assumption = {cause, value};
    int fits = 0;
    double misfit = 0;
    DISR_TRY(weigh(self, &self->few, assumption, &fits, &misfit, error));
    if (fits) {
        DISR_TRY(weigh(self, &self->whole, assumption, &fits, &misfit, error));
    }
    double balance = 0;
    for (size_t i = 0; i < self->whole.count && fits; i++) {
        if (self->original[i].verdict == DISR_VERDICT_DIFFERS) {
            balance += self->trial.points[i].verdict == DISR_VERDICT_AGREES ? 1 : -1;
        }
    }
    if (fits && balance >= 0) {
        keep(self->found, assumption, (self->trial.takes_draw ? FITTED_RANK : rank) + misfit);
    }
    return DISR_OK;
}

/* The values that a fit tries, for positions from 0 to 1. Below a hundredth, γ in steps is much the
 * same as continuous time, as δ beyond 30 is as strict order. */
static double fitted_value(const inquiry *self, disr_cause cause, double position)
{
    if (cause == DISR_CAUSE_OTHER_GAMMA) {
        return self->whole.model.time == DISR_TIME_STEPS
                   ? pow(100, position - 1)
                   : disr_stopping(self->picked->gamma, self->picked->forget) *
                         pow(100, position - 0.5);
    }
    if (cause == DISR_CAUSE_OTHER_SEEDS) {
        return 0.5 * pow(1000, position - 1);
    }
    return cause == DISR_CAUSE_OTHER_RHO ? 0.96 * position : sinh(8.2 * (position - 0.5));
}

/* Far from the best fit, the weighted misfit would favour values that have large allowances. */
static double plain_misfit(const inquiry *self)
{
    double sum = 0;
    for (size_t i = 0; i < self->few.count; i++) {
        const disr_compared_point *point = &self->trial.points[i];
        sum += pow(point->difference, 2) +
               fmax(0, pow(point->size_observed - point->size_predicted, 2));
    }
    return sum;
}

static disr_status weigh_position(inquiry *self, disr_cause cause, double position, double *misfit,
                                  disr_error *error)
{
    return weigh(self, &self->few, (disr_assumption){cause, fitted_value(self, cause, position)},
                 &(int){0}, misfit, error);
}

static disr_status give_residuals(void *context, const double *position, double *residuals,
                                  disr_error *error)
{
    inquiry *self = context;
    double misfit = 0;
    DISR_TRY(weigh_position(self, self->fitting, *position, &misfit, error));
    for (size_t i = 0; i < self->few.count; i++) {
        memcpy(residuals + i * DISR_MAX_TESTED, self->trial.findings[i].residual,
               DISR_MAX_TESTED * sizeof *residuals);
    }
    residuals[0] = isfinite(misfit) ? residuals[0] : (double)NAN;
    return DISR_OK;
}

/* Within one interval of the scan from *position. */
static disr_status refine(inquiry *self, disr_cause cause, double *position, double *least,
                          disr_error *error)
{
    const double low = fmax(0, *position - 1.0 / FIT_INTERVALS);
    const double high = fmin(1, *position + 1.0 / FIT_INTERVALS);
    const double probe = PROBE[self->few.options.against];
    const disr_squares problem = {self->few.count * DISR_MAX_TESTED,
                                  1,
                                  give_residuals,
                                  self,
                                  &low,
                                  &high,
                                  probe,
                                  probe / 30,
                                  0};
    self->fitting = cause;
    return disr_least_squares(&problem, position, least, NULL, error);
}

/* A rough fit to a course takes the luck of its first steps for the number's doing. If it comes
 * close, the fit is therefore repeated with the covariance of runs at that number. */
static disr_status refine_for_courses(inquiry *self, disr_cause cause, double *position,
                                      disr_error *error)
{
    const disr_assumption assumption = {cause, fitted_value(self, cause, *position)};
    int fits = 0;
    double misfit = 0;
    DISR_TRY(weigh(self, &self->few, assumption, &fits, &misfit, error));
    if (!fits) {
        return DISR_OK;
    }
    self->few.replication = DISR_TEST_AFRESH;
    disr_status status = weigh_position(self, cause, *position, &misfit, error);
    self->few.replication = DISR_TEST_AS_BEFORE;
    if (status == DISR_OK && isfinite(misfit)) {
        status = refine(self, cause, position, &misfit, error);
    }
    self->few.replication = DISR_TEST_ROUGHLY;
    return status;
}

/* A scan, then least squares. A number that is no better than a bound of its range is no fit. */
static disr_status fit_number(inquiry *self, disr_cause cause, disr_error *error)
{
    double best = 0, least = INFINITY, least_plain = INFINITY, at_bounds = INFINITY, misfit = 0;
    for (int i = 0; i <= FIT_INTERVALS; i++) {
        DISR_TRY(weigh_position(self, cause, (double)i / FIT_INTERVALS, &misfit, error));
        at_bounds = i % FIT_INTERVALS == 0 ? fmin(at_bounds, misfit) : at_bounds;
        if (isfinite(misfit) && plain_misfit(self) < least_plain) {
            least_plain = plain_misfit(self);
            best = (double)i / FIT_INTERVALS;
        }
    }
    DISR_TRY(isfinite(least_plain) ? refine(self, cause, &best, &least, error) : DISR_OK);
    if (!(least + 1 < at_bounds)) {
        return DISR_OK;
    }
    if (self->picked->course != NULL && self->few.options.against == DISR_AGAINST_THEORY) {
        DISR_TRY(refine_for_courses(self, cause, &best, error));
    }
    return consider(self, cause, fitted_value(self, cause, best), FITTED_RANK, error);
}

/* What the samples make possible. A parameter that varies in them cannot be one other number. */
typedef struct {
    int above_one, blocks, prefers, stifles, all_forget, one_gamma, one_rho, one_delta;
    double fitted_users; /* that make the totals equal */
} features;

static features survey(const inquiry *self)
{
    const disr_sample *samples = self->whole.samples;
    const int is_listed = self->whole.model.blocked != NULL;
    features seen = {
        .all_forget = 1, .one_gamma = 1, .one_rho = !is_listed, .one_delta = !is_listed};
    double observed = 0, predicted = 0;
    for (size_t i = 0; i < self->whole.count; i++) {
        const disr_compared_point *point = &self->original[i];
        const disr_sample *sample = &samples[i];
        seen.above_one |= (sample->single != NULL ? sample->single[sample->single_count - 1].value
                                                  : sample->mean) > 1;
        seen.blocks |= sample->rho > 0 && !is_listed;
        seen.prefers |= sample->rho > 0 && !is_listed && sample->delta != 0;
        seen.stifles |= sample->gamma > 0;
        seen.all_forget &= sample->forget >= DISR_MIN_GAMMA;
        seen.one_gamma &= sample->gamma == samples->gamma;
        seen.one_rho &= sample->rho == samples->rho;
        seen.one_delta &= sample->delta == samples->delta;
        if (sample->single != NULL && point->size_predicted > 0) {
            observed +=
                disr_sample_above(sample, sample->single[sample->single_count - 1].value / 2).mean;
            predicted += point->size_predicted;
        } else if (point->predicted > 0) {
            observed += point->observed;
            predicted += point->predicted;
        }
    }
    seen.fitted_users = round(observed / predicted);
    return seen;
}

static disr_status inquire(inquiry *self, disr_error *error)
{
    const disr_model *model = &self->whole.model;
    const features seen = survey(self);
    const int of_process = !self->found->has_loops;
    const int of_rule = of_process && seen.blocks;
    const int removes = (seen.blocks || model->blocked != NULL) && !disr_bans(model);
    const disr_mean_course *course = self->whole.samples->course;
    const int can_fit = of_process && (self->whole.count > 1 || course != NULL);
    const struct {
        disr_cause cause;
        int is_possible;
        double value;
    } candidates[] = {
        {DISR_CAUSE_LAMBDA_AS_BETA, 1, NAN},
        {DISR_CAUSE_BETA_AS_LAMBDA, 1, NAN},
        {DISR_CAUSE_SHARE_OF_UNBLOCKED, removes, NAN},
        {DISR_CAUSE_BLOCKED_SEED, removes && course == NULL && disr_from_one_seed(model), NAN},
        {DISR_CAUSE_COUNTS, seen.above_one, NAN},
        {DISR_CAUSE_PERCENTAGES, seen.above_one, NAN},
        {DISR_CAUSE_OTHER_AVERAGE,
         course == NULL && !self->whole.has_dead_runs && model->seed_fraction == 0, NAN},
        {DISR_CAUSE_OTHER_STIFLING, of_process, NAN},
        {DISR_CAUSE_OTHER_TIME, of_process, NAN},
        {DISR_CAUSE_RECOVERY, of_process && seen.stifles, NAN},
        {DISR_CAUSE_NO_RECOVERY, of_process && !seen.stifles, NAN},
        {DISR_CAUSE_MISPRINT, of_process && seen.stifles, NAN},
        {DISR_CAUSE_OTHER_GAMMA, of_process && seen.one_gamma, 1},
        {DISR_CAUSE_OTHER_GAMMA, of_process && seen.one_gamma && seen.all_forget, 0},
        {DISR_CAUSE_SIGN_OF_DELTA, of_rule && seen.prefers, NAN},
        {DISR_CAUSE_OTHER_DELTA, of_rule, 0},
        {DISR_CAUSE_OTHER_DELTA, of_rule, INFINITY},
        {DISR_CAUSE_OTHER_DELTA, of_rule, -INFINITY},
        {DISR_CAUSE_OTHER_RHO, of_rule, 0},
        {DISR_CAUSE_SHIFT, course != NULL, 1},
        {DISR_CAUSE_SHIFT, course != NULL, -1},
        {DISR_CAUSE_SHIFT, course != NULL && course->t[0] != 0 && fabs(course->t[0]) != 1,
         course != NULL ? course->t[0] : 0},
    };
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; i++) {
        if (candidates[i].is_possible) {
            DISR_TRY(consider(self, candidates[i].cause, candidates[i].value, 0, error));
        }
    }
    const size_t scores =
        DISR_BLOCK_BY_GIVEN +
        (model->scores != NULL ? disr_scores_describe(model->scores)->columns : 0);
    for (size_t i = 1; i < scores && of_rule && seen.prefers; i++) {
        DISR_TRY(consider(self, DISR_CAUSE_OTHER_SCORE, (double)((model->block_by + i) % scores), 0,
                          error));
    }
    if (self->whole.count > 1 && seen.above_one && seen.fitted_users > 200) {
        DISR_TRY(consider(self, DISR_CAUSE_COUNTS, seen.fitted_users, FITTED_RANK, error));
    }
    /* A number and a draw, both fitted, would mimic too many mistakes. */
    self->few.allows_draw = self->whole.allows_draw = false;
    /* A few seeds look just like a file without its dead runs. */
    const int can_be_seeded =
        !self->whole.has_dead_runs && model->sources == NULL &&
        find_keyword(self->found, DISR_CAUSE_OTHER_AVERAGE) == self->found->count;
    const disr_cause numbers[] = {DISR_CAUSE_OTHER_GAMMA, DISR_CAUSE_OTHER_RHO,
                                  DISR_CAUSE_OTHER_DELTA, DISR_CAUSE_OTHER_SEEDS};
    const int is_one[] = {seen.one_gamma, seen.one_rho, seen.one_delta && seen.blocks,
                          can_be_seeded};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        if (can_fit && !seen.above_one && is_one[i] &&
            find_keyword(self->found, numbers[i]) == self->found->count) {
            DISR_TRY(fit_number(self, numbers[i], error));
        }
    }
    return DISR_OK;
}

/* By the short simulation that checks the graph theory, for final sizes in steps. */
static disr_status check_theory(const disr_evidence *evidence, const disr_sample *sample,
                                int *is_off, disr_error *error)
{
    const disr_evidence rough = disr_rough_evidence(evidence);
    disr_reading reading = disr_read_sample(sample, &rough.model, DISR_AVERAGE_ALL,
                                            (disr_assumption){DISR_CAUSE_NONE, NAN});
    disr_progress none = disr_model_progress(&rough.model);
    none.end = none.start;
    disr_model_report_to(&reading.model, &none);
    disr_expectation expected = {.beta = reading.beta};
    DISR_TRY(disr_expect(rough.distribution, &reading.model, &rough.options, reading.users, 1,
                         &expected, error));
    const disr_graph *graph = rough.distribution->graph;
    const disr_forecast forecast = {expected.size, expected.chance, expected.mean};
    disr_trial_verdict verdict = {0};
    if (expected.is_possible && !expected.is_near_threshold && !isnan(expected.chance)) {
        DISR_TRY(disr_try_forecast(graph, &reading.model, reading.beta, &forecast,
                                   CHECK_WORK + CHECK_SETUPS * disr_trial_setup_work(graph),
                                   &verdict, error));
    }
    *is_off |= verdict.differs;
    return DISR_OK;
}

/* Whether the theory is to blame on a graph. Some of the points that differ are simulated. */
static disr_status doubt_theory(const disr_evidence *evidence, const disr_compared_point *points,
                                disr_diagnosis *diagnosis, disr_error *error)
{
    double clustering = 0;
    DISR_TRY(disr_graph_clustering(evidence->distribution->graph, &clustering, &(int){0}, error));
    size_t differing = 0, seen = 0;
    for (size_t i = 0; i < evidence->count; i++) {
        differing += points[i].verdict == DISR_VERDICT_DIFFERS;
    }
    for (size_t i = 0; i < evidence->count && !diagnosis->theory_is_off; i++) {
        const disr_sample *sample = &evidence->samples[i];
        if (points[i].verdict != DISR_VERDICT_DIFFERS) {
            continue;
        }
        if (sample->course != NULL) {
            diagnosis->theory_is_off = sample->course->noise.theory_is_off;
        } else if (evidence->model.time == DISR_TIME_STEPS &&
                   seen++ % (differing / CHECKED + 1) == 0) {
            DISR_TRY(check_theory(evidence, sample, &diagnosis->theory_is_off, error));
        }
    }
    diagnosis->has_loops = clustering > MANY_LOOPS || diagnosis->theory_is_off;
    return DISR_OK;
}

disr_status disr_diagnose(const disr_evidence *evidence, const disr_compared_point *points,
                          disr_diagnosis *diagnosis, disr_error *error)
{
    *diagnosis = (disr_diagnosis){0};
    for (size_t i = 0; i < evidence->count && evidence->samples->course != NULL; i++) {
        if (evidence->samples[i].course->fall[0] != '\0') {
            diagnosis->fall = evidence->samples[i].course->fall;
            return DISR_OK;
        }
    }
    const disr_graph *graph = evidence->distribution->graph;
    if (graph != NULL && evidence->options.against == DISR_AGAINST_THEORY) {
        DISR_TRY(doubt_theory(evidence, points, diagnosis, error));
    }
    inquiry self = {.whole = disr_rough_evidence(evidence),
                    .original = points,
                    .trial = {.points = disr_allocate(evidence->count, sizeof *points),
                              .findings = disr_allocate(evidence->count, sizeof(disr_finding))},
                    .progress = disr_model_progress(&evidence->model),
                    .found = diagnosis};
    self.few = self.whole;
    self.few.replication = DISR_TEST_ROUGHLY;
    self.whole.options.runs = evidence->options.runs;
    self.few.samples = self.picked;
    self.few.count = evidence->count < SCREENED ? evidence->count : SCREENED;
    for (size_t i = 0; i < self.few.count; i++) {
        self.picked[i] = evidence->samples[((i + 1) * evidence->count - 1) / self.few.count];
    }
    const disr_status status = self.trial.points != NULL && self.trial.findings != NULL
                                   ? inquire(&self, error)
                                   : DISR_NO_MEMORY(error);
    free(self.trial.points);
    free(self.trial.findings);
    double least = INFINITY;
    for (size_t i = 0; i < diagnosis->count; i++) {
        disr_assumption *fit = &diagnosis->fits[i];
        fit->value = fit->cause == DISR_CAUSE_COUNTS && isnan(fit->value) ? evidence->samples->users
                                                                          : fit->value;
        least = fmin(least, fmod(diagnosis->rank[i], FITTED_RANK));
        if (diagnosis->rank[i] > FITTED_RANK + least + OUTDONE) {
            diagnosis->count = i;
        }
    }
    return status;
}
