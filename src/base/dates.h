/* Calendar dates as numbers of days since 1970. */
#ifndef DISR_BASE_DATES_H
#define DISR_BASE_DATES_H

#include <stdbool.h>

enum {
    DISR_DATE_SIZE = 32
};

/* How to read a date of three numbers, such as 10/02/25, that does not start with a whole year. */
typedef enum {
    DISR_DAY_FIRST,
    DISR_MONTH_FIRST,
    DISR_YEAR_FIRST,
    DISR_DATE_ORDERS
} disr_date_order;

/* Takes 2025-02-10, 20250210, 10.2.2025, 10 Feb 2025 and Feb 10, 2025, with any time of day, whose
 * offset from UTC is taken off. 2025-W07, 2025-02, Feb 2025 and 2025-Q1 give their first day. NaN
 * if it is no date. */
double disr_parse_date(const char *text, disr_date_order order);

/* Whether it is one in any order; and for the second, with nothing after it. */
bool disr_is_date(const char *text);
bool disr_is_only_date(const char *text);

bool disr_starts_month(double days);

/* As 2025-02-10, with as much of the time of day as is not 0. Returns `text`. */
const char *disr_format_date(double days, char text[DISR_DATE_SIZE]);

#endif
