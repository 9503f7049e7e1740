/* The times of a table: the columns that hold them, and what all rows show of how to read them. */
#ifndef DISR_READ_TIME_COLUMN_H
#define DISR_READ_TIME_COLUMN_H

#include "base/dates.h"
#include "read/table.h"

/* A gap this many times the least one has lost a row. Months and summer time stay below it. */
#define DISR_WIDE_GAP 1.5

typedef struct {
    size_t part[3]; /* columns, such as year and week; DISR_NO_COLUMN after the last */
    const char *joint;
    const char *ending;
    const char *after_year; /* unless NULL, what 202443 or 2024-43 lacks to be a week or month */
    bool are_dates;
    disr_date_order order;
    bool has_clock;     /* some date has a time of day */
    bool are_scattered; /* they repeat, or are uneven other than by missing days, as events are */
} disr_time_column;

/* `column` holds the times, or unless `is_whole` may be one part of them, such as the week. */
disr_time_column disr_time_column_at(const disr_table *table, size_t column, bool is_whole);

bool disr_time_column_uses(const disr_time_column *self, size_t column);

/* Reads all rows once, and tells the user how. A last row of totals is taken off the table. */
disr_status disr_time_column_survey(disr_time_column *self, disr_table *table, disr_error *error);

/* That of the current row, in days if they are dates; NaN if it is missing. */
disr_status disr_time_column_read(const disr_time_column *self, disr_table *table, double *t,
                                  disr_error *error);

#endif
