#include "base/dates.h"

#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const double SECONDS_PER_DAY = 86400;
static const long LARGEST_OFFSET = 14; /* from UTC, in hours */

#define DIGITS "0123456789"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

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
    year += year < 69 ? 2000 : year < 100 ? 1900 : 0; /* as in POSIX */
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

/* Moves past the digits at the start. */
static long take_number(const char **text)
{
    char *end;
    const long number = strtol(*text, &end, 10);
    *text = end;
    return number;
}

static bool starts_with_digit(const char *text)
{
    return *text >= '0' && *text <= '9';
}

/* In seconds, from "Z", " +0100", "-05:00" or " GMT+1". A zone's name alone counts as 0. */
static double take_offset(const char **text)
{
    *text += strspn(*text, " apm" CAPITALS);
    const char sign = **text;
    if ((sign != '+' && sign != '-') || !starts_with_digit(*text + 1)) {
        return 0;
    }
    const bool has_minutes = strspn(++*text, DIGITS) > 2;
    const long number = take_number(text), hours = has_minutes ? number / 100 : number;
    long minutes = has_minutes ? number % 100 : 0;
    if (**text == ':' && starts_with_digit(*text + 1)) {
        ++*text;
        minutes = take_number(text);
    }
    return hours <= LARGEST_OFFSET && minutes < 60
               ? (sign == '+' ? 60 : -60) * (double)(60 * hours + minutes)
               : (double)NAN;
}

/* In days, from a text such as "T14:30:00.25Z" or " 2:30 PM". */
static double take_time_of_day(const char **text)
{
    const bool is_late = strstr(*text, "PM") != NULL || strstr(*text, "pm") != NULL;
    const bool is_early = strstr(*text, "AM") != NULL || strstr(*text, "am") != NULL;
    *text += strspn(*text, "T_, ");
    if (!starts_with_digit(*text)) {
        return 0;
    }
    double seconds = 0, unit = 3600;
    for (int part = 0; part < 3 && starts_with_digit(*text); part++) {
        const long number = take_number(text);
        const bool is_of_twelve = part == 0 && (is_late || is_early);
        unit /= part > 0 ? 60 : 1;
        seconds += unit * (double)(is_of_twelve ? number % 12 + 12L * is_late : number);
        *text += **text == ':' || (part < 2 && **text == '.'); /* as in 14.30 */
    }
    if (**text == '.' || **text == ',') {
        for (++*text; starts_with_digit(*text); ++*text) {
            unit /= 10;
            seconds += unit * (**text - '0');
        }
    }
    const double offset = take_offset(text);
    return seconds <= SECONDS_PER_DAY ? (seconds - offset) / SECONDS_PER_DAY : (double)NAN;
}

/* The start of 2022-W40, 2022-W40-3, 2022Q4 or 2022M10. An ISO week belongs to the year of its
 * Thursday. */
static double parse_period(const char *text)
{
    const long year = take_number(&text);
    text += strspn(text, "- ");
    const int kind = *text | 0x20;
    if (*text == '\0' || !starts_with_digit(++text)) {
        return NAN;
    }
    const long number = take_number(&text);
    if (kind != 'w' && *text == '\0' && number <= 12) {
        return days_of(year, kind == 'q' ? 3 * number - 2 : kind == 'm' ? number : 0, 1);
    }
    const bool has_day = text[0] == '-' && text[1] >= '1' && text[1] <= '7';
    if (kind != 'w' || text[has_day ? 2 : 0] != '\0' || number < 1 || number > 53) {
        return NAN;
    }
    const double fourth = days_of(year, 1, 4);
    const double monday = 7 * floor((fourth + 3) / 7) - 3; /* 1970 began on a Thursday */
    const double start = monday + (double)(7 * (number - 1));
    return start + 3 <= days_of(year, 12, 31) ? start + (has_day ? text[1] - '1' : 0) : (double)NAN;
}

typedef struct {
    long number[3];
    int count;
    int named;   /* which of them is a month's name, or -1 */
    double time; /* of day */
    const char *rest;
} fields;

/* Twitter and `date` put the time of day before the year. */
static fields split(const char *text)
{
    fields found = {.named = -1};
    bool has_time = false;
    while (found.count < 3 && *text != '\0') {
        const size_t digits = strspn(text, DIGITS), word = strcspn(text, DIGITS " ,./-");
        if (digits > 0 && text[digits] == ':' && !has_time) {
            has_time = true;
            found.time = take_time_of_day(&text);
            continue;
        }
        if (digits > 0) {
            found.number[found.count++] = strtol(text, NULL, 10);
        } else if (month_named(text) > 0) {
            found.named = found.count;
            found.number[found.count++] = month_named(text);
        } else if (found.count > 0 && word > 0 && word != 2) {
            /* Only a weekday may come first, and only "th" or the like in between. */
            return (fields){.rest = text};
        }
        text += digits + word > 0 ? digits + word : 1;
    }
    found.time = has_time ? found.time : take_time_of_day(&text);
    found.rest = text;
    return found;
}

double disr_parse_date(const char *text, disr_date_order order)
{
    const size_t digits = strspn(text, DIGITS);
    if (digits == 8 && text[digits] == '\0') {
        const long number = strtol(text, NULL, 10);
        return days_of(number / 10000, number / 100 % 100, number % 100);
    }
    if (text[strspn(text, DIGITS ".+-eE")] == '\0' && strpbrk(text, "eE") != NULL) {
        return NAN; /* 1.1e+01 is a number */
    }
    const double period = digits == 4 ? parse_period(text) : (double)NAN;
    if (!isnan(period)) {
        return period;
    }
    const fields found = split(text);
    const long *n = found.number;
    if (found.count == 2) { /* a month, unless it is a number such as 2019.05 */
        const bool is_month = (found.named >= 0 || (digits > 0 && strpbrk(text, "., ") == NULL)) &&
                              (n[0] >= 1000 || n[1] >= 1000);
        const int year = n[1] >= 1000;
        return is_month ? days_of(n[year], n[!year], 1) : (double)NAN;
    }
    if (found.count < 3) {
        return NAN;
    }
    const bool has_point = digits > 0 && text[digits] == '.';
    order = n[0] > 31          ? DISR_YEAR_FIRST
            : found.named >= 0 ? (found.named == 0 ? DISR_MONTH_FIRST : DISR_DAY_FIRST)
            : order == DISR_MONTH_FIRST && has_point ? DISR_DAY_FIRST
                                                     : order;
    return found.time + (order == DISR_YEAR_FIRST    ? days_of(n[0], n[1], n[2])
                         : order == DISR_MONTH_FIRST ? days_of(n[2], n[0], n[1])
                                                     : days_of(n[2], n[1], n[0]));
}

bool disr_is_date(const char *text)
{
    bool found = false;
    for (disr_date_order order = 0; order < DISR_DATE_ORDERS && !found; order++) {
        found = !isnan(disr_parse_date(text, order));
    }
    return found;
}

bool disr_is_only_date(const char *text)
{
    return disr_is_date(text) && *split(text).rest == '\0';
}

static struct tm calendar_of(double seconds)
{
    const time_t whole = (time_t)floor(fmax(-1e11, fmin(1e11, seconds)));
    struct tm parts = {0};
    (void)gmtime_r(&whole, &parts); /* the range above leaves it no way to fail */
    return parts;
}

bool disr_starts_month(double days)
{
    return calendar_of(days * SECONDS_PER_DAY).tm_mday == 1;
}

const char *disr_format_date(double days, char text[DISR_DATE_SIZE])
{
    const double seconds = round(1000 * days * SECONDS_PER_DAY) / 1000;
    const struct tm parts = calendar_of(seconds);
    const double rest = parts.tm_sec + (seconds - floor(seconds));
    size_t length = disr_format(text, DISR_DATE_SIZE, "%d-%02d-%02d", parts.tm_year + 1900,
                                parts.tm_mon + 1, parts.tm_mday);
    if (parts.tm_hour + parts.tm_min + rest > 0) {
        length += disr_format(text + length, DISR_DATE_SIZE - length, " %02d:%02d", parts.tm_hour,
                              parts.tm_min);
    }
    if (rest > 0) {
        disr_format(text + length, DISR_DATE_SIZE - length, ":%0*.*f", rest == floor(rest) ? 2 : 6,
                    rest == floor(rest) ? 0 : 3, rest);
    }
    return text;
}
