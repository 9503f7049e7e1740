#include "analysis/compare/diagnose.h"

#include "base/error.h"
#include "base/memory.h"
#include "network/classes.h"
#include "theory/model.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>
#include <string.h>

/* Far below what a simulation resolves, and much cheaper than the default. */
static const double TRIAL_TOLERANCE = 1e-4;

/* A cause fits if the true one would fit worse this often. */
static const double LEAST_LIKELIHOOD = 0.002;

/* Above this clustering coefficient, loops shift the results as much as a mistake does. */
static const double MANY_LOOPS = 0.02;

/* Candidates are screened, and numbers fitted, on a few samples and with few runs of our own. */
enum {
    SCREENED = 6,
    SCREENING_RUNS = 150
};
enum {
    FIT_INTERVALS = 8,
    FIT_REFINEMENTS = 15,
    TYPICAL_TRIALS = 60
};

static const double FITTED_RANK = 1e6;

/* A fitted number whose misfit is this much above another cause's is 20 times less likely. */
static const double OUTDONE = 6;

typedef struct {
    disr_evidence whole;
    disr_evidence few;
    disr_sample picked[SCREENED];
    const disr_compared_point *original;
    disr_compared_point *trial;
    disr_progress progress;
    double trials;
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
    disr_fit fit;
    const disr_status status = disr_judge(&part, assumption, self->trial, &fit, error);
    *fits = 0;
    *misfit = INFINITY;
    if (status != DISR_OK) {
        return status == DISR_ERROR_ACCURACY || status == DISR_ERROR_INPUT ? DISR_OK : status;
    }
    *fits = fit.tests == 0 ||
            gsl_cdf_chisq_Q(fmin(fit.surprise, 1e3 * fit.tests), fit.tests) >= LEAST_LIKELIHOOD;
    for (size_t i = 0; i < evidence->count; i++) {
        *fits &= self->trial[i].verdict != DISR_VERDICT_DIFFERS;
    }
    *misfit = fit.misfit;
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
    size_t place = find_keyword(found, assumption.cause);
    if (place < found->count && found->rank[place] <= rank) {
        return;
    }
    found->count += place == found->count;
    for (; place > 0 && found->rank[place - 1] > rank; place--) {
        found->fits[place] = found->fits[place - 1];
        found->rank[place] = found->rank[place - 1];
    }
    found->fits[place] = assumption;
    found->rank[place] = rank;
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
            balance += self->trial[i].verdict == DISR_VERDICT_AGREES ? 1 : -1;
        }
    }
    if (fits && balance >= 0) {
        keep(self->found, assumption, rank + misfit);
    }
    return DISR_OK;
}

/* The values that a fit tries, for places from 0 to 1. Below a hundredth, γ in steps is much the
 * same as continuous time, as δ beyond 30 is as strict order. */
static double fitted_value(const inquiry *self, disr_cause cause, double place)
{
    if (cause == DISR_CAUSE_OTHER_GAMMA) {
        return self->whole.model.time == DISR_TIME_STEPS
                   ? pow(100, place - 1)
                   : self->picked->gamma * pow(100, place - 0.5);
    }
    if (cause == DISR_CAUSE_OTHER_SEEDS) {
        return 0.5 * pow(1000, place - 1);
    }
    return cause == DISR_CAUSE_OTHER_RHO ? 0.96 * place : sinh(8.2 * (place - 0.5));
}

/* Far from the best fit, the weighted misfit would favour values that have large allowances. */
static double plain_misfit(const inquiry *self)
{
    double sum = 0;
    for (size_t i = 0; i < self->few.count; i++) {
        const disr_compared_point *point = &self->trial[i];
        sum += pow(point->difference, 2) +
               fmax(0, pow(point->size_observed - point->size_predicted, 2));
    }
    return sum;
}

static disr_status weigh_place(inquiry *self, disr_cause cause, double place, double *misfit,
                               disr_error *error)
{
    return weigh(self, &self->few, (disr_assumption){cause, fitted_value(self, cause, place)},
                 &(int){0}, misfit, error);
}

/* A scan, then golden sections. A number that is no better than a bound of its range is no fit. */
static disr_status fit_number(inquiry *self, disr_cause cause, disr_error *error)
{
    double best = 0, least = INFINITY, least_plain = INFINITY, at_bounds = INFINITY, misfit = 0;
    for (int i = 0; i <= FIT_INTERVALS; i++) {
        DISR_TRY(weigh_place(self, cause, (double)i / FIT_INTERVALS, &misfit, error));
        at_bounds = i % FIT_INTERVALS == 0 ? fmin(at_bounds, misfit) : at_bounds;
        if (isfinite(misfit) && plain_misfit(self) < least_plain) {
            least_plain = plain_misfit(self);
            least = misfit;
            best = (double)i / FIT_INTERVALS;
        }
    }
    double low = fmax(0, best - 1.0 / FIT_INTERVALS), high = fmin(1, best + 1.0 / FIT_INTERVALS);
    for (int i = 0; i < FIT_REFINEMENTS && isfinite(least); i++) {
        const double place =
            best + (3 - sqrt(5)) / 2 * ((high - best > best - low ? high : low) - best);
        DISR_TRY(weigh_place(self, cause, place, &misfit, error));
        const double loser = misfit < least ? best : place;
        best = misfit < least ? place : best;
        least = fmin(least, misfit);
        *(loser < best ? &low : &high) = loser;
    }
    return least + 1 < at_bounds
               ? consider(self, cause, fitted_value(self, cause, best), FITTED_RANK, error)
               : DISR_OK;
}

/* What the samples make possible. A parameter that varies in them cannot be one other number. */
typedef struct {
    int above_one, blocks, prefers, one_gamma, one_rho, one_delta;
    double fitted_users; /* that make the totals equal */
} features;

static features survey(const inquiry *self)
{
    const disr_sample *samples = self->whole.samples;
    const int is_listed = self->whole.model.blocked != NULL;
    features seen = {.one_gamma = 1, .one_rho = !is_listed, .one_delta = !is_listed};
    double observed = 0, predicted = 0;
    for (size_t i = 0; i < self->whole.count; i++) {
        const disr_compared_point *point = &self->original[i];
        const disr_sample *sample = &samples[i];
        seen.above_one |= (sample->single != NULL ? sample->single[sample->single_count - 1].value
                                                  : sample->mean) > 1;
        seen.blocks |= sample->rho > 0 && !is_listed;
        seen.prefers |= sample->rho > 0 && !is_listed && sample->delta != 0;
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
    const int can_fit = of_process && self->whole.count > 1;
    const struct {
        disr_cause cause;
        int is_possible;
        double value;
    } candidates[] = {
        {DISR_CAUSE_LAMBDA_AS_BETA, 1, NAN},
        {DISR_CAUSE_BETA_AS_LAMBDA, 1, NAN},
        {DISR_CAUSE_SHARE_OF_UNBLOCKED, seen.blocks || model->blocked != NULL, NAN},
        {DISR_CAUSE_COUNTS, seen.above_one, NAN},
        {DISR_CAUSE_PERCENTAGES, seen.above_one, NAN},
        {DISR_CAUSE_OTHER_AVERAGE, !self->whole.has_dead_runs && model->seed_fraction == 0, NAN},
        {DISR_CAUSE_OTHER_STIFLING, of_process, NAN},
        {DISR_CAUSE_OTHER_TIME, of_process, NAN},
        {DISR_CAUSE_RECOVERY, of_process, NAN},
        {DISR_CAUSE_OTHER_GAMMA, of_process && seen.one_gamma, 1},
        {DISR_CAUSE_OTHER_SCORE, of_rule && seen.prefers, (model->block_by + 1) % 4},
        {DISR_CAUSE_OTHER_SCORE, of_rule && seen.prefers, (model->block_by + 2) % 4},
        {DISR_CAUSE_OTHER_SCORE, of_rule && seen.prefers, (model->block_by + 3) % 4},
        {DISR_CAUSE_SIGN_OF_DELTA, of_rule && seen.prefers, NAN},
        {DISR_CAUSE_OTHER_DELTA, of_rule, 0},
        {DISR_CAUSE_OTHER_DELTA, of_rule, INFINITY},
        {DISR_CAUSE_OTHER_DELTA, of_rule, -INFINITY},
        {DISR_CAUSE_OTHER_RHO, of_rule, 0},
    };
    for (size_t i = 0; i < sizeof candidates / sizeof *candidates; i++) {
        if (candidates[i].is_possible) {
            DISR_TRY(consider(self, candidates[i].cause, candidates[i].value, 0, error));
        }
    }
    if (self->whole.count > 1 && seen.above_one && seen.fitted_users > 200) {
        DISR_TRY(consider(self, DISR_CAUSE_COUNTS, seen.fitted_users, FITTED_RANK, error));
    }
    /* A few seeds look just like a file without its dead runs. */
    const int can_be_seeded =
        !self->whole.has_dead_runs &&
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

disr_status disr_diagnose(const disr_evidence *evidence, const disr_compared_point *points,
                          disr_diagnosis *diagnosis, disr_error *error)
{
    *diagnosis = (disr_diagnosis){0};
    const disr_graph *graph = evidence->distribution->graph;
    if (graph != NULL && evidence->options.against == DISR_AGAINST_THEORY) {
        double clustering = 0;
        DISR_TRY(disr_graph_clustering(graph, &clustering, &(int){0}, error));
        diagnosis->has_loops = clustering > MANY_LOOPS;
    }
    inquiry self = {.whole = disr_rough_evidence(evidence),
                    .original = points,
                    .trial = disr_allocate(evidence->count, sizeof *points),
                    .progress = disr_model_progress(&evidence->model),
                    .found = diagnosis};
    if (self.trial == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self.few = self.whole;
    self.whole.options.runs = evidence->options.runs;
    self.few.samples = self.picked;
    self.few.count = evidence->count < SCREENED ? evidence->count : SCREENED;
    for (size_t i = 0; i < self.few.count; i++) {
        self.picked[i] = evidence->samples[((i + 1) * evidence->count - 1) / self.few.count];
    }
    const disr_status status = inquire(&self, error);
    free(self.trial);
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
