#include "analysis/compare/mean_course.h"

#include "analysis/compare/reference.h"
#include "base/error.h"
#include "network/score.h"
#include "simulate/statistics.h"

enum {
    EVENT_TIMES = 50, /* at which runs are sampled that each have their own times */
    MOST_DECIMALS = 7
};

/* A run whose last row gained no more than this share of the users has ended. */
static const double AT_REST = 1e-3;

/* Rounding may lower the sum of two states by this share. */
static const double ROUNDED_SHARE = 0.01;

static double value_of(const disr_observation *row, disr_quantity quantity)
{
    const double values[] = {[DISR_QUANTITY_REACHED] = row->value,
                             [DISR_QUANTITY_GAINED] = row->newly_reached,
                             [DISR_QUANTITY_IGNORANT] = row->ignorant,
                             [DISR_QUANTITY_STIFLER] = row->stifler,
                             [DISR_QUANTITY_SPREADER] = row->spreader};
    return values[quantity];
}

/* The first that the rows have, and one more that it does not determine. */
static void choose_quantities(const disr_observation *row, disr_mean_course *self)
{
    for (disr_quantity quantity = DISR_QUANTITY_REACHED;
         quantity <= DISR_QUANTITY_IGNORANT && self->quantities == 0; quantity++) {
        if (!isnan(value_of(row, quantity))) {
            self->quantity[self->quantities++] = quantity;
        }
    }
    if (!isnan(row->spreader) || !isnan(row->stifler)) {
        self->quantity[self->quantities++] =
            isnan(row->spreader) ? DISR_QUANTITY_STIFLER : DISR_QUANTITY_SPREADER;
    }
}

/* A row may come again, as it does for each agent in Mesa, but must then say the same. From here on
 * `newly_reached` is the sum since the first row. */
static disr_status prepare(const disr_timeline *timeline, const disr_mean_course *self,
                           disr_error *error)
{
    disr_observation before = *timeline->rows;
    timeline->rows->newly_reached *= 0;
    for (disr_observation *row = timeline->rows + 1; row < timeline->rows + timeline->count;
         row++) {
        const bool repeats = row->t == before.t;
        for (size_t k = 0; k < self->quantities && repeats; k++) {
            if (value_of(row, self->quantity[k]) != value_of(&before, self->quantity[k])) {
                return DISR_BAD_INPUT(error,
                                      "%s repeats the time of %s with other counts; tell the runs "
                                      "apart with ⟦--columns run=COLUMN⟧",
                                      DISR_ROW_NAME(row), DISR_ROW_NAME(&before));
            }
        }
        before = *row;
        row->newly_reached = row[-1].newly_reached + (repeats ? 0 : row->newly_reached);
    }
    return DISR_OK;
}

/* Only then does its last row hold for later times. */
static bool has_ended(const disr_timeline *timeline, disr_quantity quantity, double unit)
{
    const disr_observation *last = &timeline->rows[timeline->count - 1];
    const double change =
        timeline->count > 1 ? fabs(value_of(last, quantity) - value_of(last - 1, quantity)) : 0;
    return isnan(last->spreader) ? change <= AT_REST * unit : last->spreader == 0;
}

static void space_evenly(double start, double end, double least_step, disr_mean_course *self)
{
    const double step = least_step > 0 ? ceil((end - start) / (DISR_COURSE_TIMES - 1))
                                       : (end - start) / (EVENT_TIMES - 1);
    for (double t = start; t <= end + 1e-9 * step && step > 0;
         t = start + step * (double)self->times) {
        self->t[self->times++] = t;
    }
}

/* Those of the longest run, if the others share them. They stop where a run was cut short. */
static void choose_times(const disr_timeline *timeline, size_t count, double unit,
                         const disr_model *model, disr_mean_course *self)
{
    const disr_timeline *longest = timeline;
    double start = -INFINITY, end = INFINITY;
    for (const disr_timeline *one = timeline; one < timeline + count; one++) {
        const double last = one->rows[one->count - 1].t;
        longest = last > longest->rows[longest->count - 1].t ? one : longest;
        start = fmax(start, one->rows->t);
        end = has_ended(one, self->quantity[0], unit) ? end : fmin(end, last);
    }
    end = fmin(end, longest->rows[longest->count - 1].t);
    bool are_shared = true, are_whole = true;
    for (const disr_timeline *one = timeline; one < timeline + count; one++) {
        for (const disr_observation *row = one->rows; row < one->rows + one->count; row++) {
            are_shared &= row->t < start || disr_timeline_at(longest, row->t)->t == row->t;
            are_whole &= row->t == floor(row->t);
        }
    }
    if (model->time == DISR_TIME_STEPS && !are_whole) {
        DISR_WARN_TO(model,
                     "the times are not whole steps, so the course is read at whole ones; if "
                     "time is continuous, give ⟦--time continuous⟧");
        space_evenly(ceil(start), floor(end), 1, self);
    } else if (!are_shared || (!are_whole && longest->count > 10 * (size_t)DISR_COURSE_TIMES)) {
        space_evenly(start, end, are_whole, self);
    } else {
        const size_t first = (size_t)(disr_timeline_at(longest, start) - longest->rows);
        size_t last = (size_t)(disr_timeline_at(longest, end) - longest->rows), busy = last;
        while (busy > first && value_of(&longest->rows[busy - 1], self->quantity[0]) ==
                                   value_of(&longest->rows[last], self->quantity[0])) {
            busy--;
        }
        last = last - first < DISR_COURSE_TIMES
                   ? last
                   : (size_t)fmin((double)last, 2.0 * (double)busy + 1);
        for (size_t i = first; i <= last; i += (last - first) / DISR_COURSE_TIMES + 1) {
            if (self->times == 0 || longest->rows[i].t > self->t[self->times - 1]) {
                self->t[self->times++] = longest->rows[i].t;
            }
        }
    }
}

static void refine_resolution(double value, double *resolution)
{
    while (*resolution > pow(10, -MOST_DECIMALS) &&
           fabs(value / *resolution - round(value / *resolution)) > 1e-6) {
        *resolution /= 10;
    }
}

/* A mean that does not say how many runs it has counts as one. */
static double runs_of(const disr_timeline *timeline)
{
    return fmax(1, timeline->rows->runs);
}

static void average(const disr_timeline *timeline, size_t count, double unit,
                    disr_mean_course *self)
{
    double resolution = 1;
    for (size_t entry = 0; entry < self->quantities * self->times; entry++) {
        const size_t k = entry / self->times, i = entry % self->times;
        disr_tally tally = {0};
        for (const disr_timeline *one = timeline; one < timeline + count; one++) {
            const double value = value_of(disr_timeline_at(one, self->t[i]), self->quantity[k]);
            disr_tally_merge(&tally, &(disr_tally){runs_of(one), value / unit, 0});
            refine_resolution(value, &resolution);
        }
        const bool is_told = count == 1 && k == 0 && self->quantity[0] != DISR_QUANTITY_GAINED;
        self->observed[k][i] = tally.mean;
        self->runs = tally.count;
        self->standard_error[k][i] =
            is_told ? disr_timeline_at(timeline, self->t[i])->standard_error / unit
            : count >= DISR_RUNS_FOR_SPREAD && tally.count == (double)count
                ? disr_tally_standard_error(&tally)
                : (double)NAN;
    }
    self->resolution = resolution / unit;
}

/* Nobody who was reached, or has stopped, goes back. */
static void find_fall(const disr_timeline *timeline, double unit, disr_mean_course *self)
{
    const bool has_reached = !isnan(timeline->rows->value);
    const disr_quantity quantity = has_reached ? DISR_QUANTITY_REACHED : DISR_QUANTITY_STIFLER;
    double before = 0;
    for (size_t i = 0; i < timeline->count && self->fall[0] == '\0'; i++) {
        const disr_observation *row = &timeline->rows[i];
        const double now = value_of(row, quantity);
        before = fmax(before, now);
        if (now < (1 - ROUNDED_SHARE) * before - 2 * self->resolution * unit) {
            disr_format(self->fall, sizeof self->fall, "at %s the %s from %.6g to %.6g",
                        DISR_ROW_NAME(row), has_reached ? "reached falls" : "stiflers fall", before,
                        now);
        }
    }
}

static void count_seeds(const disr_timeline *timeline, size_t count, double unit, double users,
                        const disr_model *model, disr_mean_course *self)
{
    disr_tally seeds = {0};
    for (const disr_timeline *one = timeline; one < timeline + count; one++) {
        const disr_observation *row = one->rows;
        const double rho = isnan(row->rho) ? model->rho : row->rho;
        const double unblocked = disr_bans(model) ? 1 : 1 - rho;
        const double known = !isnan(row->value)      ? row->value / unit
                             : !isnan(row->spreader) ? row->spreader / unit
                             : !isnan(row->ignorant) ? unblocked - row->ignorant / unit
                                                     : row->newly_reached / unit;
        disr_tally_add(&seeds, row->t == 0 && known > 0 ? known : (double)NAN);
    }
    self->seeds = seeds.mean;
    self->seeds_vary =
        seeds.squares * users * users > 0.1 || timeline->rows->standard_error > 1e-12;
}

static double stride_to(const disr_mean_course *self, size_t i, const double range[2])
{
    double stride = 0.5 / (double)self->times;
    for (size_t k = 0; k < 2; k++) { /* a quantity that is not there stays at 0 */
        stride += sqrt(fabs(self->observed[k][i] - self->observed[k][i - 1]) / range[k] /
                       (double)self->times);
    }
    return stride;
}

/* The first, the last, and between them most where the course moves. */
static void choose_tested(disr_mean_course *self)
{
    double range[2] = {1e-12, 1e-12}, length = 0, covered = 0;
    for (size_t entry = 0; entry < self->quantities * self->times; entry++) {
        const size_t k = entry / self->times;
        range[k] = fmax(range[k], self->observed[k][entry % self->times]);
    }
    for (size_t i = 1; i < self->times; i++) {
        length += stride_to(self, i, range);
    }
    self->tested[self->tested_times++] = 0;
    for (size_t i = 1; i < self->times; i++) {
        covered += stride_to(self, i, range);
        const size_t room = DISR_TESTED_TIMES - self->tested_times;
        const bool is_due =
            covered * (DISR_TESTED_TIMES - 1) >= length * (double)self->tested_times;
        if (self->times - i <= room || (is_due && room > 1)) {
            self->tested[self->tested_times++] = i;
        }
    }
}

disr_status disr_mean_course_of(const disr_timeline *timeline, size_t count, double unit,
                                double users, const disr_model *model, disr_mean_course *self,
                                disr_error *error)
{
    choose_quantities(timeline->rows, self);
    count_seeds(timeline, count, unit, users, model, self);
    for (size_t i = 0; i < count; i++) {
        DISR_TRY(prepare(&timeline[i], self, error));
    }
    choose_times(timeline, count, unit, model, self);
    if (self->times < 2) {
        return DISR_BAD_INPUT(error,
                              "the course from %s on has under two times that all its runs cover; "
                              "write each run from the start to its end, and check ⟦--time⟧",
                              DISR_ROW_NAME(timeline->rows));
    }
    average(timeline, count, unit, self);
    choose_tested(self);
    for (size_t i = 0; i < count; i++) {
        find_fall(&timeline[i], unit, self);
    }
    return DISR_OK;
}
