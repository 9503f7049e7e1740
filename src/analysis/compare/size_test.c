#include "analysis/compare/size_test.h"

#include "analysis/compare/significance.h"
#include "theory/model.h"

/* Behind a mean that does not say. */
static const double ASSUMED_RUNS = 100;

/* A sample in which few runs died out, or few did not, understates its own error. Below this
 * share of the error that is expected, the expected one is used. */
static const double MIN_ERROR_SHARE = 0.7;

/* With seeds, below this chance that all die out, no run is set apart as dead. */
static const double NO_DEAD_RUNS = 1e-4;

/* An allowance is a bound. A right simulator is typically off by this share of it. */
static const double USUAL_SHARE = 0.3;

static void record(disr_finding *self, disr_test test, double usual_deviate, double difference)
{
    test.error = fmax(test.error, 1e-9);
    self->deviate = fmax(self->deviate, test.deviate);
    self->chi_square += usual_deviate * usual_deviate;
    self->misfit += pow(difference / test.error, 2);
    self->residual[self->tests] = difference / test.error;
    self->test[self->tests++] = test;
}

static void test_mean(disr_finding *self, disr_measure measure, double difference, double error,
                      double freedom, double allowance)
{
    const double usual = hypot(error, USUAL_SHARE * allowance);
    const double deviate = disr_mean_deviate(fabs(difference) - allowance, error, freedom);
    record(self, (disr_test){measure, deviate, usual},
           disr_mean_deviate(fabs(difference), usual, freedom), difference);
}

/* The reference's own error counts as if there had been fewer trials. */
static void test_chance(disr_finding *self, double share, double runs,
                        const disr_expectation *expected, double allowance)
{
    const double trials = 1 / (1 / runs + 1 / expected->runs);
    const double chance = expected->chance + (0.5 - expected->chance) / (expected->runs + 1);
    double deviate[2];
    for (int i = 0; i < 2; i++) {
        const double slack = i == 0 ? allowance : USUAL_SHARE * allowance;
        deviate[i] = disr_count_deviate(share * trials, trials, chance - slack, chance + slack);
    }
    const double pooled = (share + chance) / 2;
    const double usual =
        hypot(sqrt((pooled * (1 - pooled) + 1 / trials) / trials), USUAL_SHARE * allowance);
    record(self, (disr_test){DISR_MEASURE_CHANCE, deviate[0], usual}, deviate[1], share - chance);
}

/* Returns the standard error of the difference. */
static double test_size(disr_finding *self, double size, double error, double runs,
                        const disr_expectation *expected)
{
    const int is_measured = error >= 0 && !(runs < DISR_RUNS_FOR_SPREAD);
    const double own =
        is_measured ? error
                    : fmax(error, expected->size_spread / sqrt(isnan(runs) ? ASSUMED_RUNS : runs));
    const double both = hypot(own, expected->size_error);
    test_mean(self, DISR_MEASURE_SIZE, size - expected->size, both,
              is_measured ? runs - 1 : (double)INFINITY, expected->size_allowance);
    return both;
}

static disr_finding better(disr_finding first, disr_finding second)
{
    return second.deviate < first.deviate ||
                   (second.deviate == first.deviate && second.misfit < first.misfit)
               ? second
               : first;
}

/* A mean over all runs is near normal only if many died out and many did not. */
static disr_finding test_overall_mean(const disr_compared_point *point, double runs,
                                      const disr_expectation *expected)
{
    const double size = expected->size, chance = isnan(expected->chance) ? 1 : expected->chance;
    const double allowance =
        (size > 0 ? chance * expected->size_allowance + size * expected->chance_allowance : 0) +
        expected->dead_allowance;
    const double trials = isnan(runs) ? ASSUMED_RUNS : runs;
    disr_finding normal = {0}, binomial = {0};
    const int is_measured = point->standard_error >= 0 && !(runs < DISR_RUNS_FOR_SPREAD);
    const double error =
        is_measured
            ? point->standard_error
            : fmax(point->standard_error,
                   hypot(size * sqrt(chance * (1 - chance)), expected->size_spread) / sqrt(trials));
    test_mean(&normal, DISR_MEASURE_MEAN, point->difference, hypot(error, expected->mean_error),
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
        binomial.test[0] = (disr_test){DISR_MEASURE_MEAN, binomial.deviate, normal.test->error};
        binomial.misfit = normal.misfit;
        binomial.residual[0] = normal.residual[0];
        return better(normal, binomial);
    }
    return normal;
}

/* The size of the outbreaks, and their chance. */
static disr_finding test_runs(const disr_evidence *evidence, const disr_reading *reading,
                              disr_tally outbreaks, double runs, const disr_expectation *expected,
                              disr_compared_point *point)
{
    disr_finding self = {0};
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

disr_finding disr_test_sizes(const disr_evidence *evidence, const disr_sample *sample,
                             const disr_reading *reading, const disr_expectation *expected,
                             disr_compared_point *point)
{
    *point = disr_begin_point(sample, reading);
    if (!expected->is_possible) {
        return disr_impossible_finding();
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

    disr_finding self = {0};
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
        const disr_finding as_runs =
            test_runs(evidence, reading, outbreaks, (double)sample->single_count, expected, &split);
        const int is_mean = isnan(sample->runs) && self.deviate < as_runs.deviate;
        self = is_mean ? self : as_runs;
        *point = is_mean || seeded > 0 ? *point : split;
    }
    self.distance = expected->distance;
    self.outbreaks = is_split && seeded == 0 ? outbreaks.count : (double)NAN;

    const double size = outbreaks.count > 0 ? reading->scale * outbreaks.mean : point->observed;
    const int is_beyond = exceeds_the_unblocked(sample, reading, size);
    if (expected->is_near_threshold && !is_beyond &&
        size <=
            expected->ceiling + (isnan(evidence->options.allow) ? 0 : evidence->options.allow)) {
        point->verdict = DISR_VERDICT_NEAR_THRESHOLD;
        return (disr_finding){.outbreaks = NAN};
    }
    if (is_beyond || expected->is_near_threshold) {
        self.test->deviate = INFINITY; /* whatever the allowance, that size is too large */
    }
    point->verdict = is_beyond || expected->is_near_threshold || self.deviate > evidence->critical
                         ? DISR_VERDICT_DIFFERS
                         : DISR_VERDICT_AGREES;
    return self;
}
