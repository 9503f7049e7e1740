/* Interpolated maps against some of their points, solved one by one and more tightly. */
#include "support/random_models.h"

#include <disr/disr.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_VALUES = 128,
    MAX_OPTIONS = 24,
    REFERENCE_STEP = 5 /* along each axis */
};

typedef struct {
    const char *name;
    double first, last;
    size_t count;
} axis;

typedef struct {
    disr_command command;
    size_t options;
    struct {
        const char *name;
        char text[80];
    } option[MAX_OPTIONS];
    axis axes[2];
    double score_power; /* unless it is 0, the score is this power of k_A + k_B */
} map;

/* The value of an option, in place of any that it had. */
__attribute__((format(printf, 3, 4))) static void give(map *self, const char *name,
                                                       const char *format, ...)
{
    size_t i = 0;
    while (i < self->options && strcmp(self->option[i].name, name) != 0) {
        i++;
    }
    assert_true(i < MAX_OPTIONS);
    self->options += i == self->options;
    self->option[i].name = name;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->option[i].text, sizeof self->option[i].text, format, arguments);
    va_end(arguments);
}

static int score(void *context, size_t column, size_t count, const uint32_t *k_a,
                 const uint32_t *k_b, double *scores)
{
    (void)column;
    for (size_t i = 0; i < count; i++) {
        scores[i] = pow(k_a[i] + k_b[i], *(const double *)context);
    }
    return 0;
}

/* With every `step`th value of each axis, which then are all solved. The result is NULL if one is
 * out of reach, and else the caller frees it. */
static disr_study *run(map self, size_t step, size_t offset)
{
    disr_study_setup setup = DISR_STUDY_SETUP_INIT;
    setup.command = self.command;
    setup.column_limit = DISR_COLUMN_COUNT;
    disr_study *study;
    assert_ok(disr_study_new(&setup, &study, &last_error));
    for (size_t i = 0; i < self.options; i++) {
        assert_ok(
            disr_study_set(study, self.option[i].name, self.option[i].text, NULL, &last_error));
    }
    for (const axis *one = self.axes; one < self.axes + 2 && one->name != NULL; one++) {
        double values[MAX_VALUES];
        size_t count = 0;
        for (size_t i = offset % one->count; i < one->count; i += step) {
            const double share = (double)i / (double)(one->count - 1);
            values[count++] = round(1e9 * (one->first + share * (one->last - one->first))) / 1e9;
        }
        assert_ok(disr_study_set_numbers(study, one->name, count, values, NULL, &last_error));
    }
    assert_ok(disr_study_set(study, "no-interpolate", step > 1 ? "yes" : "no", NULL, &last_error));
    disr_scores *scores = NULL;
    if (self.score_power != 0) {
        assert_ok(disr_scores_from_function(1, (const char *[]){"power"}, score, &self.score_power,
                                            &scores, &last_error));
        assert_ok(disr_study_set_scores(study, scores, &last_error));
    }
    const disr_study_network network = DISR_STUDY_NETWORK_INIT;
    const disr_status status = disr_study_run(study, &network, NULL, NULL, &last_error);
    disr_scores_free(scores);
    if (status == DISR_ERROR_ACCURACY) {
        disr_study_free(study);
        return NULL;
    }
    assert_ok(status);
    return study;
}

static size_t place_of(const disr_study_summary *table, disr_column column)
{
    size_t place = 0;
    while (table->columns[place] != column && table->columns[place] != DISR_COLUMN_NONE) {
        place++;
    }
    return place;
}

static bool have_same_parameters(const double *row, const double *other, size_t count)
{
    return memcmp(row, other, count * sizeof *row) == 0;
}

/* Absolute in a size or a chance, and relative in a threshold. */
static double difference(disr_column column, double got, double want)
{
    if (got == want || (isnan(got) && isnan(want))) {
        return 0;
    }
    const bool is_relative = column == DISR_COLUMN_BETA_C || column == DISR_COLUMN_BETA_C0;
    const double error = fabs(got - want) / (is_relative ? want : 1);
    return isnan(error) || got < 0 ? (double)INFINITY : error;
}

/* As a share of what is promised, or NaN without a reference. */
static double largest_error(map self, double tolerance, size_t offset)
{
    const bool has_sizes = self.command == DISR_COMMAND_CURVE;
    const disr_column results[] = {has_sizes ? DISR_COLUMN_R_INF : DISR_COLUMN_BETA_C,
                                   has_sizes ? DISR_COLUMN_P_OUTBREAK : DISR_COLUMN_BETA_C0};
    map tight = self;
    if (has_sizes) {
        give(&self, "tolerance", "%g", tolerance);
        give(&tight, "tolerance", "%g", tolerance / 30);
    }
    disr_study *reference = run(tight, REFERENCE_STEP, offset);
    disr_study *quick = reference != NULL ? run(self, 1, 0) : NULL;
    if (quick == NULL) {
        disr_study_free(reference);
        return NAN;
    }
    const disr_study_summary *got = disr_study_describe(quick);
    const disr_study_summary *want = disr_study_describe(reference);
    const size_t width = place_of(got, DISR_COLUMN_NONE);
    double error = 0;
    size_t matched = 0;
    for (size_t i = 0; i < got->rows && matched < want->rows; i++) {
        const double *row = got->cells + i * width, *wanted = want->cells + matched * width;
        if (have_same_parameters(row, wanted, place_of(got, results[0]))) {
            matched++;
            for (size_t j = 0; j < COUNT(results); j++) {
                const size_t at = place_of(got, results[j]);
                error = fmax(error, difference(results[j], row[at], wanted[at]));
            }
        }
    }
    assert_true(matched == want->rows && matched > 0);
    disr_study_free(quick);
    disr_study_free(reference);
    return error / (has_sizes ? tolerance : 1e-8);
}

/* Returns an axis of one of its numbers. */
static axis draw_layer(uint64_t *seed, map *self, int x)
{
    const char *name = x == 0 ? "layer-a" : "layer-b";
    const double kind = uniform(seed, 0, 1), alpha = uniform(seed, 2, 4);
    const int kmax = (int)log_uniform(seed, 15, 80);
    const axis alphas = {x == 0 ? "alpha-a" : "alpha-b", 2.1, uniform(seed, 2.6, 4), 0};
    if (kind < 0.4) {
        give(self, name, "poisson:%.3g", log_uniform(seed, 1, 12));
        return (axis){x == 0 ? "mean-degree-a" : "mean-degree-b", uniform(seed, 0, 5), 12, 0};
    }
    if (kind < 0.6) {
        give(self, name, "powerlaw:alpha=%.3g,mean=%.3g,kmax=%d", alpha, uniform(seed, 4, 8), kmax);
        return alphas;
    }
    give(self, name, "powerlaw:alpha=%.3g,kmin=%.3g,kmax=%d", alpha, uniform(seed, 1, 5), kmax);
    return kind < 0.85 ? alphas : (axis){x == 0 ? "kmin-a" : "kmin-b", 1, uniform(seed, 2, 4), 0};
}

static void draw_blocking(uint64_t *seed, map *self)
{
    static const char *const scores[] = {"product", "sum", "a", "b"};
    give(self, "rho", "%.3g", uniform(seed, 0, 0.7));
    give(self, "delta", "%.3g", either_sign(seed, log_uniform(seed, 0.1, 8)));
    give(self, "block-in", chance(seed, 0.8) ? "both" : chance(seed, 0.5) ? "a" : "b");
    if (chance(seed, 0.15)) {
        self->score_power = log_uniform(seed, 0.3, 20);
    } else {
        give(self, "block-by", "%s", scores[chance(seed, 0.6) ? 0 : (int)uniform(seed, 1, 4)]);
    }
}

/* Sets the options of the exact theory, and adds their axes. Returns how many those are. */
static size_t draw_wider_model(uint64_t *seed, map *self, axis *axes)
{
    give(self, "forget", "%.3g", chance(seed, 0.6) ? 0 : uniform(seed, 0, 1));
    give(self, "layer-ratio", "%.3g", chance(seed, 0.6) ? 1 : uniform(seed, 0, 1));
    if (chance(seed, 0.15)) {
        give(self, "time", "continuous");
    } else if (chance(seed, 0.2)) {
        give(self, "stifling", "same-step");
    }
    axes[0] = (axis){"forget", 0, uniform(seed, 0.2, 1), 0};
    axes[1] = (axis){"layer-ratio", chance(seed, 0.5) ? 0 : uniform(seed, 0.1, 0.5), 1, 0};
    return 2;
}

/* A β that some of the map's thresholds lie below, and others above. No γ exceeds 1. */
static double draw_beta(uint64_t *seed, map self)
{
    self.command = DISR_COMMAND_THRESHOLD;
    disr_study *study = run(self, (size_t)4 * REFERENCE_STEP, 1);
    assert_non_null(study);
    const disr_study_summary *table = disr_study_describe(study);
    const size_t row = (size_t)uniform(seed, 0, (double)table->rows);
    const double beta_c =
        table->cells[row * place_of(table, DISR_COLUMN_NONE) + place_of(table, DISR_COLUMN_BETA_C)];
    disr_study_free(study);
    return fmin(1, beta_c * log_uniform(seed, 1, 2.5));
}

static void draw_rates_and_seeds(uint64_t *seed, map *self)
{
    const double beta = draw_beta(seed, *self), which = uniform(seed, 0, 1);
    give(self, "beta", which < 0.3 ? "%.4g,%.4g" : "%.4g", beta, beta / 2);
    give(self, "seed-fraction", "%.3g", chance(seed, 0.6) ? 0 : log_uniform(seed, 1e-6, 0.1));
    if (which > 0.75) {
        self->axes[1] = (axis){"beta", 0, fmin(1, 2 * beta), self->axes[1].count};
    } else if (which > 0.7) {
        self->axes[1] = (axis){"seed-fraction", 0, 0.1, self->axes[1].count};
    }
}

static map draw_map(uint64_t *seed, disr_command command, bool is_exact)
{
    map self = {.command = command};
    axis axes[10] = {{"rho", 0, uniform(seed, 0.3, 1), 0},
                     {"delta", chance(seed, 0.7) ? -5 : uniform(seed, -10, 0), 5, 0},
                     {"rs", chance(seed, 0.7) ? -1 : 0, 1, 0},
                     {"gamma", uniform(seed, 0.1, 0.3), 1, 0},
                     {"shared-users", chance(seed, 0.5) ? 0 : 0.3, 1, 0},
                     draw_layer(seed, &self, 0)};
    size_t count = 6;
    if (chance(seed, 0.25)) {
        give(&self, "layer-b", "same");
    } else {
        axes[count++] = draw_layer(seed, &self, 1);
    }
    give(&self, "theory", is_exact ? "exact" : "ebcm");
    give(&self, "gamma", "%.3g", uniform(seed, 0.2, 1));
    give(&self, "rs", "%.3g", chance(seed, 0.6) ? 0 : uniform(seed, -1, 1));
    give(&self, "shared-users", "%.3g", chance(seed, 0.8) ? 1 : uniform(seed, 0, 1));
    draw_blocking(seed, &self);
    count += is_exact ? draw_wider_model(seed, &self, axes + count) : 0;
    for (size_t i = 0; i < 2; i++) {
        const size_t which = (size_t)uniform(seed, 0, chance(seed, 0.3) ? 2 : (double)count);
        self.axes[i] = axes[which];
        self.axes[i].count = 1 + 10 * (size_t)uniform(seed, 4, 11);
        axes[which] = axes[--count];
    }
    if (command == DISR_COMMAND_CURVE) {
        draw_rates_and_seeds(seed, &self);
    }
    return self;
}

static void print_map(const map *self)
{
    for (size_t i = 0; i < self->options; i++) {
        print_error(" --%s %s", self->option[i].name, self->option[i].text);
    }
    for (const axis *one = self->axes; one < self->axes + 2; one++) {
        print_error(" --%s %.9g:%.9g:%.9g", one->name, one->first, one->last,
                    (one->last - one->first) / (double)(one->count - 1));
    }
    print_error(", with a score of power %g\n", self->score_power);
}

static void sweep(disr_command command, long usual_trials)
{
    const long trials = count_trials(usual_trials);
    long judged = 0;
    double worst = 0;
    for (long trial = first_trial(); trial < first_trial() + trials; trial++) {
        uint64_t seed = (uint64_t)(2 * trial + 1 + command) * UINT64_C(0x9e3779b97f4a7c15);
        const map self = draw_map(&seed, command, trial % 2);
        const double error = largest_error(self, chance(&seed, 0.7) ? 1e-6 : 1e-4,
                                           (size_t)uniform(&seed, 0, REFERENCE_STEP));
        if (error > 0.6) {
            print_error("trial %ld is off by %g tolerances:", trial, error);
            print_map(&self);
        }
        judged += !isnan(error);
        worst = fmax(worst, error);
    }
    print_message("%ld maps, largest error %.2f of the tolerance\n", judged, worst);
    assert_true(worst <= 1 && (double)judged >= 0.9 * (double)trials);
}

static void maps_of_sizes_keep_the_tolerance(void **unused)
{
    (void)unused;
    sweep(DISR_COMMAND_CURVE, 6);
}

static void maps_of_thresholds_keep_eight_digits(void **unused)
{
    (void)unused;
    sweep(DISR_COMMAND_THRESHOLD, 12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(maps_of_sizes_keep_the_tolerance),
        cmocka_unit_test(maps_of_thresholds_keep_eight_digits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
