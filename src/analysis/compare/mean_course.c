#include "analysis/compare/mean_course.h"

#include "analysis/compare/reference.h"
#include "analysis/mean_of_runs.h"
#include "base/error.h"
#include "network/score.h"

enum {
    EVENT_TIMES = 50, /* at which runs are sampled that each have their own times */
    MOST_DECIMALS = 7
};

/* A run whose last row gained no more than this share of the users has ended. */
static const double AT_REST = 1e-3;

/* Rounding may lower the sum of two states by this share. */
static const double ROUNDED_SHARE = 0.01;

/* The first that the rows have, and one more that it does not determine. */
static void choose_quantities(const disr_observation *row, disr_mean_course *self)
{
    for (disr_quantity quantity = DISR_QUANTITY_REACHED;
         quantity <= DISR_QUANTITY_IGNORANT && self->quantities == 0; quantity++) {
        if (!isnan(disr_value_of(row, quantity))) {
            self->quantity[self->quantities++] = quantity;
        }
    }
    if (!isnan(row->spreader) || !isnan(row->stifler)) {
        self->quantity[self->quantities++] =
            isnan(row->spreader) ? DISR_QUANTITY_STIFLER : DISR_QUANTITY_SPREADER;
    }
}

/* Only then does its last row hold for later times. */
static bool has_ended(const disr_timeline *timeline, disr_quantity quantity, double unit)
{
    const disr_observation *last = disr_last_row(timeline);
    const double change =
        timeline->count > 1
            ? fabs(disr_value_of(last, quantity) - disr_value_of(last - 1, quantity))
            : 0;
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
    const disr_timeline *longest = disr_longest(timeline, count);
    double start = -INFINITY, end = disr_last_row(longest)->t;
    for (const disr_timeline *one = timeline; one < timeline + count; one++) {
        start = fmax(start, one->rows->t);
        end = has_ended(one, self->quantity[0], unit) ? end : fmin(end, disr_last_row(one)->t);
    }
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
        while (busy > first && disr_value_of(&longest->rows[busy - 1], self->quantity[0]) ==
                                   disr_value_of(&longest->rows[last], self->quantity[0])) {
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

static void average(const disr_timeline *timeline, size_t count, double unit,
                    disr_mean_course *self)
{
    double resolution = 1;
    for (size_t entry = 0; entry < self->quantities * self->times; entry++) {
        const size_t k = entry / self->times, i = entry % self->times;
        const disr_tally tally = disr_mean_at(timeline, count, self->quantity[k], self->t[i]);
        for (const disr_timeline *one = timeline; one < timeline + count; one++) {
            const double value =
                disr_value_of(disr_timeline_at(one, self->t[i]), self->quantity[k]);
            refine_resolution(value, &resolution);
        }
        const bool is_told = count == 1 && k == 0 && self->quantity[0] != DISR_QUANTITY_GAINED;
        self->observed[k][i] = tally.mean / unit;
        self->runs = tally.count;
        self->standard_error[k][i] =
            is_told ? disr_timeline_at(timeline, self->t[i])->standard_error / unit
            : count >= DISR_RUNS_FOR_SPREAD && tally.count == (double)count
                ? disr_tally_standard_error(&tally) / unit
                : (double)NAN;
    }
    self->resolution = resolution / unit;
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
        DISR_TRY(disr_accumulate(&timeline[i], error));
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
        disr_find_fall(&timeline[i], ROUNDED_SHARE, 2 * self->resolution * unit, self->fall,
                       sizeof self->fall);
    }
    return DISR_OK;
}
