#include "read/time_column.h"

#include "base/memory.h"
#include "base/sort.h"
#include "read/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In days. Nobody counts a rumor by the year, so a reading with wider gaps is no rival. */
static const double LONGEST_PLAUSIBLE_GAP = 300;

/* The times in one order of day, month and year. */
typedef struct {
    double *times;
    size_t count;
    size_t capacity;
    size_t distinct;
    bool is_even;
    bool is_monthly;
    bool has_clock;
} reading;

static bool is_year_and_number(const char *text)
{
    const size_t digits = strspn(text, "0123456789"), length = strlen(text);
    return digits == 4 ? (length == 6 || length == 7) && strchr("-_/", text[4]) != NULL
                       : digits == 6 && length == 6;
}

static const char *text_of(const disr_time_column *self, const disr_cells *row,
                           char text[DISR_WORD_SIZE])
{
    *text = '\0';
    for (size_t i = 0; i < 3; i++) {
        disr_append(text, DISR_WORD_SIZE, self->joint, disr_cell(row, self->part[i]));
    }
    disr_append(text, DISR_WORD_SIZE, "", self->ending);
    if (self->after_year != NULL && is_year_and_number(text)) {
        const char *number = DISR_EXCERPT(text + 4 + !disr_is_digit(text[4]));
        disr_format(text + 4, DISR_WORD_SIZE - 4, "%s%s", self->after_year, number);
    }
    return text;
}

#define TEXT_OF(self, row) text_of(self, row, (char[DISR_WORD_SIZE]){0})

static size_t column_named(const disr_table *table, const char *names)
{
    for (size_t column = 0; column < table->width; column++) {
        if (disr_name_rank(disr_table_name(table, column), names) > 0) {
            return column;
        }
    }
    return DISR_NO_COLUMN;
}

disr_time_column disr_time_column_at(const disr_table *table, size_t column, bool is_whole)
{
    const size_t none = DISR_NO_COLUMN, year = column_named(table, "year isoyear yr");
    const size_t month = column_named(table, "month"), day = column_named(table, "day");
    const size_t week = column_named(table, "week isoweek weeknumber weekofyear");
    const size_t clock = column_named(table, "time hour");
    const disr_cells *first = &table->sample[table->first];
    const bool is_date = disr_is_date(disr_cell(first, column));
    const bool has_minutes = strchr(disr_cell(first, clock), ':') != NULL;
    const bool is_hour = disr_name_rank(disr_table_name(table, clock), "hour") > 0;
    const bool lacks_clock = is_date && strchr(disr_cell(first, column), ':') == NULL;
    const struct {
        bool applies;
        disr_time_column form;
    } joined[] = {
        {lacks_clock && clock != column && (has_minutes || is_hour),
         {.part = {column, clock, none}, .joint = " ", .ending = has_minutes ? "" : ":00"}},
        {!is_date && day != none && month != none && year != none,
         {.part = {year, month, day}, .joint = "-", .ending = ""}},
        {!is_date && day == none && week != none && year != none,
         {.part = {year, week, none}, .joint = "-W", .ending = ""}},
        {!is_date && day == none && month != none && year != none,
         {.part = {year, month, none}, .joint = "-", .ending = ""}},
    };
    disr_time_column made = {.part = {column, none, none}, .joint = "", .ending = ""};
    for (size_t i = sizeof joined / sizeof *joined; i-- > 0 && !is_whole;) {
        if (joined[i].applies && disr_time_column_uses(&joined[i].form, column) &&
            disr_is_date(TEXT_OF(&joined[i].form, first))) {
            made = joined[i].form;
        }
    }
    char name[DISR_WORD_SIZE];
    disr_plain_name(disr_table_name(table, column), name);
    if (is_year_and_number(TEXT_OF(&made, first))) {
        made.after_year = strstr(name, "week") ? "-W" : strstr(name, "month") ? "-" : NULL;
    }
    made.are_dates = disr_is_date(TEXT_OF(&made, first));
    return made;
}

bool disr_time_column_uses(const disr_time_column *self, size_t column)
{
    return column == self->part[0] || column == self->part[1] || column == self->part[2];
}

static double parse(const disr_time_column *self, const char *text, disr_date_order order)
{
    double number = NAN;
    return self->are_dates                   ? disr_parse_date(text, order)
           : disr_read_number(text, &number) ? number
                                             : (double)NAN;
}

static bool says_total(const disr_cells *row)
{
    bool found = false;
    for (size_t column = 0; column < row->count; column++) {
        found |= disr_name_rank(disr_cell(row, column),
                                "total totals grandtotal sum all overall gesamt summe") > 0;
    }
    return found;
}

/* *totals is the line of the last row, if that has no time and is called a total. */
static disr_status collect(const disr_time_column *self, disr_table *table, reading *readings,
                           size_t *totals, disr_error *error)
{
    disr_status status = DISR_OK;
    while (disr_table_more(table, &status, error)) {
        const char *text = TEXT_OF(self, &table->row);
        bool has_time = false;
        for (disr_date_order order = 0; order < (self->are_dates ? DISR_DATE_ORDERS : 1); order++) {
            reading *one = &readings[order];
            DISR_TRY(DISR_RESERVE(one->times, one->capacity, one->count + 1, error));
            one->times[one->count] = parse(self, text, order);
            if (isfinite(one->times[one->count])) {
                has_time = true;
                one->count++;
            }
        }
        *totals = !has_time && says_total(&table->row) ? table->row.line : 0;
    }
    return status;
}

static void describe(reading *self)
{
    self->distinct = self->count > 0 ? disr_sort_distinct(self->count, self->times) : 0;
    self->is_monthly = true;
    double least = INFINITY, most = 0;
    for (size_t i = 0; i < self->distinct; i++) {
        self->has_clock |= self->times[i] != floor(self->times[i]);
        self->is_monthly = self->is_monthly && disr_starts_month(self->times[i]);
        least = i > 0 ? fmin(least, self->times[i] - self->times[i - 1]) : least;
        most = i > 0 ? fmax(most, self->times[i] - self->times[i - 1]) : most;
    }
    self->is_even = most < DISR_WIDE_GAP * least;
    self->is_monthly &= !self->has_clock;
}

static double span(const reading *self)
{
    return self->distinct > 0 ? self->times[self->distinct - 1] - self->times[0] : 0;
}

/* More dates, then even gaps, then the firsts of months, and then a shorter span. */
static bool is_better(const reading *one, const reading *other)
{
    return one->count != other->count             ? one->count > other->count
           : one->is_even != other->is_even       ? one->is_even
           : one->is_monthly != other->is_monthly ? one->is_monthly
                                                  : span(one) < span(other);
}

#define FIRST_AND_LAST(one)                                                                        \
    disr_format_date((one)->times[0], (char[DISR_DATE_SIZE]){0}),                                  \
        disr_format_date((one)->times[(one)->distinct - 1], (char[DISR_DATE_SIZE]){0})

static void report_dates(const disr_text *text, const reading *readings, const reading *chosen)
{
    for (const reading *rival = readings; rival < readings + DISR_DATE_ORDERS; rival++) {
        if (rival->count == chosen->count && rival->is_even == chosen->is_even &&
            span(rival) != span(chosen) &&
            span(rival) < LONGEST_PLAUSIBLE_GAP * (double)(rival->distinct - 1)) {
            DISR_WARN(text,
                      ": the dates were read as from %s to %s, but could as well run from %s to "
                      "%s; write them in that form to leave no doubt",
                      FIRST_AND_LAST(chosen), FIRST_AND_LAST(rival));
            return;
        }
    }
    DISR_NOTE(text, ": the dates run from %s to %s", FIRST_AND_LAST(chosen));
}

disr_status disr_time_column_survey(disr_time_column *self, disr_table *table, disr_error *error)
{
    reading readings[DISR_DATE_ORDERS] = {0};
    size_t totals = 0;
    const disr_status status = collect(self, table, readings, &totals, error);
    table->cursor = table->start;
    table->hidden_rows = 0;
    table->totals_line = totals;
    for (disr_date_order order = 0; order < DISR_DATE_ORDERS; order++) {
        describe(&readings[order]);
        self->order = is_better(&readings[order], &readings[self->order]) ? order : self->order;
    }
    const reading *chosen = &readings[self->order];
    self->has_clock = self->are_dates && chosen->has_clock;
    self->are_scattered = chosen->distinct < chosen->count ||
                          (!chosen->is_even && (self->has_clock || !self->are_dates));
    if (status == DISR_OK && self->are_dates && chosen->count > 0) {
        report_dates(table->text, readings, chosen);
    }
    if (status == DISR_OK && totals > 0) {
        DISR_NOTE(table->text, ", line %zu: skipped the row of totals", totals);
    }
    for (disr_date_order order = 0; order < DISR_DATE_ORDERS; order++) {
        free(readings[order].times);
    }
    return status;
}

disr_status disr_time_column_read(const disr_time_column *self, disr_table *table, double *t,
                                  disr_error *error)
{
    *t = NAN;
    const char *cell = disr_cell(&table->row, self->part[0]);
    if (disr_is_missing(cell)) {
        return self->part[0] != DISR_NO_COLUMN && table->text->options.is_course
                   ? DISR_BAD_ROW(error, &table->row,
                                  "the time is missing; fill it in, or remove a row of totals")
                   : DISR_OK;
    }
    if (!self->are_dates) {
        return disr_is_number(cell)
                   ? disr_table_number(table, self->part[0], t, error)
                   : DISR_BAD_ROW(error, &table->row,
                                  "the time \"%s\" is not a number, nor a date such as 2025-02-10, "
                                  "2025-W07 or 2025-02; correct it, or choose other columns with "
                                  "⟦--columns⟧",
                                  DISR_EXCERPT(cell));
    }
    const char *text = TEXT_OF(self, &table->row);
    *t = disr_parse_date(text, self->order);
    return isnan(*t) ? DISR_BAD_ROW(error, &table->row,
                                    "\"%s\" is no date like the others; correct it, or write all "
                                    "in the form 2025-02-10",
                                    DISR_EXCERPT(text))
                     : DISR_OK;
}
