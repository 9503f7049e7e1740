#include "analysis/compare/samples.h"

#include "base/error.h"
#include "base/memory.h"
#include "simulate/statistics.h"
#include "theory/model.h"

#include <stdlib.h>

/* As in the paper. */
static const double USUAL_USERS = 10000;

/* After those of the network. */
enum {
    CURVE_KEYS = 5,
    POINT_KEYS = 6,
    ALL_KEYS = 7
};

static int order_by(const disr_sample *l, const disr_sample *r, size_t keys)
{
    const double left[ALL_KEYS] = {l->gamma, l->forget, l->rho, l->delta,
                                   l->users, l->beta,   l->mean};
    const double right[ALL_KEYS] = {r->gamma, r->forget, r->rho, r->delta,
                                    r->users, r->beta,   r->mean};
    const int order = disr_order_numbers(l->network.value, r->network.value, DISR_NETWORK_NUMBERS);
    return order != 0 ? order : disr_order_numbers(left, right, keys);
}

int disr_samples_share_curve(const disr_sample *left, const disr_sample *right)
{
    return order_by(left, right, CURVE_KEYS) == 0;
}

static int by_parameters(const void *left, const void *right)
{
    return order_by(left, right, ALL_KEYS);
}

static double given_or(double given, double otherwise)
{
    return isnan(given) ? otherwise : given;
}

/* What the rows leave out. */
typedef struct {
    const disr_model *model;
    const disr_compare_options *options;
    double users;
} defaults;

static disr_sample sample_of(const disr_observation *row, const defaults *usual)
{
    const disr_model *model = usual->model;
    const bool has_rate = !isnan(row->beta) || !isnan(row->lambda);
    const double beta = has_rate ? row->beta : usual->options->beta;
    const double lambda = has_rate ? row->lambda : usual->options->lambda;
    const double gamma = given_or(row->gamma, model->gamma);
    const double forget = given_or(row->forget, model->forget);
    return (disr_sample){.network = disr_observed_numbers(row),
                         .gamma = gamma,
                         .forget = forget,
                         .rho = given_or(row->rho, model->rho),
                         .delta = given_or(row->delta, model->delta),
                         .users = given_or(row->users, usual->users),
                         .beta = given_or(beta, lambda / disr_stopping(gamma, forget)),
                         .given_as_lambda = isnan(beta) != 0,
                         .mean = given_or(row->value, row->stifler + given_or(row->spreader, 0)),
                         .standard_error = row->standard_error,
                         .runs = row->runs};
}

/* Means that do not say how many runs they have count equally. */
static disr_sample average_means(const disr_sample *rows, size_t count)
{
    disr_sample pooled = rows[0];
    double variance = 0;
    pooled.mean = 0;
    pooled.runs = NAN;
    for (size_t i = 0; i < count; i++) {
        pooled.mean += rows[i].mean / (double)count;
        variance += rows[i].standard_error * rows[i].standard_error;
    }
    pooled.standard_error = sqrt(variance) / (double)count;
    return pooled;
}

/* `single` has room for the rows. */
static disr_sample pool(const disr_sample *rows, size_t count, disr_run *single)
{
    disr_sample pooled = rows[0];
    disr_tally tally = {0};
    pooled.single = single;
    pooled.single_count = count;
    for (size_t i = count; i-- > 0;) {
        const disr_sample *row = &rows[i];
        if (row->runs > 1) {
            const double spread = given_or(row->standard_error, 0);
            const double squares = spread * spread * row->runs * (row->runs - 1);
            disr_tally_merge(&tally, &(disr_tally){row->runs, row->mean, squares});
            pooled.single = NULL;
        } else if (!isnan(row->standard_error)) {
            return count == 1 ? *row : average_means(rows, count);
        } else {
            disr_tally_add(&tally, row->mean);
        }
        single[i] = (disr_run){row->mean, tally};
    }
    if (count > 1) {
        pooled.mean = tally.mean;
        pooled.standard_error = disr_tally_standard_error(&tally);
        pooled.runs = tally.count;
    }
    return pooled;
}

static void assume_users(defaults *usual, const disr_observation *first)
{
    if (usual->users == 0 && isnan(first->users)) {
        DISR_NOTE_TO(
            usual->model,
            "the simulated network is taken to have %.0f users; if it has not, give ⟦--users⟧",
            USUAL_USERS);
    }
    usual->users = usual->users > 0 ? usual->users : USUAL_USERS;
}

static disr_status check_rate(const disr_sample *sample, disr_error *error)
{
    if (sample->gamma == 0 && sample->forget == 0) {
        return DISR_BAD_INPUT(error,
                              "a row has gamma = 0, where spreaders must stop by themselves; "
                              "give ⟦--forget⟧, or add such a column");
    }
    return sample->beta >= 0
               ? DISR_OK
               : DISR_BAD_INPUT(error, "the spreading rate is not known; give ⟦--beta⟧ "
                                       "or ⟦--lambda⟧, or add such a column");
}

static disr_status gather_sizes(const disr_observations *observations, defaults usual,
                                disr_samples *samples, disr_error *error)
{
    assume_users(&usual, disr_observations_get(observations, 0));
    const size_t total = disr_observations_count(observations);
    disr_sample *rows = disr_allocate(total, sizeof *rows);
    *samples = (disr_samples){.items = rows, .runs = disr_allocate(total, sizeof *samples->runs)};
    DISR_CHECK_MEMORY(rows && samples->runs, error);
    for (size_t i = 0; i < total; i++) {
        rows[i] = sample_of(disr_observations_get(observations, i), &usual);
        DISR_TRY(check_rate(&rows[i], error));
        if (isnan(rows[i].mean)) {
            return DISR_BAD_INPUT(error, "the rows are no time course, and have no final size; "
                                         "name the columns, as in ⟦--columns t=1,run=2⟧ or r=3");
        }
    }
    qsort(rows, total, sizeof *rows, by_parameters);
    for (size_t first = 0, end = 0; first < total; first = end) {
        while (end < total && order_by(&rows[first], &rows[end], POINT_KEYS) == 0) {
            end++;
        }
        rows[samples->count++] = pool(rows + first, end - first, samples->runs + first);
    }
    return DISR_OK;
}

/* Counts from enough seeds start at 10 or more, and are whole unless they are means. */
static bool are_percentages(const disr_timeline *timeline, double users)
{
    const disr_observation *last = &timeline->rows[timeline->count - 1];
    return users > 200 && timeline->rows->value < DISR_FEW_SEEDS && last->value <= 100 &&
           last->value != round(last->value) && !(timeline->rows->runs > 1) &&
           isnan(timeline->rows->standard_error);
}

static disr_status add_course(const disr_timeline *timeline, size_t count, const defaults *usual,
                              double unit, disr_samples *samples, disr_error *error)
{
    disr_sample *sample = &samples->items[samples->count];
    *sample = sample_of(timeline->rows, usual);
    DISR_TRY(check_rate(sample, error));
    disr_mean_course *course = sample->course = &samples->courses[samples->count++];
    const bool is_in_percent = unit > 1 && are_percentages(timeline, sample->users);
    DISR_TRY(disr_mean_course_of(timeline, count, unit > 1 && !is_in_percent ? sample->users : 1,
                                 sample->users, usual->model, course, error));
    course->seeds /= is_in_percent ? 100 : 1;
    sample->mean = course->observed[0][course->times - 1];
    sample->runs = course->runs;
    sample->standard_error = course->standard_error[0][course->times - 1];
    return DISR_OK;
}

static disr_status gather_courses(disr_timeline_list *list, defaults usual, disr_samples *samples,
                                  disr_error *error)
{
    /* A difference from the row before leaves the first one empty, and that is not tested. */
    for (disr_timeline *one = list->items; one < list->items + list->count; one++) {
        if (one->count > 1 && !isnan(one->rows[1].newly_reached)) {
            one->rows->newly_reached = given_or(one->rows->newly_reached, 0);
        }
    }
    double unit = 0;
    DISR_TRY(disr_timeline_settle(list, given_or(list->rows->users, usual.users), &unit,
                                  usual.model->note, usual.model->note_context, error));
    if (unit == 0) {
        return DISR_BAD_INPUT(error, "the course is in counts, and the number of users is not "
                                     "known; give ⟦--users⟧");
    }
    usual.users = usual.users == 0 && unit > 1 ? unit : usual.users;
    assume_users(&usual, list->rows);
    size_t count = 1;
    for (size_t i = 1; i < list->count; i++) {
        count += !disr_timeline_share_parameters(&list->items[i - 1], &list->items[i]);
    }
    samples->items = disr_allocate(count, sizeof *samples->items);
    samples->courses = disr_allocate(count, sizeof *samples->courses);
    DISR_CHECK_MEMORY(samples->items && samples->courses, error);
    for (size_t first = 0, end = 0; first < list->count; first = end) {
        while (end < list->count &&
               disr_timeline_share_parameters(&list->items[first], &list->items[end])) {
            end++;
        }
        DISR_TRY(add_course(&list->items[first], end - first, &usual, unit, samples, error));
    }
    return DISR_OK;
}

/* Lone values without errors may be a solution of equations. */
static bool are_simulated(const disr_observations *observations, const disr_samples *samples)
{
    bool found = !isnan(disr_observations_get(observations, 0)->run);
    for (const disr_sample *one = samples->items; one < samples->items + samples->count; one++) {
        found |= one->runs > 1 || one->standard_error > 0;
    }
    return found;
}

static disr_status reserve_draws(const disr_model *model, disr_samples *samples, disr_error *error)
{
    disr_sample *items = samples->items;
    size_t curves = 1;
    for (size_t i = 1; i < samples->count; i++) {
        curves += !disr_samples_share_curve(&items[i - 1], &items[i]);
    }
    disr_draws *next = samples->draws = disr_allocate(curves, sizeof *samples->draws);
    DISR_CHECK_MEMORY(next, error);
    for (size_t i = 0; i < samples->count; i++) {
        next += i > 0 && !disr_samples_share_curve(&items[i - 1], &items[i]);
        items[i].draws = disr_draws_blocked(model, items[i].rho) ? next : NULL;
    }
    return DISR_OK;
}

disr_status disr_samples_gather(const disr_observations *observations, const disr_model *model,
                                const disr_compare_options *options, double users,
                                disr_samples *samples, disr_error *error)
{
    const defaults usual = {model, options, users};
    *samples = (disr_samples){0};
    disr_timeline_list list;
    disr_status status = disr_timeline_gather(observations, &list, error);
    if (status == DISR_OK) {
        status = list.are_courses ? gather_courses(&list, usual, samples, error)
                                  : gather_sizes(observations, usual, samples, error);
    }
    disr_timeline_release(&list);
    samples->are_simulated = status == DISR_OK && are_simulated(observations, samples);
    return samples->are_simulated && samples->courses == NULL ? reserve_draws(model, samples, error)
                                                              : status;
}

void disr_samples_release(disr_samples *samples)
{
    free(samples->courses);
    free(samples->draws);
    free(samples->items);
    free(samples->runs);
}

disr_tally disr_sample_above(const disr_sample *sample, double least)
{
    size_t low = 0;
    for (size_t high = sample->single_count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (sample->single[middle].value > least) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low < sample->single_count ? sample->single[low].upwards : (disr_tally){0};
}
