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
    REFERENCE_STEP = 5 /* along each axis, for the sizes of a random map */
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

/* With every `step`th value of each axis. The caller frees the study. */
static disr_study *try_to_run(map self, size_t step, size_t offset, disr_status *status)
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
    disr_scores *scores = NULL;
    if (self.score_power != 0) {
        assert_ok(disr_scores_from_function(1, (const char *[]){"power"}, score, &self.score_power,
                                            &scores, &last_error));
        assert_ok(disr_study_set_scores(study, scores, &last_error));
    }
    const disr_study_network network = DISR_STUDY_NETWORK_INIT;
    *status = disr_study_run(study, &network, NULL, NULL, &last_error);
    disr_scores_free(scores);
    return study;
}

/* NULL if a point is out of reach. */
static disr_study *run(map self, size_t step, size_t offset)
{
    disr_status status;
    disr_study *study = try_to_run(self, step, offset, &status);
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
static double largest_error(map self, double tolerance, size_t step, size_t offset)
{
    const bool has_sizes = self.command == DISR_COMMAND_CURVE;
    const disr_column results[] = {has_sizes ? DISR_COLUMN_R_INF : DISR_COLUMN_BETA_C,
                                   has_sizes ? DISR_COLUMN_P_OUTBREAK : DISR_COLUMN_BETA_C0};
    map tight = self;
    give(&tight, "no-interpolate", "yes");
    if (has_sizes) {
        give(&self, "tolerance", "%g", tolerance);
        give(&tight, "tolerance", "%g", tolerance / 30);
    }
    disr_study *reference = run(tight, step, offset);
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
        const size_t step = command == DISR_COMMAND_CURVE ? REFERENCE_STEP : 2;
        const double tolerance = chance(&seed, 0.7) ? 1e-6 : 1e-4;
        const double error =
            largest_error(self, tolerance, step, (size_t)uniform(&seed, 0, (double)step));
        if (error > 1) {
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
    sweep(DISR_COMMAND_CURVE, 4);
}

static void maps_of_thresholds_keep_eight_digits(void **unused)
{
    (void)unused;
    sweep(DISR_COMMAND_THRESHOLD, 8);
}

/* `options` are words, with a name before each value. */
static map map_of(disr_command command, char *options, axis first, axis second)
{
    map self = {.command = command, .axes = {first, second}};
    for (char *rest = NULL, *name = strtok_r(options, " ", &rest); name != NULL;
         name = strtok_r(NULL, " ", &rest)) {
        give(&self, name, "%s", strtok_r(NULL, " ", &rest));
    }
    return self;
}

#define MAP(command, options, ...) map_of(DISR_COMMAND_##command, (char[]){options}, __VA_ARGS__)

static const axis NONE = {0};

static void assert_holds_everywhere(map self)
{
    assert_between(largest_error(self, 1e-6, 1, 0), 0, 1);
}

static void kinks_and_jumps_are_not_smoothed_over(void **unused)
{
    (void)unused;
    /* k_min passes whole numbers. */
    assert_holds_everywhere(MAP(CURVE,
                                "layer-a powerlaw:alpha=3,mean=6,kmax=40 layer-b same beta 1",
                                (axis){"alpha-a", 2.1, 4, 120}, NONE));
    /* Quantiles pass each other. */
    assert_holds_everywhere(MAP(THRESHOLD, "layer-a poisson:4 layer-b poisson:6 rs -0.7",
                                (axis){"mean-degree-a", 2, 8, 120}, NONE));
    /* One user in 3,000 has K = 0, and goes first or last. */
    assert_holds_everywhere(MAP(THRESHOLD, "layer-a poisson:9 layer-b poisson:9",
                                (axis){"rho", 0, 0.6, 61}, (axis){"delta", -3, 3, 61}));
    /* ρ uses up the users who are in one layer alone. */
    assert_holds_everywhere(MAP(THRESHOLD, "layer-a poisson:6 layer-b poisson:5 delta 1",
                                (axis){"rho", 0, 0.8, 61}, (axis){"shared-users", 0, 1, 61}));
    /* The threshold ends. */
    assert_holds_everywhere(MAP(THRESHOLD, "layer-a poisson:1 layer-b poisson:1 rho 0.2 delta 1",
                                (axis){"mean-degree-a", 0, 3, 61},
                                (axis){"mean-degree-b", 0, 3, 61}));
}

/* Short lists lie before, between and after the axes, and the shortest of three long ones is none.
 */
static void other_lists_may_lie_anywhere(void **unused)
{
    (void)unused;
    assert_holds_everywhere(MAP(THRESHOLD,
                                "layer-a poisson:5 mean-degree-a 5,6 layer-b poisson:4 gamma "
                                "0.3,0.6 block-by sum,a delta 1",
                                (axis){"rs", 0, 1, 31}, (axis){"rho", 0, 0.5, 31}));
    assert_holds_everywhere(MAP(THRESHOLD,
                                "layer-a poisson:5 layer-b poisson:4 gamma 0.3:0.9:0.025",
                                (axis){"rho", 0, 0.5, 41}, (axis){"delta", 0.1, 2, 31}));
    assert_holds_everywhere(MAP(CURVE, "layer-a poisson:4 layer-b same rho 0.1,0.4 beta 0.2,0.3",
                                (axis){"mean-degree-a", 1, 6, 51}, NONE));
}

/* At a low mean and a steep δ, the cut passes one score after the other. */
static void faint_ripples_at_one_end_are_seen(void **unused)
{
    (void)unused;
    assert_holds_everywhere(MAP(CURVE, "layer-a poisson:5 layer-b same rho 0.5 beta 0.4",
                                (axis){"mean-degree-a", 5, 15, 101},
                                (axis){"delta", -4.2, -3.6, 7}));
    assert_holds_everywhere(MAP(THRESHOLD, "layer-a poisson:5 layer-b same rho 0.2,0.35,0.5",
                                (axis){"mean-degree-a", 4, 15, 111}, (axis){"delta", -5, 5, 101}));
}

static void assert_alike_on_two_threads(map self)
{
    disr_study *study[2];
    for (int i = 0; i < 2; i++) {
        give(&self, "threads", "%d", i + 1);
        study[i] = run(self, 1, 0);
    }
    const disr_study_summary *one = disr_study_describe(study[0]);
    const disr_study_summary *two = disr_study_describe(study[1]);
    assert_true(one->rows == two->rows && one->rows >= self.axes[0].count * self.axes[1].count);
    assert_memory_equal(one->cells, two->cells,
                        one->rows * place_of(one, DISR_COLUMN_NONE) * sizeof *one->cells);
    disr_study_free(study[0]);
    disr_study_free(study[1]);
}

static void threads_change_no_bit(void **unused)
{
    (void)unused;
    map crossing = MAP(CURVE, "layer-a poisson:4 layer-b poisson:3 theory exact beta 0.3 delta 1",
                       (axis){"rs", -1, 1, 51}, (axis){"rho", 0, 0.6, 41});
    assert_alike_on_two_threads(crossing);
    crossing.score_power = 2;
    assert_alike_on_two_threads(crossing);
    /* Too short to be interpolated, so that each thread makes networks of its own. */
    const axis networks = {"rs", -1, 1, 9}, rules = {"gamma", 0.3, 0.9, 3};
    assert_alike_on_two_threads(
        MAP(CURVE, "layer-a poisson:4 layer-b same beta 0.5", networks, rules));
    assert_alike_on_two_threads(
        MAP(THRESHOLD, "layer-a poisson:4 layer-b same rho 0.2", networks, rules));
    assert_alike_on_two_threads(
        MAP(EVOLVE, "layer-a poisson:4 layer-b same beta 0.5", networks, rules));
}

/* A threshold that is solved repeats to rounding, and one that is interpolated does not. */
static void most_points_of_a_map_are_interpolated(void **unused)
{
    (void)unused;
    map self = MAP(THRESHOLD, "layer-a regular:4 layer-b powerlaw:alpha=2.5,kmin=3",
                   (axis){"delta", -2, 2, 101}, (axis){"rho", 0.01, 0.5, 101});
    disr_study *quick = run(self, 1, 0);
    give(&self, "no-interpolate", "yes");
    disr_study *reference = run(self, 1, 0);
    const disr_study_summary *got = disr_study_describe(quick);
    const size_t width = place_of(got, DISR_COLUMN_NONE);
    size_t solved = 0;
    for (size_t at = place_of(got, DISR_COLUMN_BETA_C); at < got->rows * width; at += width) {
        solved += fabs(got->cells[at] / disr_study_describe(reference)->cells[at] - 1) < 1e-15;
    }
    assert_between(solved, 100, (double)got->rows / 5);
    disr_study_free(quick);
    disr_study_free(reference);
}

/* From degree 20 on, the score is too large for a double. */
static void the_rows_before_a_failure_are_delivered(void **unused)
{
    (void)unused;
    map self = MAP(THRESHOLD, "layer-a powerlaw:alpha=2,kmin=2,kmax=5 layer-b regular:0 rho 0.1",
                   (axis){"kmax-a", 5, 44, 40}, NONE);
    self.score_power = 238;
    for (int threads = 1; threads <= 2; threads++) {
        disr_status status;
        give(&self, "threads", "%d", threads);
        disr_study *study = try_to_run(self, 1, 0, &status);
        assert_bad_input(status, "20");
        assert_int_equal(disr_study_describe(study)->rows, 15);
        disr_study_free(study);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(maps_of_sizes_keep_the_tolerance),
        cmocka_unit_test(maps_of_thresholds_keep_eight_digits),
        cmocka_unit_test(kinks_and_jumps_are_not_smoothed_over),
        cmocka_unit_test(other_lists_may_lie_anywhere),
        cmocka_unit_test(faint_ripples_at_one_end_are_seen),
        cmocka_unit_test(threads_change_no_bit),
        cmocka_unit_test(most_points_of_a_map_are_interpolated),
        cmocka_unit_test(the_rows_before_a_failure_are_delivered),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
