#include "analysis/compare/judge.h"

#include "analysis/compare/course_test.h"
#include "analysis/compare/significance.h"
#include "base/error.h"
#include "base/memory.h"
#include "theory/model.h"

#include <gsl/gsl_cdf.h>
#include <stdlib.h>
#include <string.h>

/* The share of right files that may fail by chance. */
static const double FALSE_ALARMS = 0.005;

/* Behind a mean that does not say. */
static const double ASSUMED_RUNS = 100;

/* A sample in which few runs died out, or few did not, understates its own error. Below this
 * share of the error that is expected, the expected one is used. */
static const double MIN_ERROR_SHARE = 0.7;

/* With seeds, below this chance that all die out, no run is set apart as dead. */
static const double NO_DEAD_RUNS = 1e-4;

/* An allowance is a bound. A right simulator is typically off by this share of it. */
static const double USUAL_SHARE = 0.3;

/* The outcome of a sample's tests. */
typedef struct {
    double deviate;
    disr_closeness fit;
    double outbreaks; /* among its single runs from one seed; NaN without such runs */
    double residual[DISR_MAX_TESTED];
} finding;

static const finding IMPOSSIBLE = {INFINITY, {1, INFINITY, INFINITY, NULL}, NAN, {INFINITY}};

/* The single runs of all samples. One dead run proves nothing, but one at every β does. */
typedef struct {
    double runs;
    double outbreaks;
    double least_expected;
} census;

double disr_critical_deviate(size_t count)
{
    return gsl_cdf_ugaussian_Qinv(FALSE_ALARMS / (4 * (double)count)); /* two tests, two tails */
}

static void record(finding *self, const double deviate[2], double difference, double scale)
{
    self->deviate = fmax(self->deviate, deviate[0]);
    self->residual[(size_t)self->fit.tests++] = difference / fmax(scale, 1e-9);
    self->fit.chi_square += deviate[1] * deviate[1];
    self->fit.misfit += pow(difference / fmax(scale, 1e-9), 2);
}

static void test_mean(finding *self, double difference, double error, double freedom,
                      double allowance)
{
    const double usual = hypot(error, USUAL_SHARE * allowance);
    const double deviate[2] = {disr_mean_deviate(fabs(difference) - allowance, error, freedom),
                               disr_mean_deviate(fabs(difference), usual, freedom)};
    record(self, deviate, difference, usual);
}

/* The reference's own error counts as if there had been fewer trials. */
static void test_chance(finding *self, double share, double runs, const disr_expectation *expected,
                        double allowance)
{
    const double trials = 1 / (1 / runs + 1 / expected->runs);
    const double chance = expected->chance + (0.5 - expected->chance) / (expected->runs + 1);
    double deviate[2];
    for (int i = 0; i < 2; i++) {
        const double slack = i == 0 ? allowance : USUAL_SHARE * allowance;
        deviate[i] = disr_count_deviate(share * trials, trials, chance - slack, chance + slack);
    }
    const double pooled = (share + chance) / 2;
    record(self, deviate, share - chance,
           hypot(sqrt((pooled * (1 - pooled) + 1 / trials) / trials), USUAL_SHARE * allowance));
}

/* Returns the standard error of the difference. */
static double test_size(finding *self, double size, double error, double runs,
                        const disr_expectation *expected)
{
    const int is_measured = error >= 0 && !(runs < DISR_RUNS_FOR_SPREAD);
    const double own =
        is_measured ? error
                    : fmax(error, expected->size_spread / sqrt(isnan(runs) ? ASSUMED_RUNS : runs));
    const double both = hypot(own, expected->size_error);
    test_mean(self, size - expected->size, both, is_measured ? runs - 1 : (double)INFINITY,
              expected->size_allowance);
    return both;
}

static finding better(finding first, finding second)
{
    return second.deviate < first.deviate ||
                   (second.deviate == first.deviate && second.fit.misfit < first.fit.misfit)
               ? second
               : first;
}

/* A mean over all runs is near normal only if many died out and many did not. */
static finding test_overall_mean(const disr_compared_point *point, double runs,
                                 const disr_expectation *expected)
{
    const double size = expected->size, chance = isnan(expected->chance) ? 1 : expected->chance;
    const double allowance =
        (size > 0 ? chance * expected->size_allowance + size * expected->chance_allowance : 0) +
        expected->dead_allowance;
    const double trials = isnan(runs) ? ASSUMED_RUNS : runs;
    finding normal = {0}, binomial = {0};
    const int is_measured = point->standard_error >= 0 && !(runs < DISR_RUNS_FOR_SPREAD);
    const double error =
        is_measured
            ? point->standard_error
            : fmax(point->standard_error,
                   hypot(size * sqrt(chance * (1 - chance)), expected->size_spread) / sqrt(trials));
    test_mean(&normal, point->difference, hypot(error, expected->mean_error),
              is_measured ? runs - 1 : (double)INFINITY, allowance);
    if (size == 0 || chance == 1 ||
        (isnan(runs) && is_measured && point->observed < size * (1 - 1 / ASSUMED_RUNS))) {
        return normal;
    }
    const double dead = expected->mean - chance * size;
    const double slack =
        allowance + hypot(expected->size_spread / sqrt(trials), expected->size_error);
    if (point->observed <= size + slack) {
        test_chance(&binomial, (point->observed - dead) / size, trials, expected, slack / size);
        binomial.fit.misfit = normal.fit.misfit;
        binomial.residual[0] = normal.residual[0];
        return better(normal, binomial);
    }
    return normal;
}

/* The size of the outbreaks, and their chance. */
static finding test_runs(const disr_evidence *evidence, const disr_reading *reading,
                         disr_tally outbreaks, double runs, const disr_expectation *expected,
                         disr_compared_point *point)
{
    finding self = {0};
    point->size_predicted = expected->size;
    point->p_predicted = expected->chance;
    if (outbreaks.count > 0) {
        point->size_observed = reading->scale * outbreaks.mean;
        const double error = test_size(&self, point->size_observed,
                                       reading->scale * disr_tally_standard_error(&outbreaks),
                                       outbreaks.count, expected);
        point->size_z = error > 0 && expected->size > 0
                            ? (point->size_observed - expected->size) / error
                            : (double)NAN;
    }
    if (reading->average == DISR_AVERAGE_ALL || evidence->has_dead_runs || outbreaks.count == 0) {
        point->p_observed = outbreaks.count / runs;
    }
    if (!isnan(point->p_observed + expected->chance)) {
        const double variance =
            expected->chance * (1 - expected->chance) * (1 / runs + 1 / expected->runs);
        point->p_z =
            variance > 0 ? (point->p_observed - expected->chance) / sqrt(variance) : (double)NAN;
        test_chance(&self, point->p_observed, runs, expected, expected->chance_allowance);
    }
    return self;
}

disr_compared_point disr_begin_point(const disr_sample *sample, const disr_reading *reading)
{
    const disr_model *model = &reading->model;
    disr_compared_point point = {.correlation = sample->network.value[DISR_CORRELATION],
                                 .shared_users = sample->network.value[DISR_SHARED_USERS],
                                 .gamma = model->gamma,
                                 .forget = model->forget,
                                 .rho = model->rho,
                                 .delta = model->delta,
                                 .beta = reading->beta,
                                 .lambda = reading->beta * disr_beta_unit(model),
                                 .observed = reading->scale * sample->mean,
                                 .standard_error = reading->scale * sample->standard_error,
                                 .verdict = DISR_VERDICT_DIFFERS,
                                 .quantity = DISR_QUANTITY_REACHED};
    memcpy(point.layer, sample->network.value, sizeof point.layer);
    point.predicted = point.difference = point.z = point.t = NAN;
    point.size_observed = point.size_predicted = point.size_z = NAN;
    point.p_observed = point.p_predicted = point.p_z = NAN;
    return point;
}

/* Fills in the columns of the mean, and returns the number of runs behind it. */
static double describe_mean(const disr_sample *sample, const disr_reading *reading,
                            disr_tally outbreaks, const disr_expectation *expected,
                            disr_compared_point *point)
{
    const int of_outbreaks = reading->average == DISR_AVERAGE_OUTBREAKS;
    double runs = sample->runs;
    if (of_outbreaks && sample->single != NULL && sample->single_count > 1 &&
        reading->model.seed_fraction == 0) {
        point->observed = reading->scale * outbreaks.mean;
        point->standard_error = reading->scale * disr_tally_standard_error(&outbreaks);
        runs = outbreaks.count;
    }
    const double usual = expected->size * sqrt(expected->chance * (1 - expected->chance) / runs);
    if (!of_outbreaks && usual > 0 && !(point->standard_error >= MIN_ERROR_SHARE * usual)) {
        point->standard_error = usual;
    }
    point->predicted = of_outbreaks ? expected->size : expected->mean;
    point->difference = point->observed - point->predicted;
    const double error =
        hypot(point->standard_error, of_outbreaks ? expected->size_error : expected->mean_error);
    point->z = error > 0 ? point->difference / error : (double)NAN;
    return runs;
}

/* Nobody can reach the blocked. Where they are drawn one by one, a single run may have fewer. */
static int exceeds_the_unblocked(const disr_sample *sample, const disr_reading *reading,
                                 double size)
{
    const disr_model *model = &reading->model;
    const double spared = model->rho > 0 ? (double)model->source_count : 0;
    const double rho =
        fmax(0, disr_removed_share(model) + (disr_removed_users(model) - spared) / reading->users);
    const double largest = sample->single != NULL
                               ? reading->scale * sample->single[sample->single_count - 1].value
                               : size;
    return size > 1 - rho + (rho > 0) / reading->users + 1e-9 ||
           largest > 1 - rho + 5 * sqrt(rho * (1 - rho) / reading->users) + 1e-9;
}

static finding judge_sample(const disr_evidence *evidence, const disr_sample *sample,
                            const disr_reading *reading, const disr_expectation *expected,
                            disr_compared_point *point)
{
    *point = disr_begin_point(sample, reading);
    if (!expected->is_possible) {
        return IMPOSSIBLE;
    }
    const double seeded = reading->model.seed_fraction;
    const double cut = disr_largest_dead_run(reading->users) + 3 * seeded;
    /* From sources, the theory tells no outbreak by its size: on a tree, no run is one. */
    const int has_cut = reading->model.sources == NULL ||
                        evidence->options.against == DISR_AGAINST_SIMULATION ||
                        reading->average == DISR_AVERAGE_OUTBREAKS;
    const int is_split = sample->single != NULL &&
                         ((seeded == 0 && has_cut) ||
                          (expected->chance < 1 - NO_DEAD_RUNS && expected->size > 2 * cut));
    const disr_tally outbreaks =
        is_split ? disr_sample_above(sample, cut / reading->scale) : (disr_tally){0};
    const double runs = describe_mean(sample, reading, outbreaks, expected, point);

    finding self = {0};
    if (reading->average == DISR_AVERAGE_OUTBREAKS) {
        test_size(&self, point->observed, point->standard_error, runs, expected);
    } else {
        self = test_overall_mean(point,
                                 !disr_from_one_seed(&reading->model) && sample->single != NULL
                                     ? (double)sample->single_count
                                     : runs,
                                 expected);
    }
    if (is_split) {
        /* A lone value may be one run, or a mean without its error. */
        disr_compared_point split = *point;
        const finding as_runs =
            test_runs(evidence, reading, outbreaks, (double)sample->single_count, expected, &split);
        const int is_mean = isnan(sample->runs) && self.deviate < as_runs.deviate;
        self = is_mean ? self : as_runs;
        *point = is_mean || seeded > 0 ? *point : split;
    }
    self.outbreaks = is_split && seeded == 0 ? outbreaks.count : (double)NAN;

    const double size = outbreaks.count > 0 ? reading->scale * outbreaks.mean : point->observed;
    const int is_beyond = exceeds_the_unblocked(sample, reading, size);
    if (expected->is_near_threshold && !is_beyond &&
        size <=
            expected->ceiling + (isnan(evidence->options.allow) ? 0 : evidence->options.allow)) {
        point->verdict = DISR_VERDICT_NEAR_THRESHOLD;
        return (finding){.outbreaks = NAN};
    }
    point->verdict = is_beyond || expected->is_near_threshold || self.deviate > evidence->critical
                         ? DISR_VERDICT_DIFFERS
                         : DISR_VERDICT_AGREES;
    return self;
}

static disr_status judge_course(const disr_evidence *evidence,
                                const disr_distribution *distribution, const disr_sample *sample,
                                const disr_reading *reading, disr_compared_point *point,
                                finding *found, disr_error *error)
{
    *point = disr_begin_point(sample, reading);
    *found = IMPOSSIBLE;
    if (disr_model_check_beta(&reading->model, reading->beta, NULL) != DISR_OK) {
        return DISR_OK;
    }
    *found = (finding){.fit.tests = 1, .outbreaks = NAN};
    DISR_TRY(disr_test_course(evidence, distribution, reading, sample->course, &found->deviate,
                              found->residual, error));
    found->fit.chi_square = found->deviate * found->deviate;
    for (size_t j = 0; j < DISR_MAX_TESTED; j++) {
        found->fit.misfit += found->residual[j] * found->residual[j];
    }
    point->predicted = sample->course->predicted[0][sample->course->times - 1];
    point->difference = sqrt(found->fit.misfit);
    point->verdict =
        found->deviate > evidence->critical ? DISR_VERDICT_DIFFERS : DISR_VERDICT_AGREES;
    return DISR_OK;
}

static void add_finding(disr_closeness *fit, size_t sample, const finding *found)
{
    fit->tests += found->fit.tests;
    fit->chi_square += found->fit.chi_square;
    fit->misfit += found->fit.misfit;
    if (fit->residuals != NULL) {
        memcpy(fit->residuals + sample * DISR_MAX_TESTED, found->residual, sizeof found->residual);
    }
}

/* The samples from `first` to `end` differ only in β. A time course comes alone. */
static disr_status judge_curve(const disr_evidence *evidence, disr_assumption assumption,
                               size_t first, size_t end, disr_expectation *expected,
                               disr_compared_point *points, disr_closeness *fit, census *all,
                               disr_error *error)
{
    const disr_sample *samples = evidence->samples;
    const disr_average average = evidence->options.average;
    disr_reading reading = disr_read_sample(&samples[first], &evidence->model, average, assumption);
    for (size_t i = first; i < end; i++) {
        expected[i].beta =
            disr_read_sample(&samples[i], &evidence->model, average, assumption).beta;
    }
    disr_distribution *joined = NULL;
    DISR_TRY(
        disr_distribution_vary(evidence->distribution, &samples[first].network, &joined, error));
    const disr_progress whole = disr_model_progress(&evidence->model);
    disr_progress part = disr_progress_part(&whole, (double)first / (double)evidence->count,
                                            (double)end / (double)evidence->count);
    disr_model_report_to(&reading.model, &part);
    const disr_distribution *distribution = joined != NULL ? joined : evidence->distribution;
    finding of_course = {0};
    const disr_status status =
        samples->course != NULL ? judge_course(evidence, distribution, &samples[first], &reading,
                                               &points[first], &of_course, error)
                                : disr_expect(distribution, &reading.model, &evidence->options,
                                              reading.users, end - first, expected + first, error);
    disr_distribution_free(joined);
    for (size_t i = first; i < end && status == DISR_OK; i++) {
        reading.beta = expected[i].beta;
        const finding found =
            samples->course != NULL
                ? of_course
                : judge_sample(evidence, &samples[i], &reading, &expected[i], &points[i]);
        add_finding(fit, i, &found);
        if (!isnan(found.outbreaks + expected[i].chance)) {
            const double runs = (double)samples[i].single_count;
            const double doubt = expected[i].chance_allowance + 1 / sqrt(expected[i].runs);
            *all = (census){all->runs + runs, all->outbreaks + found.outbreaks,
                            all->least_expected + runs * fmax(0, expected[i].chance - doubt)};
        }
    }
    return status;
}

/* A sum of unequal chances scatters less than the binomial that stands for it here. Only too few
 * outbreaks count, because lone means look like outbreaks. */
static void judge_census(const disr_evidence *evidence, census all, disr_compared_point *points)
{
    if (all.runs > 0 && disr_count_deviate(all.outbreaks, all.runs, all.least_expected / all.runs,
                                           1) > evidence->critical) {
        for (size_t i = 0; i < evidence->count; i++) {
            if (points[i].verdict == DISR_VERDICT_AGREES &&
                points[i].p_observed < points[i].p_predicted) {
                points[i].verdict = DISR_VERDICT_DIFFERS;
            }
        }
    }
}

disr_status disr_judge(const disr_evidence *evidence, disr_assumption assumption,
                       disr_compared_point *points, disr_closeness *fit, disr_error *error)
{
    const disr_sample *samples = evidence->samples;
    disr_expectation *expected = disr_allocate(evidence->count, sizeof *expected);
    disr_status status = expected != NULL ? DISR_OK : DISR_NO_MEMORY(error);
    census all = {0};
    *fit = (disr_closeness){.residuals = fit->residuals};
    for (size_t first = 0, end = 0; status == DISR_OK && first < evidence->count; first = end) {
        end++;
        while (end < evidence->count && samples->course == NULL &&
               disr_samples_share_curve(&samples[first], &samples[end])) {
            end++;
        }
        status = judge_curve(evidence, assumption, first, end, expected, points, fit, &all, error);
    }
    if (status == DISR_OK) {
        judge_census(evidence, all, points);
    }
    free(expected);
    return status;
}
