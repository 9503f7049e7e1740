#include "analysis/judge.h"

#include "base/error.h"
#include "base/memory.h"
#include "simulate/statistics.h"

#include <disr/solver.h>
#include <stdlib.h>

static const double STANDARD_ERRORS = 3;

/* The window is |ln(β/β_c)| < WINDOW N^(-1/3); docs/cross-checking.md has its calibration. */
static const double WINDOW = 3;

/* Below the threshold a rare run still passes sqrt(N) users, and is taken for an outbreak. Such
 * runs average less than this many times sqrt(N). */
static const double FALSE_OUTBREAK = 2;

/* A sample in which few runs died out, or few did not, understates its own error. Below this
 * share of the error that theory expects, the expected one is used. */
static const double MIN_ERROR_SHARE = 0.7;

static disr_model assumed_model(const disr_evidence *evidence, const disr_sample *sample,
                                disr_assumption assumption)
{
    disr_model model = evidence->model;
    model.gamma = assumption.cause == DISR_CAUSE_OTHER_GAMMA ? assumption.fitted : sample->gamma;
    model.rho = sample->rho;
    model.delta = assumption.cause == DISR_CAUSE_SIGN_OF_DELTA ? -sample->delta : sample->delta;
    if (assumption.cause == DISR_CAUSE_OTHER_STIFLING) {
        model.stifling = model.stifling == DISR_STIFLING_SAME_STEP ? DISR_STIFLING_NEXT_STEP
                                                                   : DISR_STIFLING_SAME_STEP;
    }
    return model;
}

static disr_compared_point assumed_point(const disr_sample *sample, const disr_model *model,
                                         disr_assumption assumption)
{
    double beta = sample->beta;
    double scale = 1;
    switch (assumption.cause) {
    case DISR_CAUSE_LAMBDA_AS_BETA:
        beta /= model->gamma;
        break;
    case DISR_CAUSE_BETA_AS_LAMBDA:
        beta *= model->gamma;
        break;
    case DISR_CAUSE_OTHER_GAMMA:
        beta *= sample->given_as_lambda ? sample->gamma / model->gamma : 1;
        break;
    case DISR_CAUSE_SHARE_OF_UNBLOCKED:
        scale = 1 - model->rho;
        break;
    case DISR_CAUSE_COUNTS:
        scale = 1 / (isnan(assumption.fitted) ? sample->users : assumption.fitted);
        break;
    case DISR_CAUSE_PERCENTAGES:
        scale = 0.01;
        break;
    default:
        break;
    }
    return (disr_compared_point){.correlation = sample->correlation,
                                 .gamma = model->gamma,
                                 .rho = model->rho,
                                 .delta = model->delta,
                                 .beta = beta,
                                 .lambda = beta * model->gamma,
                                 .observed = scale * sample->mean,
                                 .standard_error = scale * sample->standard_error};
}

double disr_leeway(const disr_evidence *evidence, const disr_compared_point *point)
{
    const double error = isnan(point->standard_error) ? 0 : point->standard_error;
    return STANDARD_ERRORS * error + evidence->options.allow + evidence->model.tolerance;
}

/* `chance` is that of an outbreak, or 1 if the mean leaves out the runs that died. */
static void give_verdict(const disr_evidence *evidence, const disr_sample *sample, double beta_c,
                         double r_inf, double chance, disr_compared_point *point)
{
    const double expected_error = r_inf * sqrt(chance * (1 - chance) / sample->runs);
    if (expected_error > 0 && !(point->standard_error >= MIN_ERROR_SHARE * expected_error)) {
        point->standard_error = expected_error;
    }
    point->predicted = chance * r_inf;
    point->difference = point->observed - point->predicted;
    point->z = point->standard_error > 0 ? point->difference / point->standard_error : (double)NAN;
    if (!isnan(r_inf) && fabs(log(point->beta / beta_c)) < WINDOW / cbrt(sample->users)) {
        point->verdict = DISR_VERDICT_NEAR_THRESHOLD;
    } else {
        const int of_outbreaks = evidence->options.average == DISR_AVERAGE_OUTBREAKS;
        const double stray = of_outbreaks && r_inf == 0 ? FALSE_OUTBREAK / sqrt(sample->users) : 0;
        point->verdict = fabs(point->difference) <= disr_leeway(evidence, point) + stray
                             ? DISR_VERDICT_AGREES
                             : DISR_VERDICT_DIFFERS;
    }
}

/* The arrays of one call on a solver. */
enum {
    BETA,
    R_INF,
    CHANCE,
    R_MEAN,
    VARIABILITY,
    UNSEEDED,
    ARRAYS
};

static disr_status predict(disr_solver *solver, int over_all_runs, size_t count,
                           double *const array[ARRAYS], disr_error *error)
{
    if (over_all_runs) {
        return disr_solver_outbreaks(solver, count, array[BETA], array[R_INF], array[CHANCE],
                                     array[R_MEAN], array[VARIABILITY], error);
    }
    for (size_t i = 0; i < count; i++) {
        array[CHANCE][i] = 1;
    }
    return disr_solver_curve(solver, count, array[BETA], array[R_INF], error);
}

/* A seed fraction of a finite network may be so few users that all their chains die out. */
static disr_status allow_for_few_seeds(const disr_distribution *distribution, disr_model model,
                                       const disr_sample *samples, size_t count,
                                       double *const array[ARRAYS], disr_error *error)
{
    const double seed_fraction = model.seed_fraction;
    disr_solver *solver = NULL;
    model.seed_fraction = 0;
    DISR_TRY(disr_solver_new(distribution, &model, &solver, error));
    const disr_status status =
        disr_solver_outbreaks(solver, count, array[BETA], array[UNSEEDED], array[CHANCE],
                              array[R_MEAN], array[VARIABILITY], error);
    disr_solver_free(solver);
    for (size_t i = 0; i < count; i++) {
        const double seeds = disr_seed_count(seed_fraction, (1 - model.rho) * samples[i].users);
        /* Below the threshold nothing takes off, and R(∞) is the mean already. */
        array[CHANCE][i] = array[CHANCE][i] > 0 ? 1 - pow(1 - array[CHANCE][i], seeds) : 1;
    }
    return status;
}

/* Judges `count` samples that share a solver. */
static disr_status judge_curve(const disr_evidence *evidence, disr_assumption assumption,
                               const disr_sample *samples, size_t count,
                               double *const array[ARRAYS], disr_compared_point *points,
                               disr_error *error)
{
    const disr_model model = assumed_model(evidence, samples, assumption);
    const int over_all_runs = disr_theory_describe(model.theory)->has_outbreaks &&
                              (evidence->options.average == DISR_AVERAGE_ALL) !=
                                  (assumption.cause == DISR_CAUSE_OTHER_AVERAGE);
    for (size_t i = 0; i < count; i++) {
        points[i] = assumed_point(&samples[i], &model, assumption);
        const int possible = disr_model_check_beta(&model, points[i].beta, NULL) == DISR_OK;
        array[BETA][i] = possible ? points[i].beta : 0;
    }
    disr_distribution *joined = NULL;
    disr_solver *solver = NULL;
    double beta_c = 0;
    if (!isnan(samples->correlation)) {
        DISR_TRY(disr_distribution_correlate(evidence->distribution, samples->correlation, &joined,
                                             error));
    }
    const disr_distribution *distribution = joined != NULL ? joined : evidence->distribution;
    disr_status status = disr_solver_new(distribution, &model, &solver, error);
    if (status == DISR_OK) {
        status = disr_solver_threshold(solver, DISR_METHOD_REDUCED, &beta_c, error);
    }
    if (status == DISR_OK) {
        status = predict(solver, over_all_runs && model.seed_fraction == 0, count, array, error);
    }
    if (status == DISR_OK && over_all_runs && model.seed_fraction > 0) {
        status = allow_for_few_seeds(distribution, model, samples, count, array, error);
    }
    for (size_t i = 0; status == DISR_OK && i < count; i++) {
        const double r_inf = array[BETA][i] == points[i].beta ? array[R_INF][i] : (double)NAN;
        give_verdict(evidence, &samples[i], beta_c, r_inf, array[CHANCE][i], &points[i]);
    }
    disr_solver_free(solver);
    disr_distribution_free(joined);
    return status;
}

disr_status disr_judge(const disr_evidence *evidence, disr_assumption assumption,
                       disr_compared_point *points, disr_error *error)
{
    const disr_sample *samples = evidence->samples;
    double *storage = disr_allocate(evidence->count, ARRAYS * sizeof *storage);
    if (storage == NULL) {
        return DISR_NO_MEMORY(error);
    }
    double *array[ARRAYS];
    for (size_t i = 0; i < ARRAYS; i++) {
        array[i] = storage + i * evidence->count;
    }
    disr_status status = DISR_OK;
    for (size_t first = 0, end = 0; status == DISR_OK && first < evidence->count; first = end) {
        while (end < evidence->count && disr_samples_share_solver(&samples[first], &samples[end])) {
            end++;
        }
        status = judge_curve(evidence, assumption, samples + first, end - first, array,
                             points + first, error);
    }
    free(storage);
    return status;
}
