/* Numbers as people and programs write them into tables. */
#ifndef DISR_READ_NUMBERS_H
#define DISR_READ_NUMBERS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    DISR_NUMBER_SIZE = 400
};

/* Takes a decimal point or comma, a typographic minus, a final "%", "inf" and "nan". */
bool disr_read_number(const char *text, double *value);

bool disr_is_number(const char *text);

bool disr_is_zero(const char *text);

/* A whole number that is not negative, in any spelling. */
bool disr_read_count(const char *text, size_t *count);

/* The same number, or SIZE_MAX if there is none. */
size_t disr_count_of(const char *text);

/* Whether the text is empty, or one of the usual words for a missing value. */
bool disr_is_missing(const char *text);

/* Whether the mark in "1,234" or "1.234" could as well separate thousands. */
bool disr_may_be_grouped(const char *number);

/* The digits of an id that was padded or written in floating point ("7.0", "1e+05"), in `digits`;
 * any other id is returned as it is. No digit goes through a double, so long ids stay distinct.
 * *rounded is set if the spelling has evidently lost digits, as in "1.23457E+11". */
const char *disr_plain_id(const char *id, char digits[DISR_NUMBER_SIZE], bool *rounded);
#define DISR_PLAIN_ID(id, rounded) disr_plain_id(id, (char[DISR_NUMBER_SIZE]){0}, rounded)

#endif
