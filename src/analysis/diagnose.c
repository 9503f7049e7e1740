#include "analysis/diagnose.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

/* Far below what a simulation resolves, and much cheaper than the default. */
static const double TRIAL_TOLERANCE = 1e-4;

/* γ is fitted on a geometric grid, which each round narrows to the best point's neighbours. Below
 * the lowest, R(∞) at a given β hardly depends on γ. */
static const double LOWEST_GAMMA = 0.01;
enum {
    GAMMA_INTERVALS = 12,
    GAMMA_ROUNDS = 3
};

typedef struct {
    disr_evidence evidence;
    const disr_compared_point *original;
    disr_compared_point *trial;
    disr_assumption best; /* of those that fit */
    double best_misfit;
} inquiry;

/* An assumption fits if no point differs under it, and it mends at least one instead of hiding it
 * in the window around the threshold. */
static disr_status try_assumption(inquiry *self, disr_assumption assumption, double *misfit,
                                  disr_error *error)
{
    const disr_status status = disr_judge(&self->evidence, assumption, self->trial, error);
    *misfit = INFINITY;
    if (status != DISR_OK) {
        return status == DISR_ERROR_ACCURACY ? DISR_OK : status;
    }
    int differs = 0;
    int mends = 0;
    *misfit = 0;
    for (size_t i = 0; i < self->evidence.count; i++) {
        const disr_compared_point *point = &self->trial[i];
        const double distance = point->difference / disr_leeway(&self->evidence, point);
        *misfit += isnan(distance) ? (double)INFINITY : distance * distance;
        differs |= point->verdict == DISR_VERDICT_DIFFERS;
        mends |= point->verdict == DISR_VERDICT_AGREES &&
                 self->original[i].verdict == DISR_VERDICT_DIFFERS;
    }
    if (mends && !differs && *misfit < self->best_misfit) {
        self->best = assumption;
        self->best_misfit = *misfit;
    }
    return DISR_OK;
}

static int is_plausible(const disr_evidence *evidence, disr_cause cause)
{
    const disr_theory_summary *theory = disr_theory_describe(evidence->model.theory);
    int above_one = 0;
    for (size_t i = 0; i < evidence->count; i++) {
        above_one |= evidence->samples[i].mean > 1;
    }
    switch (cause) {
    case DISR_CAUSE_COUNTS:
        return above_one;
    case DISR_CAUSE_OTHER_AVERAGE:
        return theory->has_outbreaks && evidence->model.seed_fraction == 0;
    case DISR_CAUSE_OTHER_STIFLING:
        return theory->has_steps;
    default:
        return 1;
    }
}

/* Counts from a network of unstated size: the size that makes the totals equal. */
static disr_status fit_users(inquiry *self, disr_error *error)
{
    double observed = 0;
    double predicted = 0;
    for (size_t i = 0; i < self->evidence.count; i++) {
        observed += self->original[i].observed;
        predicted += self->original[i].predicted;
    }
    double misfit = 0;
    const disr_assumption counts = {DISR_CAUSE_COUNTS, round(observed / predicted)};
    return is_plausible(&self->evidence, counts.cause) && counts.fitted > 10 &&
                   isfinite(counts.fitted)
               ? try_assumption(self, counts, &misfit, error)
               : DISR_OK;
}

static disr_status fit_gamma(inquiry *self, disr_error *error)
{
    double low = LOWEST_GAMMA;
    double high = 1;
    for (int round = 0; round < GAMMA_ROUNDS; round++) {
        const double ratio = pow(high / low, 1.0 / GAMMA_INTERVALS);
        double least = INFINITY;
        double closest = 1;
        for (int i = 0; i <= GAMMA_INTERVALS; i++) {
            const disr_assumption other = {DISR_CAUSE_OTHER_GAMMA, high / pow(ratio, i)};
            double misfit = 0;
            DISR_TRY(try_assumption(self, other, &misfit, error));
            closest = misfit < least ? other.fitted : closest;
            least = fmin(least, misfit);
        }
        low = fmax(LOWEST_GAMMA, closest / ratio);
        high = fmin(1, closest * ratio);
    }
    return DISR_OK;
}

static disr_status inquire(inquiry *self, disr_error *error)
{
    for (int cause = DISR_CAUSE_LAMBDA_AS_BETA; cause < DISR_CAUSE_OTHER_GAMMA; cause++) {
        double misfit = 0;
        if (is_plausible(&self->evidence, (disr_cause)cause)) {
            DISR_TRY(
                try_assumption(self, (disr_assumption){(disr_cause)cause, NAN}, &misfit, error));
        }
    }
    /* A fitted number can mimic other causes, and match any single point: so it comes last. */
    if (self->best.cause == DISR_CAUSE_UNKNOWN && self->evidence.count > 1) {
        DISR_TRY(fit_users(self, error));
    }
    if (self->best.cause == DISR_CAUSE_UNKNOWN && self->evidence.count > 1) {
        DISR_TRY(fit_gamma(self, error));
    }
    return DISR_OK;
}

disr_status disr_diagnose(const disr_evidence *evidence, const disr_compared_point *points,
                          disr_assumption *diagnosis, disr_error *error)
{
    inquiry self = {.evidence = *evidence,
                    .original = points,
                    .trial = disr_allocate(evidence->count, sizeof *points),
                    .best = {DISR_CAUSE_UNKNOWN, NAN},
                    .best_misfit = INFINITY};
    if (self.trial == NULL) {
        return DISR_NO_MEMORY(error);
    }
    self.evidence.model.tolerance = fmax(evidence->model.tolerance, TRIAL_TOLERANCE);
    self.evidence.model.note = NULL;
    const disr_status status = inquire(&self, error);
    free(self.trial);
    *diagnosis = self.best;
    if (diagnosis->cause == DISR_CAUSE_COUNTS && isnan(diagnosis->fitted)) {
        diagnosis->fitted = evidence->samples[0].users;
    }
    return status;
}

static const char *fixed_explanation(const disr_evidence *evidence, disr_cause cause)
{
    switch (cause) {
    case DISR_CAUSE_LAMBDA_AS_BETA:
        return "the points agree if the file's beta is really lambda, the probability per step; "
               "name the column lambda, or divide it by gamma";
    case DISR_CAUSE_BETA_AS_LAMBDA:
        return "the points agree if the file's lambda is really beta; name the column beta, or "
               "multiply it by gamma";
    case DISR_CAUSE_SHARE_OF_UNBLOCKED:
        return "the points agree if R is a share of the unblocked users; divide by all users, "
               "blocked ones included";
    case DISR_CAUSE_PERCENTAGES:
        return "the points agree if R is in percentages; divide it by 100";
    case DISR_CAUSE_OTHER_AVERAGE:
        return evidence->options.average == DISR_AVERAGE_ALL
                   ? "the points agree if the means leave out the runs that died out; use "
                     "--average outbreaks"
                   : "the points agree if the means include the runs that died out; use "
                     "--average all";
    case DISR_CAUSE_OTHER_STIFLING:
        return evidence->model.stifling == DISR_STIFLING_NEXT_STEP
                   ? "the points agree with the other stifling convention, in which users stifle "
                     "in the step in which they are informed; use --stifling same-step"
                   : "the points agree with the other stifling convention, in which users stifle "
                     "only from the step after they are informed; use --stifling next-step";
    case DISR_CAUSE_SIGN_OF_DELTA:
        return "the points agree with the opposite sign of delta; here delta > 0 blocks "
               "well-connected users first";
    default:
        return "none of the usual causes fits; check that the network and the parameters are those "
               "of the simulation, and that its links are random";
    }
}

void disr_explain(const disr_evidence *evidence, disr_assumption diagnosis,
                  char text[DISR_MESSAGE_SIZE])
{
    if (diagnosis.cause == DISR_CAUSE_COUNTS) {
        disr_format(text, DISR_MESSAGE_SIZE,
                    "the points agree if R holds counts out of about %.0f users; divide it by the "
                    "number of users",
                    diagnosis.fitted);
    } else if (diagnosis.cause == DISR_CAUSE_OTHER_GAMMA) {
        disr_format(text, DISR_MESSAGE_SIZE,
                    "the points agree with another gamma, fitted as %.2g; check the simulator's "
                    "stifling probability, and give it with --gamma",
                    diagnosis.fitted);
    } else {
        disr_format(text, DISR_MESSAGE_SIZE, "%s", fixed_explanation(evidence, diagnosis.cause));
    }
}
