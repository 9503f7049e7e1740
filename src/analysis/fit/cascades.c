#include "analysis/fit/cascades.h"

#include "analysis/mean_of_runs.h"
#include "base/error.h"
#include "base/memory.h"
#include "read/time_column.h"

#include <stdlib.h>

enum {
    LEAST_ROWS = 4,
    MANY_STEPS = 500, /* a solve can cost their square */
    MOST_APART = 8,   /* each course costs its own solves, so more are pooled */
    MOST_TIMES = 60   /* in continuous time; a row for each event is counted in bins */
};

/* Courses are alike if their seeds are within this ratio. */
static const double LIKE_SEEDS = 1.5;

/* The share of a course's users that its bins need not cover. */
static const double LAST_STRAGGLERS = 1e-3;

/* Times of different courses are the same within this share of a row's span. */
static const double SAME_TIME = 1e-5;

/* Weeks 50, 51, 52, 1, 2 would be sorted into the wrong order. `size` is a row's place as given. */
static disr_status check_order(const disr_timeline *timeline, disr_error *error)
{
    const disr_observation *rows = timeline->rows, *last = disr_last_row(timeline);
    size_t falls = 0;
    for (const disr_observation *row = rows; row < last; row++) {
        falls += row[1].size < row->size;
    }
    if (falls == 1 && last->size + 1 == rows->size && timeline->count > 2 && !(rows->is_date > 0)) {
        return DISR_BAD_INPUT(error,
                              "the times start anew at %s, as weeks do in a new year; give dates, "
                              "a column \"year\", or times that go on rising",
                              DISR_ROW_NAME(rows));
    }
    return DISR_OK;
}

static disr_status check_times(const disr_timeline *timeline, const disr_model *model,
                               bool *is_even, disr_error *error)
{
    const disr_observation *rows = timeline->rows;
    double least = INFINITY, most = 0;
    size_t widest = 0;
    for (size_t i = 1; i < timeline->count; i++) {
        const double gap = rows[i].t - rows[i - 1].t;
        if (gap == 0) {
            return DISR_BAD_INPUT(error,
                                  "%s repeats the time of %s; give one row for each time, or tell "
                                  "the courses apart in a column \"run\"",
                                  DISR_ROW_NAME(&rows[i]), DISR_ROW_NAME(&rows[i - 1]));
        }
        least = fmin(least, gap);
        widest = gap > most ? i : widest;
        most = fmax(most, gap);
    }
    *is_even = most < DISR_WIDE_GAP * least;
    const bool in_steps = model->time == DISR_TIME_STEPS;
    if (!*is_even && (in_steps || isnan(rows->value))) {
        return DISR_BAD_INPUT(
            error,
            "%s missing between %s and %s, where other rows are %g apart; add a row "
            "for each, with 0 new users if there were none, or give cumulative counts "
            "with ⟦--time continuous⟧",
            rows->is_date > 0 ? "days are" : "times are", DISR_ROW_NAME(&rows[widest - 1]),
            DISR_ROW_NAME(&rows[widest]), least);
    }
    return DISR_OK;
}

static double last_value(const disr_timeline *timeline)
{
    return disr_last_row(timeline)->value;
}

/* Makes `value` the users reached so far, and drops the rows before the first of them. */
static disr_status count_reached(disr_timeline *timeline, double scale, double users,
                                 disr_error *error)
{
    char fall[DISR_MESSAGE_SIZE / 2] = "";
    const double seeds = timeline->rows->newly_reached;
    DISR_TRY(disr_accumulate(timeline, error));
    for (disr_observation *row = timeline->rows; row < timeline->rows + timeline->count; row++) {
        row->value = scale * (isnan(row->value) ? seeds + row->newly_reached : row->value);
        if (row->value > users * (1 + 1e-9)) {
            return DISR_BAD_INPUT(error,
                                  "%s: %.10g users are reached by then, but the network has %.0f; "
                                  "check ⟦--users⟧, or if the counts are cumulative, say "
                                  "⟦--columns reached=COLUMN⟧",
                                  DISR_ROW_NAME(row), row->value, users);
        }
    }
    disr_find_fall(timeline, 0, 1e-6 * users, fall, sizeof fall);
    if (fall[0] != '\0') {
        return DISR_BAD_INPUT(error,
                              "%s, which a cumulative count cannot; correct it, or if these are "
                              "new users, say ⟦--columns r=none,new=COLUMN⟧",
                              fall);
    }
    while (timeline->count > 0 && timeline->rows->value == 0) {
        timeline->rows++;
        timeline->count--;
    }
    return DISR_OK;
}

/* In steps, a row is one. */
static void start_clock(const disr_timeline *timeline, bool in_steps)
{
    for (size_t i = timeline->count; i-- > 0;) {
        timeline->rows[i].t = in_steps ? (double)i : timeline->rows[i].t - timeline->rows->t;
    }
}

/* The time from its start until all but the last stragglers are reached. */
static double busy_span(const disr_timeline *timeline)
{
    size_t last = 1;
    while (timeline->rows[last].value < (1 - LAST_STRAGGLERS) * last_value(timeline)) {
        last++;
    }
    return timeline->rows[last].t;
}

/* Where courses are pooled, one that ends early is taken to have died out. */
static disr_status pool(const disr_timeline *timeline, size_t count, bool in_steps, bool is_even,
                        disr_cascade *self, disr_error *error)
{
    const disr_timeline *longest = disr_longest(timeline, count);
    const bool is_binned = !in_steps && longest->count > MOST_TIMES && !is_even;
    const size_t rows = is_binned ? MOST_TIMES : longest->count;
    *self = (disr_cascade){.count = rows,
                           .times = disr_allocate(2 * rows, sizeof(double)),
                           .is_even = is_even || is_binned};
    DISR_CHECK_MEMORY(self->times, error);
    self->gained = self->times + rows;
    const double bin = is_binned ? busy_span(longest) / (MOST_TIMES - 1) : 0;
    for (size_t i = 0; i < rows; i++) {
        const double t = self->times[i] = is_binned ? (double)i * bin : longest->rows[i].t;
        const double slack = i > 0 ? SAME_TIME * (t - self->times[i - 1]) : 0;
        const disr_tally reached = disr_mean_at(timeline, count, DISR_QUANTITY_REACHED, t + slack);
        self->runs = reached.count;
        self->gained[i] = fmax(0, reached.mean - self->total);
        self->total += self->gained[i];
    }
    return DISR_OK;
}

static int by_seeds(const void *left, const void *right)
{
    const disr_observation *l = ((const disr_timeline *)left)->rows;
    const disr_observation *r = ((const disr_timeline *)right)->rows;
    return l->value != r->value ? (l->value > r->value ? 1 : -1) : (l > r) - (l < r);
}

static disr_status pool_all(disr_timeline_list *list, bool in_steps, bool is_even,
                            disr_cascades *self, disr_error *error)
{
    const disr_timeline *items = list->items;
    for (size_t k = 0; k < list->count; k++) {
        start_clock(&items[k], in_steps);
    }
    const bool are_many = list->count > MOST_APART;
    if (are_many) {
        qsort(list->items, list->count, sizeof *items, by_seeds);
    }
    for (size_t first = 0, end = 1; first < list->count; first = end++) {
        while (are_many && end < list->count &&
               (items[end].rows->value <= LIKE_SEEDS * items[first].rows->value ||
                self->count == DISR_MAX_CASCADES - 1)) {
            end++;
        }
        disr_cascade *added = &self->items[self->count++];
        DISR_TRY(pool(items + first, end - first, in_steps, is_even, added, error));
        self->rows += added->count;
    }
    return DISR_OK;
}

static void remark(const disr_timeline *timeline, bool has_only_new, const disr_model *model)
{
    const disr_observation *rows = timeline->rows;
    const double gap = rows[1].t - rows->t;
    if (model->time == DISR_TIME_STEPS && fabs(gap - 1) > 1e-9) {
        disr_report(rows->is_date > 0 ? DISR_MESSAGE_NOTE : DISR_MESSAGE_WARNING, model->note,
                    model->note_context,
                    "the rows are %g %sapart, and each is taken as one step; for rates per %s, "
                    "give ⟦--time continuous⟧",
                    gap, rows->is_date > 0 ? "days " : "",
                    rows->is_date > 0 ? "day" : "unit of time");
    }
    if (model->time == DISR_TIME_STEPS && timeline->count > MANY_STEPS) {
        DISR_NOTE_TO(model, "a fit of %zu steps can take minutes or more; ⟦--bin⟧ makes fewer",
                     timeline->count);
    }
    if (model->sources != NULL && fabs(rows->value - (double)model->source_count) > 0.5) {
        DISR_WARN_TO(model,
                     "the first count is %.6g, but the rumor starts from %zu sources; begin the "
                     "counts with the sources alone, or leave out ⟦--sources⟧",
                     rows->value, model->source_count);
    }
    bool never_falls = has_only_new;
    for (size_t i = 1; i < timeline->count; i++) {
        never_falls &= rows[i].value - rows[i - 1].value >=
                       rows[i - 1].value - (i > 1 ? rows[i - 2].value : 0);
    }
    if (never_falls) {
        DISR_WARN_TO(model, "the counts of new users never fall; if they are cumulative, say "
                            "⟦--columns reached=COLUMN⟧");
    }
}

static disr_status interpret(disr_timeline_list *list, const disr_model *model, disr_cascades *self,
                             disr_error *error)
{
    if (list->count == 0) {
        return DISR_BAD_INPUT(error, "a fit needs times or dates; name their column, as in "
                                     "⟦--columns t=1,new=2⟧");
    }
    if (!disr_timeline_share_parameters(list->items, &list->items[list->count - 1])) {
        return DISR_BAD_INPUT(error, "the courses have different parameters; fit them in turn");
    }
    double unit = 0;
    self->users = self->users > 0 ? self->users : fmax(0, list->rows->users);
    DISR_TRY(
        disr_timeline_settle(list, self->users, &unit, model->note, model->note_context, error));
    self->users = self->users > 0 || unit == 1 ? self->users : unit;
    if (self->users == 0) {
        return DISR_BAD_INPUT(error, "a degree distribution does not say how many users there "
                                     "are, and the fit depends on it; give ⟦--users⟧");
    }
    const bool has_only_new = isnan(list->rows->value);
    if (has_only_new && isnan(list->rows->newly_reached)) {
        return DISR_BAD_INPUT(error,
                              "a fit needs the new users or all who were reached%s; name the "
                              "column with ⟦--columns new=COLUMN⟧ or reached=COLUMN",
                              isnan(list->rows->spreader)
                                  ? ""
                                  : ", and the spreaders at each time do not tell those");
    }
    bool are_even = true;
    const size_t given = list->count;
    list->count = 0;
    for (size_t k = 0; k < given; k++) {
        disr_timeline timeline = list->items[k];
        bool is_even = true;
        DISR_TRY(check_order(&timeline, error));
        DISR_TRY(check_times(&timeline, model, &is_even, error));
        DISR_TRY(count_reached(&timeline, self->users / unit, self->users, error));
        if (timeline.count >= LEAST_ROWS && last_value(&timeline) > timeline.rows->value) {
            list->items[list->count++] = timeline;
            are_even &= is_even;
        }
    }
    if (list->count == 0) {
        return DISR_BAD_INPUT(error,
                              "no course has %d rows from its first user on, and reaches anyone "
                              "more; there is nothing to fit",
                              LEAST_ROWS);
    }
    if (list->count < given) {
        DISR_NOTE_TO(model, "left out %zu of %zu courses, which have under %d rows or never spread",
                     given - list->count, given, LEAST_ROWS);
    }
    if (list->count == 1 && list->items->rows != list->rows) {
        DISR_NOTE_TO(model, "the course starts with its first user, at %s",
                     DISR_ROW_NAME(list->items->rows));
    }
    remark(list->items, has_only_new, model);
    self->courses = list->count;
    return pool_all(list, model->time == DISR_TIME_STEPS, are_even, self, error);
}

disr_status disr_cascades_gather(const disr_observations *observations, const disr_model *model,
                                 double users, disr_cascades *cascades, disr_error *error)
{
    *cascades = (disr_cascades){.users = users};
    disr_timeline_list list;
    disr_status status = disr_timeline_gather(observations, &list, error);
    status = status == DISR_OK ? interpret(&list, model, cascades, error) : status;
    if (status == DISR_OK && list.count > 1 && isnan(disr_observations_get(observations, 0)->run)) {
        DISR_WARN_TO(model,
                     "the times come again, so the rows were read as %zu courses; if they are one, "
                     "give times that go on rising, and else a column \"run\"",
                     list.count);
    }
    disr_timeline_release(&list);
    return status;
}

void disr_cascades_release(disr_cascades *cascades)
{
    for (size_t k = 0; k < cascades->count; k++) {
        free(cascades->items[k].times);
    }
}

double disr_cascade_time(const disr_cascade *self, size_t index)
{
    const size_t last = self->count - 1;
    return index <= last ? self->times[index] : self->times[last] / (double)last * (double)index;
}

double disr_cascade_landmark(const disr_cascade *self, size_t *index)
{
    const double level = self->gained[0] + (self->total - self->gained[0]) / 3;
    double reached = self->gained[0];
    for (*index = 0; reached < level;) {
        reached += self->gained[++*index];
    }
    return level;
}
