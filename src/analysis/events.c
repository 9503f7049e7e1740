#include "analysis/events.h"

#include "analysis/timeline.h"
#include "network/observations.h"
#include "read/numbers.h"

#include <stdlib.h>
#include <string.h>

static const double MOST_BINS = 1e5;

/* Plain numbers from here on can only be Unix times: in seconds, and in milliseconds. */
static const double UNIX_SECONDS = 1e8;
static const double UNIX_MILLISECONDS = 1e11;

/* A time on the edge of a bin may have been rounded down by this share of itself. */
static const double ROUNDING = 1e-15;

/* The last bin was cut short if it has this many events, in under this share of its width, and that
 * has at most this chance. */
static const double TELLING_EVENTS = 5;
static const double NEARLY_WHOLE = 0.9;
static const double SLIM_CHANCE = 0.01;

/* From this many rows to a bin, one more or less does not matter. */
static const double MANY_ROWS = 20;

/* In days if it has a unit. */
static disr_status parse_width(const char *text, double *width, bool *has_unit, disr_error *error)
{
    static const char UNITS[] = "smhdw";
    static const double DAYS[] = {1.0 / 86400, 1.0 / 1440, 1.0 / 24, 1, 7};
    const size_t length = strlen(text);
    const char *unit = length > 0 ? strchr(UNITS, text[length - 1]) : NULL;
    *has_unit = unit != NULL;
    const char *number = DISR_PART(text, disr_trimmed_length(text, length - *has_unit));
    if (!disr_read_number(number, width) || !(*width > 0) || isinf(*width)) {
        return DISR_BAD_INPUT(error,
                              "⟦--bin⟧: cannot use \"%s\"; give a number above 0, with s, m, h, d "
                              "or w after it for dates, as in 1h",
                              DISR_EXCERPT(text));
    }
    *width *= *has_unit ? DAYS[unit - UNITS] : 1;
    return DISR_OK;
}

static disr_status take_for_unix_times(const disr_text *text, disr_observations *events,
                                       disr_error *error)
{
    const double first = events->items->t;
    if (first < UNIX_SECONDS) {
        return DISR_BAD_FILE(error, text,
                             "has plain numbers for times, whose unit is unknown; give ⟦--bin⟧ as "
                             "a plain number too");
    }
    for (size_t i = 0; i < events->count; i++) {
        events->items[i].t /= first < UNIX_MILLISECONDS ? 86400 : 86400e3;
        events->items[i].is_date = 1;
    }
    DISR_NOTE(text, ": the times were read as %sseconds since 1970",
              first < UNIX_MILLISECONDS ? "" : "milli");
    return DISR_OK;
}

static int by_time(const void *left, const void *right)
{
    return disr_order_times(left, right);
}

static bool is_multiple(double span, double step)
{
    return fabs(span / step - round(span / step)) < 1e-3;
}

/* The least gap, if all are multiples of it; else 0. Events with only a date, and other dates
 * without a pattern, stand for a whole day each. */
static double find_spacing(const disr_observation *events, size_t count)
{
    double least = INFINITY;
    size_t gaps = 0;
    bool are_days = events->is_date > 0 && events->t == floor(events->t), are_single = true;
    for (size_t i = 1; i < count; i++) {
        const double gap = events[i].t - events[i - 1].t;
        least = gap > 0 ? fmin(least, gap) : least;
        gaps += gap > 0;
        are_days &= gap == floor(gap);
        are_single &= events[i].newly_reached == 1;
    }
    bool is_regular = gaps > 2 && !(are_days && are_single);
    for (size_t i = 1; i < count && is_regular; i++) {
        is_regular = is_multiple(events[i].t - events[i - 1].t, least);
    }
    return is_regular ? least : are_days;
}

/* An export of a running cascade ends anywhere, and part of a bin would look like a decline. */
static void drop_partial_bin(const disr_text *text, double end, double width,
                             disr_observations *bins)
{
    const disr_observation *last = &bins->items[bins->count - 1];
    const double share = (end - last->t) / width;
    if (share < NEARLY_WHOLE && last->newly_reached >= TELLING_EVENTS &&
        pow(share, last->newly_reached) < SLIM_CHANCE) {
        DISR_WARN(text,
                  ": the rows end %.0f%% of the way through the last bin, from %s, so its %g users "
                  "were left out",
                  100 * share, DISR_ROW_NAME(last), last->newly_reached);
        bins->count--;
    }
}

/* The bins start at a multiple of their width, or at midnight if they are longer than a day. */
static disr_status count_run(const disr_text *text, const disr_observation *events, size_t count,
                             double width, disr_observations *bins, disr_error *error)
{
    const double spacing = find_spacing(events, count);
    if (width < MANY_ROWS * spacing && (width < spacing / 2 || !is_multiple(width, spacing))) {
        return DISR_BAD_INPUT(error,
                              "the rows are %g%s apart, so the bins would hold unequal numbers of "
                              "them; give ⟦--bin⟧ a multiple of that",
                              spacing, events->is_date > 0 ? " days" : "");
    }
    const double grid = events->is_date > 0 ? fmin(1, width) : width;
    const double origin = grid * floor((events->t + ROUNDING * fabs(events->t)) / grid);
    const size_t first = bins->count;
    for (const disr_observation *event = events; event < events + count; event++) {
        const double index = floor((event->t + 2 * ROUNDING * fabs(event->t) - origin) / width);
        if (!((double)first + index < MOST_BINS)) {
            return DISR_BAD_INPUT(error,
                                  "from %s to %s there would be over %g bins; check those times, "
                                  "or widen ⟦--bin⟧",
                                  DISR_ROW_NAME(events), DISR_ROW_NAME(event), MOST_BINS);
        }
        while (bins->count == first || (double)(bins->count - first) <= index) {
            disr_observation bin = *event;
            for (size_t which = 0; which < DISR_ROW_COUNTS; which++) {
                *disr_count_in(&bin, which) = NAN;
            }
            bin.t = origin + width * (double)(bins->count - first);
            bin.newly_reached = 0;
            bin.line = NAN;
            DISR_TRY(disr_observations_add(bins, &bin, error));
        }
        bins->items[bins->count - 1].newly_reached += event->newly_reached;
    }
    if (bins->count > first + 1) {
        drop_partial_bin(text, events[count - 1].t + spacing, width, bins);
    }
    return DISR_OK;
}

static disr_status count_runs(const disr_text *text, disr_observations *events, double width,
                              disr_observations *bins, disr_error *error)
{
    disr_observation *rows = events->items;
    qsort(rows, events->count, sizeof *rows, by_time);
    for (size_t first = 0, end = 0; first < events->count; first = end) {
        for (; end < events->count && disr_order_runs(&rows[first], &rows[end]) == 0; end++) {
            if (!(rows[end].newly_reached >= 0) || !isfinite(rows[end].t)) {
                return DISR_BAD_INPUT(error,
                                      "%s has no count of new users, and ⟦--bin⟧ adds up only "
                                      "those or events; give one, or leave the option out",
                                      DISR_ROW_NAME(&rows[end]));
            }
        }
        DISR_TRY(count_run(text, rows + first, end - first, width, bins, error));
    }
    return DISR_OK;
}

disr_status disr_count_events(const disr_text *text, const char *width,
                              disr_observations *observations, disr_error *error)
{
    double days = 0;
    bool has_unit = false;
    DISR_TRY(parse_width(width, &days, &has_unit, error));
    if (has_unit && !(observations->items->is_date > 0)) {
        DISR_TRY(take_for_unix_times(text, observations, error));
    }
    disr_observations bins = {0};
    const disr_status status = count_runs(text, observations, days, &bins, error);
    if (status != DISR_OK) {
        free(bins.items);
        disr_error_prefix(error, "%s", text->name);
        return status;
    }
    DISR_NOTE(text, ": added up the rows in %zu bin%s of %s, from %s", bins.count,
              disr_plural(bins.count), width, DISR_ROW_NAME(bins.items));
    free(observations->items);
    *observations = bins;
    return DISR_OK;
}
