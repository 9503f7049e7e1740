#include "base/dates.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const double SECONDS_PER_DAY = 86400;

/* From 1, or 0 if the text starts with no month's English name. */
static long month_named(const char *text)
{
    static const char NAMES[] = "janfebmaraprmayjunjulaugsepoctnovdec";
    for (long month = 0; month < 12; month++) {
        long same = 0;
        while (same < 3 && (text[same] | 0x20) == NAMES[3 * month + same]) {
            same++;
        }
        if (same == 3) {
            return month + 1;
        }
    }
    return 0;
}

static long leap_years_before(long year)
{
    return (year - 1) / 4 - (year - 1) / 100 + (year - 1) / 400;
}

static double days_of(long year, long month, long day)
{
    static const long BEFORE[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    year += year < 100 ? 2000 : 0;
    if (year < 1800 || year > 2999 || month < 1 || month > 12) {
        return NAN;
    }
    const long leap_day = leap_years_before(year + 1) - leap_years_before(year);
    if (day < 1 || day > BEFORE[month] - BEFORE[month - 1] + (month == 2 ? leap_day : 0)) {
        return NAN;
    }
    return (double)(365 * (year - 1970) + leap_years_before(year) - leap_years_before(1970) +
                    BEFORE[month - 1] + (month > 2 ? leap_day : 0) + day - 1);
}

/* In days, from a text such as "T14:30:00Z" or " 2:30 PM". */
static double time_of_day(const char *text)
{
    const bool is_late = strstr(text, "PM") != NULL || strstr(text, "pm") != NULL;
    const bool is_early = strstr(text, "AM") != NULL || strstr(text, "am") != NULL;
    double seconds = 0;
    text += strspn(text, "T, ");
    for (long unit = 3600; unit >= 1 && *text >= '0' && *text <= '9'; unit /= 60) {
        char *end;
        const long number = strtol(text, &end, 10);
        const bool is_of_twelve = unit == 3600 && (is_late || is_early);
        seconds += (double)unit * (double)(is_of_twelve ? number % 12 + 12L * is_late : number);
        text = end + (*end == ':');
    }
    return seconds <= SECONDS_PER_DAY ? seconds / SECONDS_PER_DAY : (double)NAN;
}

double disr_parse_date(const char *text, bool month_first)
{
    if (strlen(text) == 8 && strspn(text, "0123456789") == 8) {
        const long digits = strtol(text, NULL, 10);
        return days_of(digits / 10000, digits / 100 % 100, digits % 100);
    }
    if (text[strspn(text, "0123456789.+-eE")] == '\0' && strpbrk(text, "eE") != NULL) {
        return NAN; /* 1.1e+01 is a number */
    }
    long field[3] = {0};
    int count = 0;
    bool has_point = false;
    while (count < 3 && *text != '\0') {
        const size_t digits = strspn(text, "0123456789"), word = strcspn(text, "0123456789 ,./-");
        if (digits > 0) {
            field[count++] = strtol(text, NULL, 10);
        } else if (month_named(text) > 0) {
            month_first = count == 0;
            field[count++] = month_named(text);
        } else if (count > 0 && word > 0 && word != 2) {
            return NAN; /* only a weekday may come first, and only "th" or the like in between */
        }
        has_point |= *text == '.' && count == 1 && text[1] != ' ';
        text += digits + word > 0 ? digits + word : 1;
    }
    if (count < 3) {
        return NAN;
    }
    const double days = field[0] > 31               ? days_of(field[0], field[1], field[2])
                        : month_first && !has_point ? days_of(field[2], field[0], field[1])
                                                    : days_of(field[2], field[1], field[0]);
    return days + time_of_day(text);
}

const char *disr_format_date(double days, char text[DISR_DATE_SIZE])
{
    const time_t seconds = (time_t)round(fmax(-1e6, fmin(1e6, days)) * SECONDS_PER_DAY);
    struct tm parts = {0};
    (void)gmtime_r(&seconds, &parts); /* the range above leaves it no way to fail */
    const size_t length = disr_format(text, DISR_DATE_SIZE, "%d-%02d-%02d", parts.tm_year + 1900,
                                      parts.tm_mon + 1, parts.tm_mday);
    if (parts.tm_hour + parts.tm_min > 0) {
        disr_format(text + length, DISR_DATE_SIZE - length, " %02d:%02d", parts.tm_hour,
                    parts.tm_min);
    }
    return text;
}
