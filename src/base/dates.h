/* Calendar dates as numbers of days since 1970. */
#ifndef DISR_BASE_DATES_H
#define DISR_BASE_DATES_H

#include <stdbool.h>

enum {
    DISR_DATE_SIZE = 32
};

/* Takes 2025-02-10, 20250210, 10.2.2025, 10 Feb 2025 and Feb 10, 2025, with any time of day after
 * it; a time zone is ignored. `month_first` decides only what 02/10/2025 is. NaN if it is no date.
 */
double disr_parse_date(const char *text, bool month_first);

/* As 2025-02-10, with the time of day unless that is midnight. Returns `text`. */
const char *disr_format_date(double days, char text[DISR_DATE_SIZE]);

#endif
