/* A slice is the cases that differ only in one axis and in the lists after it. It consists of lines
 * along that axis, one for each β and each combination of those lists, and also of smaller slices
 * at each of the axis's values. A few lines choose the nodes, and the smaller slices there serve
 * all the other lines too. */
#include "study/slices.h"

#include "base/memory.h"
#include "base/tasks.h"
#include "study/axes.h"
#include "study/cases.h"
#include "study/layers.h"

#include <stdlib.h>

enum {
    LEAST_SERVED = 32, /* lines, for which a new slice is cheaper than a point on each */
    FEW = 4            /* slices per thread; with fewer, the threads share each one */
};

typedef struct {
    const disr_map_table *table;
    const disr_map_axis *axes;
    size_t axis_count; /* 0 for a single case */
    size_t step;       /* between the cases that the table holds */
    size_t base;       /* its first case */
    disr_means means;
    bool *is_wanted; /* by line and position: it was not known beforehand */
    bool *is_done;   /* by line */
} slice;

/* Where a line gets its nodes. */
typedef enum {
    FROM_SLICES,
    FROM_POINTS,
    FROM_KNOWN,
    FROM_KNOWN_IF_ENOUGH
} node_source;

typedef struct {
    const slice *owner;
    size_t number;
    node_source source;
    disr_means means;
    disr_abscissa *places;
    double *values[2];
} line;

/* Tasks, each of which takes the slice that starts at one of the `items`, or the line of that
 * number. */
typedef struct {
    slice pattern;
    const size_t *items;
    node_source source;
} batch;

static disr_status fill_slice(slice *self, disr_error *error);

static size_t count_lines(const slice *self)
{
    return self->axes[0].stride / self->step * self->table->rates;
}

static size_t case_at(const slice *self, size_t number, size_t position)
{
    return self->base + position * self->axes[0].stride + number / self->table->rates * self->step;
}

static size_t point_at(const slice *self, size_t number, size_t position)
{
    return disr_map_point(self->table, case_at(self, number, position),
                          number % self->table->rates);
}

static bool is_known(const slice *self, size_t number, size_t position)
{
    return !isnan(self->table->values[0][point_at(self, number, position)]);
}

/* With at least `least` tasks, each thread takes its own. Else they follow each other. */
static disr_status run_batch(batch work, disr_task task, size_t count, size_t least,
                             disr_error *error)
{
    disr_means *means = &work.pattern.means;
    const size_t threads = count >= least ? disr_smaller(means->threads, count) : 1;
    means->threads = threads > 1 ? 1 : means->threads;
    return disr_tasks_run(&(disr_tasks){task, disr_free_kept_network, &work}, count, (int)threads,
                          &means->progress, error);
}

/* The workspace is the thread's latest network. */
static disr_status take_slice(void *context, void **workspace, size_t index,
                              const disr_progress *progress, disr_error *error)
{
    const batch *work = context;
    slice one = work->pattern;
    one.base = work->items[index];
    one.means.progress = *progress;
    if (one.axis_count == 0 || !disr_option_is_of_network(one.axes->option)) {
        DISR_TRY(disr_keep_network(&one.means.network, workspace, error));
        DISR_TRY(disr_select_network(one.table->study, one.base, *workspace, error));
        one.means.network = *(disr_case_network *)*workspace;
    }
    return one.axis_count > 0
               ? fill_slice(&one, error)
               : disr_map_solve(one.table, one.base, 0, one.table->rates, &one.means, error);
}

/* Fills in the slices like `pattern` that make up `count` runs of `length` cases. Run i starts at
 * the case `first` + positions[i] × length. */
static disr_status fill_runs(slice pattern, size_t first, size_t length, size_t count,
                             const size_t *positions, disr_error *error)
{
    const disr_map_table *table = pattern.table;
    const size_t span =
        pattern.axis_count > 0 ? pattern.axes->count * pattern.axes->stride : pattern.step;
    size_t *bases = disr_allocate(count * (length / span), sizeof *bases), slices = 0;
    DISR_CHECK_MEMORY(bases, error);
    for (size_t i = 0; i < count * length; i += span) {
        const size_t run = positions != NULL ? positions[i / length] : i / length;
        bases[slices] = first + run * length + i % length;
        slices += disr_map_lacks(table, bases[slices], span, pattern.step);
    }
    /* The threads share each of a few slices, whose times may differ much. */
    const size_t least = span > pattern.step ? FEW * pattern.means.threads : 2;
    const disr_status status =
        run_batch((batch){pattern, .items = bases}, take_slice, slices, least, error);
    free(bases);
    return status;
}

/* At these positions on the axis, or at all if they are NULL. */
static disr_status fill_smaller_slices(const slice *self, size_t count, const size_t *positions,
                                       const disr_means *means, disr_error *error)
{
    const slice smaller = {self->table, self->axes + 1, self->axis_count - 1, self->step,
                           .means = *means};
    return fill_runs(smaller, self->base, self->axes->stride, count, positions, error);
}

static void read_values(const line *self, size_t position)
{
    const disr_map_table *table = self->owner->table;
    for (size_t i = 0; i < 2 && table->values[i] != NULL; i++) {
        self->values[i][position] = table->values[i][point_at(self->owner, self->number, position)];
    }
}

static disr_status solve_nodes(void *context, size_t count, const size_t *positions,
                               double tolerance, const disr_progress *progress, disr_error *error)
{
    const line *self = context;
    const slice *owner = self->owner;
    disr_means means = self->means;
    means.point_tolerance = tolerance;
    means.progress = *progress;
    if (self->source == FROM_SLICES) {
        DISR_TRY(fill_smaller_slices(owner, count, positions, &means, error));
    }
    for (size_t i = 0; i < count; i++) {
        if (self->source == FROM_POINTS) {
            means.progress = disr_progress_step(progress, i, count);
            DISR_TRY(disr_map_solve(owner->table, case_at(owner, self->number, positions[i]),
                                    self->number % owner->table->rates, 1, &means, error));
        }
        read_values(self, positions[i]);
    }
    return DISR_OK;
}

/* The threshold cuts a line into pieces. Returns the most points that are on one side of it. */
static size_t place_line(const slice *self, size_t number, disr_abscissa *places)
{
    const disr_map_table *table = self->table;
    const size_t count = self->axes[0].count;
    size_t on_side[2] = {0, 0};
    disr_place_on_axis(table->study, self->axes, case_at(self, number, 0), &self->means.network,
                       places);
    for (size_t i = 0; i < count; i++) {
        const disr_side side =
            table->side != NULL ? table->side[point_at(self, number, i)] : DISR_ABOVE_THRESHOLD;
        if (!self->is_wanted[number * count + i] || side == DISR_NEAR_THRESHOLD) {
            places[i].x = NAN;
        }
        places[i].piece = 2 * places[i].piece + (side == DISR_ABOVE_THRESHOLD);
        on_side[side == DISR_ABOVE_THRESHOLD] += isnan(places[i].x) ? 0U : 1U;
    }
    return disr_larger(on_side[0], on_side[1]);
}

static disr_abscissa place_of(void *context, size_t position)
{
    return ((const line *)context)->places[position];
}

static disr_status interpolate(line *self, disr_error *error)
{
    const slice *owner = self->owner;
    const size_t count = owner->axes[0].count;
    const bool has_sizes = owner->table->quantity == DISR_MAP_SIZES;
    bool lacks_nodes = false;
    place_line(owner, self->number, self->places);
    for (size_t i = 0; i < count; i++) {
        read_values(self, i);
    }
    const disr_interpolation problem = {
        .count = count,
        .values = {self->values[0], has_sizes ? self->values[1] : NULL},
        .are_chances = has_sizes,
        .tolerance = self->means.tolerance,
        .progress = self->means.progress,
        .abscissa = place_of,
        .solve = self->source < FROM_KNOWN ? solve_nodes : NULL,
        .may_ripple = disr_moves_cut(owner->axes->option),
        .context = self,
        .lacks_nodes = &lacks_nodes};
    DISR_TRY(disr_interpolate(&problem, error));
    owner->is_done[self->number] = !(lacks_nodes && self->source == FROM_KNOWN_IF_ENOUGH);
    for (size_t i = 0; i < count && owner->is_done[self->number]; i++) {
        if (!is_known(owner, self->number, i)) {
            disr_map_offer(owner->table, case_at(owner, self->number, i),
                           self->number % owner->table->rates,
                           (double[]){self->values[0][i], self->values[1][i]});
        }
    }
    return DISR_OK;
}

static disr_status take_line(void *context, void **workspace, size_t index,
                             const disr_progress *progress, disr_error *error)
{
    (void)workspace;
    const batch *work = context;
    const size_t count = work->pattern.axes[0].count;
    line one = {&work->pattern,
                work->items[index],
                work->source,
                work->pattern.means,
                disr_allocate(count, sizeof *one.places),
                {disr_allocate(count, 2 * sizeof(double))}};
    disr_status status = one.places && one.values[0] ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        one.values[1] = one.values[0] + count;
        one.means.progress = *progress;
        status = interpolate(&one, error);
    }
    free(one.places);
    free(one.values[0]);
    return status;
}

/* This takes the share of the slice's progress from `start` to `end`. */
static disr_status take_lines(const slice *self, size_t count, const size_t *numbers,
                              node_source source, double start, double end, disr_error *error)
{
    batch work = {*self, numbers, source};
    work.pattern.means.progress = disr_progress_part(&self->means.progress, start, end);
    return run_batch(work, take_line, count, source == FROM_SLICES ? SIZE_MAX : 2, error);
}

static size_t list_lines_left(const slice *self, size_t *numbers)
{
    size_t count = 0;
    for (size_t number = 0; number < count_lines(self); number++) {
        numbers[count] = number;
        count += !self->is_done[number];
    }
    return count;
}

/* Keeps the longest of the lines in the list, and returns how many they are. */
static size_t keep_longest(const slice *self, size_t count, size_t *numbers, disr_abscissa *places)
{
    size_t kept = 0;
    for (size_t i = 0, longest = 0; i < count; i++) {
        const size_t length = place_line(self, numbers[i], places);
        kept = length > longest ? 0 : kept;
        longest = disr_larger(longest, length);
        numbers[kept] = numbers[i];
        kept += length == longest;
    }
    return kept;
}

/* The values in the smaller slices' lists that are interpolated, multiplied. */
static size_t count_across(const slice *self)
{
    const size_t rates = self->table->rates;
    return (self->axis_count > 1 ? self->axes[1].count : 1) *
           (rates >= DISR_LEAST_INTERPOLATED ? rates : 1);
}

/* The middle one of the longest lines leads. While many others lack nodes, one of them is next. */
static disr_status share_nodes(const slice *self, size_t *numbers, disr_error *error)
{
    disr_abscissa *places = disr_allocate(self->axes[0].count, sizeof *places);
    DISR_CHECK_MEMORY(places, error);
    disr_status status = DISR_OK;
    /* A point of its own costs a line a whole network, which a slice makes once for all. */
    const size_t served =
        disr_option_is_of_network(self->axes->option) && count_across(self) == 1 ? 1 : LEAST_SERVED;
    double start = 0, end = 0.6;
    for (size_t least = 1; status == DISR_OK; least = served, start = end) {
        const size_t count = keep_longest(self, list_lines_left(self, numbers), numbers, places);
        if (count < least) {
            break;
        }
        status = take_lines(self, 1, numbers + count / 2, FROM_SLICES, start, end, error);
        if (status == DISR_OK) {
            status = take_lines(self, list_lines_left(self, numbers), numbers, FROM_KNOWN_IF_ENOUGH,
                                end, end, error);
        }
    }
    free(places);
    return status;
}

/* `numbers` has room for every line. */
static disr_status fill_in_stages(const slice *self, size_t *numbers, disr_error *error)
{
    const size_t count = self->axes[0].count, lines = count_lines(self);
    for (size_t i = 0; i < lines * count; i++) {
        self->is_wanted[i] = !is_known(self, i / count, i % count);
    }
    DISR_TRY(share_nodes(self, numbers, error));
    /* Those that the threshold cuts need a few nodes of their own. If they are many, it is cheaper
     * to interpolate across them. */
    const size_t left = list_lines_left(self, numbers);
    const bool are_few = left * count_across(self) <= count * lines;
    DISR_TRY(take_lines(self, left, numbers, are_few ? FROM_POINTS : FROM_KNOWN, 0.6, 0.9, error));
    disr_means means = self->means;
    means.progress = disr_progress_part(&self->means.progress, 0.9, 1);
    return fill_smaller_slices(self, count, NULL, &means, error);
}

static disr_status fill_slice(slice *self, disr_error *error)
{
    const size_t lines = count_lines(self), count = self->axes[0].count;
    size_t *numbers = disr_allocate(lines, sizeof *numbers);
    self->is_done = disr_allocate(lines + lines * count, sizeof(bool));
    disr_status status = numbers && self->is_done ? DISR_OK : DISR_NO_MEMORY(error);
    if (status == DISR_OK) {
        self->is_wanted = self->is_done + lines;
        status = fill_in_stages(self, numbers, error);
    }
    free(self->is_done);
    free(numbers);
    return status;
}

disr_status disr_map_fill(const disr_map_table *table, const disr_means *means, disr_error *error)
{
    disr_map_axis axes[DISR_MAX_AXES];
    slice whole = {table, axes, disr_choose_axes(table->study, axes), 1, .means = *means};
    if (table->quantity == DISR_MAP_UNBLOCKED) {
        whole.step = (size_t)disr_count_cases(table->study, OPTION_RHO);
        while (whole.axis_count > 0 && axes[whole.axis_count - 1].option >= OPTION_RHO) {
            whole.axis_count--;
        }
    }
    return fill_runs(whole, table->first, table->count, 1, NULL, error);
}
