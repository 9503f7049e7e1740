#include "analysis/compare/disagreement.h"

#include "base/error.h"
#include "theory/model.h"

#include <disr/columns.h>

/* A threshold is extrapolated only from sizes below this share of the unblocked users. */
static const double SMALL_SIZE = 0.6;

/* It seems moved beyond this share, and beyond so many standard errors. */
static const double LEAST_MOVE = 0.03;
static const double MOVE_ERRORS = 3;

/* ρ = 0 takes the blocking out, and γ = 1 the stifling of all but the first spreader. */
typedef struct {
    bool agrees[2][2]; /* by whether users are blocked, and whether stifling is left to chance */
    bool differs[2][2];
} verdicts_by_setting;

/* In continuous time and in SIR, no γ takes a part of the process out. */
static bool can_take_out_stifling(const disr_evidence *evidence)
{
    return evidence->model.time == DISR_TIME_STEPS && evidence->samples->gamma > 0;
}

static verdicts_by_setting sort_verdicts(const disr_evidence *evidence,
                                         const disr_compared_point *points)
{
    verdicts_by_setting found = {0};
    for (const disr_compared_point *point = points; point < points + evidence->count; point++) {
        const bool blocks = point->rho > 0 || evidence->model.blocked_count > 0;
        const bool stifles = point->gamma != 1 || evidence->model.time != DISR_TIME_STEPS;
        /* Where nothing spreads, an agreement clears nothing. */
        found.agrees[blocks][stifles] |= point->verdict == DISR_VERDICT_AGREES &&
                                         point->predicted > 0 && !(point->p_predicted == 0);
        found.differs[blocks][stifles] |= point->verdict == DISR_VERDICT_DIFFERS;
    }
    return found;
}

disr_suspect disr_find_suspect(const disr_evidence *evidence, const disr_compared_point *points)
{
    const verdicts_by_setting seen = sort_verdicts(evidence, points);
    if (seen.differs[0][0]) {
        return DISR_SUSPECT_SPREADING;
    }
    if (seen.differs[0][1]) {
        return seen.agrees[0][0] ? DISR_SUSPECT_STIFLING : DISR_SUSPECT_NONE;
    }
    const bool differs = seen.differs[1][0] || seen.differs[1][1];
    return (differs && seen.agrees[0][1]) || (seen.differs[1][0] && seen.agrees[0][0])
               ? DISR_SUSPECT_BLOCKING
               : DISR_SUSPECT_NONE;
}

static void advise(const disr_evidence *evidence, const disr_compared_point *points, char *text)
{
    static const char *const FINDINGS[] = {
        [DISR_SUSPECT_SPREADING] = "even at rho = 0 and gamma = 1, so suspect the spreading",
        [DISR_SUSPECT_STIFLING] = "at rho = 0, but not at gamma = 1 there, so suspect the stifling",
        [DISR_SUSPECT_BLOCKING] = "only where users are blocked, so suspect the blocking",
    };
    const disr_suspect suspect = disr_find_suspect(evidence, points);
    const bool by_gamma = can_take_out_stifling(evidence);
    if (suspect != DISR_SUSPECT_NONE) {
        disr_extend(text, ". It differs %s", FINDINGS[suspect]);
    } else if (sort_verdicts(evidence, points).differs[0][1]) {
        disr_extend(text, "%s",
                    by_gamma ? ". To narrow it down, add runs above the threshold at rho = 0 and "
                               "gamma = 1, which takes most of the stifling out"
                             : "");
    } else {
        disr_extend(text,
                    ". To narrow it down, add runs above the threshold at rho = 0, which takes the "
                    "blocking out%s",
                    by_gamma ? ", and more at rho = 0 and gamma = 1, which takes most of the "
                               "stifling out too"
                             : "");
    }
}

/* Unless the runs were split, the one test is that of the mean. */
static double difference_in(const disr_compared_point *point, disr_measure measure)
{
    const double of_runs = measure == DISR_MEASURE_SIZE
                               ? point->size_observed - point->size_predicted
                           : measure == DISR_MEASURE_CHANCE ? point->p_observed - point->p_predicted
                                                            : (double)NAN;
    return isnan(of_runs) ? point->difference : of_runs;
}

static void name_setting(const disr_evidence *evidence, const disr_compared_point *point,
                         char *text)
{
    const disr_sample *first = evidence->samples, *last = first + evidence->count - 1;
    disr_extend(text, "beta = %.4g", point->beta);
    if (!disr_samples_share_curve(first, last)) {
        disr_extend(text, ", gamma = %.4g, rho = %.4g", point->gamma, point->rho);
    }
}

static void describe_measure(const disr_evidence *evidence, const disr_judgement *judgement,
                             disr_measure measure, char *text)
{
    static const char *const NAMES[] = {"The size of the outbreaks", "The chance of an outbreak",
                                        "The mean size"};
    size_t tested = 0, failed[2] = {0, 0};
    const disr_compared_point *worst[2] = {NULL, NULL}; /* below and above the prediction */
    for (size_t i = 0; i < evidence->count; i++) {
        const disr_finding *found = &judgement->findings[i];
        const disr_compared_point *point = &judgement->points[i];
        const double difference = difference_in(point, measure);
        for (size_t k = 0; k < found->tests && !isnan(difference); k++) {
            const bool is_high = difference > 0;
            tested += found->test[k].measure == measure;
            if (found->test[k].measure == measure && found->test[k].deviate > evidence->critical) {
                const bool is_worst =
                    failed[is_high]++ == 0 ||
                    fabs(difference) > fabs(difference_in(worst[is_high], measure));
                worst[is_high] = is_worst ? point : worst[is_high];
            }
        }
    }
    if (tested > 0 && failed[0] + failed[1] == 0) {
        const bool is_low = measure == DISR_MEASURE_CHANCE && judgement->has_few_outbreaks;
        disr_extend(text, ". %s %s", NAMES[measure],
                    is_low ? "is too low over all points together, though at none alone"
                           : "agrees");
    }
    for (int is_high = 0; is_high < 2; is_high++) {
        if (worst[is_high] != NULL) {
            disr_extend(text, ". %s is too %s at %zu of %zu points, by up to %.2g (at ",
                        is_high && worst[0] != NULL ? "It" : NAMES[measure],
                        is_high ? "high" : "low", failed[is_high], evidence->count,
                        fabs(difference_in(worst[is_high], measure)));
            name_setting(evidence, worst[is_high], text);
            disr_extend(text, ")");
        }
    }
}

/* A size as it was observed and predicted, with its error, at u = ln(β/β_c). */
typedef struct {
    double beta, u, observed, predicted, error;
} size_at;

static size_at size_of(const disr_compared_point *point, const disr_finding *found)
{
    const bool is_split = !isnan(point->size_predicted);
    return (size_at){point->beta, found->distance,
                     is_split ? fmax(0, point->size_observed) : point->observed,
                     is_split ? point->size_predicted : point->predicted, found->test->error};
}

/* The predicted sizes are taken to follow (u e^(c u))^power, and the observed ones a multiple of
 * that at u - m. Two of each give m, whatever the multiple. That is too rough to
 * quote, so this returns its sign; 0 if it is within its error, and NaN if the sizes cannot tell.
 */
static double extrapolate_move(size_at low, size_at high, double power)
{
    const double step = log(high.beta / low.beta);
    const double u =
        low.u > 0 ? low.u : step / (pow(high.predicted / low.predicted, 1 / power) - 1);
    const double ratio = /* (u - m)/(u + step - m) */
        pow(low.observed / low.predicted * high.predicted / high.observed, 1 / power) * u /
        (u + step);
    const double m = u - step * ratio / (1 - ratio);
    const double error = step * ratio / pow(1 - ratio, 2) *
                         hypot(low.error / low.observed, high.error / high.observed) / power;
    const double gap = low.predicted - low.observed;
    if (ratio >= 1 && -gap > MOVE_ERRORS * low.error) {
        return -1; /* the observed sizes have levelled off already */
    }
    if (!(ratio > 0 && ratio < 1) || MOVE_ERRORS * error > fmax(fabs(m), 3 * LEAST_MOVE)) {
        return NAN;
    }
    const bool is_moved = fabs(m) > fmax(LEAST_MOVE, MOVE_ERRORS * error) &&
                          copysign(1, m) * gap > MOVE_ERRORS * low.error;
    return is_moved ? copysign(1, m) : 0;
}

/* On the curve of sample `worst`, from its two lowest points above the threshold. */
static void describe_threshold(const disr_evidence *evidence, const disr_judgement *judgement,
                               size_t worst, char *text)
{
    size_at lowest[2] = {0};
    size_t count = 0;
    const char *plain = NULL;
    for (size_t i = 0; i < evidence->count && count < 2; i++) {
        const disr_compared_point *point = &judgement->points[i];
        const disr_finding *found = &judgement->findings[i];
        if (!disr_samples_share_curve(&evidence->samples[i], &evidence->samples[worst]) ||
            point->verdict == DISR_VERDICT_NEAR_THRESHOLD) {
            continue;
        }
        const size_at size = size_of(point, found);
        const bool differs = point->verdict == DISR_VERDICT_DIFFERS;
        if (differs && (size.predicted == 0 || found->outbreaks == 0)) {
            plain = size.predicted == 0 ? "lower, since the rumor spreads where it should not"
                                        : "higher, since all runs die out where some should not";
        } else if (size.predicted > 0) {
            /* With seeds there are sizes below the threshold too, where u does not rise with β. */
            if (count == 1 && size.u > 0 &&
                size.u - lowest[0].u < log(size.beta / lowest[0].beta) - 1e-9) {
                count = 0;
            }
            if (count > 0 || size.predicted < SMALL_SIZE * (1 - point->rho)) {
                lowest[count++] = size;
            }
        }
    }
    /* A mean over all runs from one seed is the size times the chance, and both start from 0. */
    const bool is_product = judgement->findings[worst].test->measure == DISR_MEASURE_MEAN &&
                            disr_from_one_seed(&evidence->model);
    const double move =
        count == 2 ? extrapolate_move(lowest[0], lowest[1], is_product ? 2 : 1) : (double)NAN;
    if (plain != NULL) {
        disr_extend(text, ". The threshold seems %s", plain);
    } else if (isnan(move)) {
        disr_extend(text, ". Whether the threshold is moved takes more runs just above it");
    } else if (move == 0) {
        disr_extend(text, ". The threshold does not seem moved");
    } else {
        disr_extend(text, ". The threshold seems %s", move > 0 ? "higher" : "lower");
    }
}

static void describe_course(const disr_evidence *evidence, const disr_mean_course *course,
                            const disr_compared_point *point, char *text)
{
    const double *observed = course->observed[0], *predicted = course->predicted[0];
    size_t worst = 0;
    for (size_t i = 0; i < course->times; i++) {
        worst =
            fabs(observed[i] - predicted[i]) > fabs(observed[worst] - predicted[worst]) ? i : worst;
    }
    const double most = observed[worst] - predicted[worst];
    const double last = observed[course->times - 1] - predicted[course->times - 1];
    disr_extend(text, ". At ");
    name_setting(evidence, point, text);
    disr_extend(text, ", the %s share is too %s by up to %.2g (at t = %g), and ends %.2g too %s",
                disr_column_describe(DISR_COLUMN_QUANTITY)->words[course->quantity[0]],
                most > 0 ? "high" : "low", fabs(most), course->t[worst], fabs(last),
                last > 0 ? "high" : "low");
}

void disr_describe_disagreement(const disr_evidence *evidence, const disr_judgement *judgement,
                                char text[DISR_MARKED_SIZE])
{
    const disr_finding *findings = judgement->findings;
    size_t worst = 0;
    for (size_t i = 0; i < evidence->count; i++) {
        worst = findings[i].deviate > findings[worst].deviate ? i : worst;
    }
    const disr_compared_point *point = &judgement->points[worst];
    if (isnan(point->predicted)) {
        disr_extend(text, ". No process has beta = %g, where lambda is above 1", point->beta);
        return;
    }
    if (fmax(point->observed, point->size_observed) > 1) {
        disr_extend(text, ". Sizes must be shares of all users, and some are above 1");
        return;
    }
    if (evidence->samples->course != NULL) {
        describe_course(evidence, evidence->samples[worst].course, point, text);
    } else {
        for (disr_measure measure = 0; measure <= DISR_MEASURE_MEAN; measure++) {
            describe_measure(evidence, judgement, measure, text);
        }
        describe_threshold(evidence, judgement, worst, text);
    }
    advise(evidence, judgement->points, text);
}
