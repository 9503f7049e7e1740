#include "analysis/timeline.h"

#include "base/dates.h"
#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

/* Final sizes in any order fall as often as they rise, and a course never should. */
static const double MOST_FALLS = 0.2;

/* All the ups and downs of a course that sags, as a multiple of its rise. */
static const double LONGEST_PATH = 2.2;

/* Fewer rows, if they start late, may as well be the lengths of a few runs. */
enum {
    CONVINCING_ROWS = 5
};

static int order(double left, double right)
{
    return isnan(left) || isnan(right) ? (isnan(right) != 0) - (isnan(left) != 0)
                                       : (left > right) - (left < right);
}

disr_network_numbers disr_observed_numbers(const disr_observation *row)
{
    disr_network_numbers numbers;
    memcpy(numbers.value, row->layer, sizeof row->layer);
    numbers.value[DISR_CORRELATION] = row->correlation;
    numbers.value[DISR_SHARED_USERS] = row->shared_users;
    return numbers;
}

int disr_order_numbers(const double *left, const double *right, size_t count)
{
    int found = 0;
    for (size_t i = 0; i < count && found == 0; i++) {
        found = order(left[i], right[i]);
    }
    return found;
}

int disr_order_parameters(const disr_observation *left, const disr_observation *right)
{
    const disr_observation *l = left, *r = right;
    const disr_network_numbers first = disr_observed_numbers(l), second = disr_observed_numbers(r);
    const double of_left[] = {l->gamma, l->forget, l->rho, l->delta, l->users, l->beta, l->lambda};
    const double of_right[] = {r->gamma, r->forget, r->rho, r->delta, r->users, r->beta, r->lambda};
    const int found = disr_order_numbers(first.value, second.value, DISR_NETWORK_NUMBERS);
    return found != 0 ? found
                      : disr_order_numbers(of_left, of_right, sizeof of_left / sizeof *of_left);
}

/* In a copy, `size` holds the row's place in the list. */
static int as_given(const void *left, const void *right)
{
    const disr_observation *l = left, *r = right;
    const int found = disr_order_parameters(l, r);
    return found != 0 ? found : order((double)l->size, (double)r->size);
}

int disr_order_runs(const disr_observation *left, const disr_observation *right)
{
    const int found = disr_order_parameters(left, right);
    return found != 0 ? found : order(left->run, right->run);
}

int disr_order_times(const disr_observation *left, const disr_observation *right)
{
    const int found = disr_order_runs(left, right);
    return found != 0 ? found : order(left->t, right->t);
}

static int by_run_and_time(const void *left, const void *right)
{
    const int found = disr_order_times(left, right);
    return found != 0 ? found : as_given(left, right);
}

static void split(disr_timeline_list *list, size_t total)
{
    disr_observation *rows = list->rows;
    qsort(rows, total, sizeof *rows, by_run_and_time);
    list->count = 0;
    for (size_t i = 0; i < total; i++) {
        if (i == 0 || disr_order_runs(&rows[i - 1], &rows[i]) != 0) {
            list->items[list->count++] = (disr_timeline){0, &rows[i]};
        }
        list->items[list->count - 1].count++;
    }
}

static bool moves(const disr_timeline *timeline)
{
    return timeline->rows[timeline->count - 1].t > timeline->rows->t;
}

static double size_of(const disr_observation *row)
{
    return isnan(row->value) ? row->stifler : row->value;
}

/* Among the changes. Rows that never change are no course, and rows without sizes never fall. */
static double share_of_falls(const disr_timeline_list *list)
{
    double falls = 0, changes = 0;
    for (const disr_timeline *one = list->items; one < list->items + list->count; one++) {
        for (const disr_observation *row = one->rows + 1; row < one->rows + one->count; row++) {
            falls += size_of(row) < size_of(row - 1);
            changes += size_of(row) != size_of(row - 1);
        }
    }
    return changes > 0 ? falls / changes : 1;
}

/* A mean over the runs that still last, or over runs padded with zeros, rises step by step and then
 * sags. Final sizes in any order go up and down far more often. */
static bool rises_and_sags(const disr_timeline *one)
{
    double path = 0, top = 0;
    bool rises = one->count > CONVINCING_ROWS;
    for (size_t i = 1; i < one->count; i++) {
        const double change = size_of(&one->rows[i]) - size_of(&one->rows[i - 1]);
        rises &= change > 0 || i >= CONVINCING_ROWS;
        path += fabs(change);
        top = fmax(top, size_of(&one->rows[i]) - size_of(one->rows));
    }
    return rises && path <= LONGEST_PATH * top;
}

/* Of runs that were guessed: they all start together and go on, and what is reached stays so. */
static bool look_like_courses(const disr_timeline_list *list, double most_falls)
{
    const disr_observation *first = list->rows;
    bool alike = first->t <= 1 || list->items->count >= CONVINCING_ROWS;
    for (size_t i = 0; i < list->count; i++) {
        alike &= moves(&list->items[i]) && list->items[i].rows->t == first->t;
    }
    bool sags = false;
    for (size_t i = 0; i < list->count && most_falls > 0; i++) {
        sags |= rises_and_sags(&list->items[i]);
    }
    return alike && (sags || share_of_falls(list) <= most_falls);
}

static void join_runs(disr_timeline_list *list, size_t total)
{
    for (size_t i = 0; i < total; i++) {
        list->rows[i].run = 0;
    }
    split(list, total);
}

/* Without a column of runs, they come one after the other, or else time by time. */
static bool guess_runs(disr_timeline_list *list, size_t total)
{
    disr_observation *rows = list->rows;
    qsort(rows, total, sizeof *rows, as_given);
    for (size_t i = 0; i < total; i++) {
        rows[i].run = i == 0 ? 0 : rows[i - 1].run + !(rows[i].t > rows[i - 1].t);
    }
    split(list, total);
    if (look_like_courses(list, MOST_FALLS)) {
        return true;
    }
    join_runs(list, total);
    for (size_t i = 1; i < total; i++) {
        rows[i].run = rows[i].t == rows[i - 1].t ? rows[i - 1].run + 1 : 0;
    }
    split(list, total);
    if (look_like_courses(list, MOST_FALLS)) {
        return true;
    }
    join_runs(list, total);
    return list->items->count >= CONVINCING_ROWS && look_like_courses(list, 0);
}

disr_status disr_timeline_gather(const disr_observations *observations, disr_timeline_list *list,
                                 disr_error *error)
{
    const size_t total = disr_observations_count(observations);
    *list = (disr_timeline_list){0};
    bool has_times = false, has_runs = false;
    for (size_t i = 0; i < total; i++) {
        has_times |= !isnan(disr_observations_get(observations, i)->t);
        has_runs |= !isnan(disr_observations_get(observations, i)->run);
    }
    if (!has_times) {
        return DISR_OK;
    }
    list->items = disr_allocate(total, sizeof *list->items);
    list->rows = disr_allocate(total, sizeof *list->rows);
    DISR_CHECK_MEMORY(list->items && list->rows, error);
    for (size_t i = 0; i < total; i++) {
        list->rows[i] = *disr_observations_get(observations, i);
        list->rows[i].size = i;
    }
    if (has_runs) {
        split(list, total);
    } else {
        list->are_courses = guess_runs(list, total);
    }
    const bool has_sizes = !isnan(size_of(list->rows));
    for (size_t i = 0; i < list->count && (has_runs || !has_sizes); i++) {
        list->are_courses |= moves(&list->items[i]);
    }
    return DISR_OK;
}

void disr_timeline_release(disr_timeline_list *list)
{
    free(list->items);
    free(list->rows);
}

bool disr_timeline_share_parameters(const disr_timeline *left, const disr_timeline *right)
{
    return disr_order_parameters(left->rows, right->rows) == 0;
}

const char *disr_row_name(const disr_observation *row, char text[64])
{
    char when[DISR_DATE_SIZE];
    if (row->is_date > 0) {
        disr_format_date(row->t, when);
    } else {
        disr_format(when, sizeof when, "t = %.10g", row->t);
    }
    if (row->line > 0) {
        disr_format(text, 64, "line %.0f (%s)", row->line, when);
    } else {
        disr_format(text, 64, "%s", when);
    }
    return text;
}

double *disr_count_in(disr_observation *row, size_t which)
{
    double *const counts[DISR_ROW_COUNTS] = {&row->value, &row->ignorant, &row->spreader,
                                             &row->stifler, &row->newly_reached};
    return counts[which];
}

/* For each count, it notes the first row that lacks it, and whether any has it. */
static disr_status check_row(disr_observation *row,
                             const disr_observation *lacking[DISR_ROW_COUNTS],
                             bool is_given[DISR_ROW_COUNTS], double *largest, disr_error *error)
{
    if (!isfinite(row->t)) {
        return DISR_BAD_INPUT(error, "%s: the time is missing; fill it in", DISR_ROW_NAME(row));
    }
    for (size_t i = 0; i < DISR_ROW_COUNTS; i++) {
        const double count = *disr_count_in(row, i);
        if (count < 0 || isinf(count)) {
            return DISR_BAD_INPUT(error, "%s: a count is %g; it must be finite and not negative",
                                  DISR_ROW_NAME(row), count);
        }
        is_given[i] |= !isnan(count);
        lacking[i] = lacking[i] == NULL && isnan(count) ? row : lacking[i];
        if (is_given[i] && lacking[i] != NULL) {
            return DISR_BAD_INPUT(error, "%s: a count is missing; fill it in",
                                  DISR_ROW_NAME(lacking[i]));
        }
        *largest = fmax(*largest, count);
    }
    return DISR_OK;
}

static void exchange(double *one, double *other)
{
    const double held = *one;
    *one = *other;
    *other = held;
}

/* An R that starts at 0 beside other states counts stiflers, and not the reached. */
static void name_states(disr_observation *rows, size_t total, double unit, disr_note_function note,
                        void *context)
{
    const disr_observation first = *rows;
    const bool are_exchanged = isnan(first.ignorant + first.spreader)
                                   ? first.spreader > 0.9 * unit || first.ignorant < 0.1 * unit
                                   : first.spreader > first.ignorant && !(first.value > 0.5 * unit);
    const double spreaders = are_exchanged ? first.ignorant : first.spreader;
    const double ignorant = are_exchanged ? first.spreader : first.ignorant;
    const bool counts_stiflers = isnan(first.stifler) && (first.value < 0.5 * spreaders ||
                                                          (first.value == 0 && ignorant > 0));
    for (disr_observation *row = rows; row < rows + total; row++) {
        if (are_exchanged && unit > 0) {
            exchange(&row->ignorant, &row->spreader);
        }
        if (counts_stiflers) {
            exchange(&row->value, &row->stifler);
        }
        row->value = isnan(row->value) ? row->spreader + row->stifler : row->value;
    }
    if (are_exchanged && unit > 0) {
        disr_report(
            DISR_MESSAGE_NOTE, note, context,
            "by how they start, S counts the ignorant and I the spreaders, as in epidemics");
    }
}

disr_status disr_timeline_settle(disr_timeline_list *list, double users, double *unit,
                                 disr_note_function note, void *context, disr_error *error)
{
    double largest = 0;
    size_t total = 0;
    const disr_observation *lacking[DISR_ROW_COUNTS] = {NULL};
    bool is_given[DISR_ROW_COUNTS] = {false};
    for (disr_timeline *timeline = list->items; timeline < list->items + list->count; timeline++) {
        for (size_t i = 0; i < timeline->count; i++, total++) {
            DISR_TRY(check_row(&timeline->rows[i], lacking, is_given, &largest, error));
        }
    }
    if (largest == 0) {
        return DISR_BAD_INPUT(error, "all counts are 0 or missing; check which columns were read");
    }
    const disr_observation *first = list->rows;
    const double states = first->ignorant + first->spreader + fmax(0, first->stifler);
    *unit = largest <= 1 + 1e-9 ? 1 : users > 0 ? users : fmax(0, states);
    name_states(list->rows, total, *unit, note, context);
    return DISR_OK;
}

const disr_observation *disr_timeline_at(const disr_timeline *self, double t)
{
    size_t low = 0;
    for (size_t high = self->count; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        if (self->rows[middle].t <= t) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return &self->rows[low];
}
