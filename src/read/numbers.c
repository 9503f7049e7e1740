#include "read/numbers.h"

#include "base/c_locale.h"
#include "read/words.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    EXACT_DIGITS = 15,           /* a double holds every whole number of this length */
    SPREADSHEET_ROUNDS_FROM = 12 /* digits */
};

static size_t count_digits(const char *text)
{
    size_t count = 0;
    while (disr_is_digit(text[count])) {
        count++;
    }
    return count;
}

bool disr_read_number(const char *text, double *value)
{
    /* Most numbers in large files are short and whole, and need no strtod. */
    const size_t digits = count_digits(text);
    if (digits > 0 && digits <= EXACT_DIGITS && text[digits] == '\0') {
        *value = 0;
        for (size_t i = 0; i < digits; i++) {
            *value = *value * 10 + (text[i] - '0');
        }
        return true;
    }
    char plain[DISR_NUMBER_SIZE];
    size_t length = 0;
    text += strspn(text, " \t\n");
    for (; *text != '\0' && *text != '%' && length + 1 < sizeof plain; text++) {
        const char *after_minus = disr_after_word(text, "\u2212");
        if (after_minus != NULL) {
            plain[length++] = '-';
            text = after_minus - 1;
        } else {
            plain[length++] = (char)(*text == ',' ? '.' : *text);
        }
    }
    const bool percentage = strcmp(text, "%") == 0;
    while (length > 0 && strchr(" \t\n", plain[length - 1]) != NULL) {
        length--;
    }
    plain[length] = '\0';
    if ((*text != '\0' && !percentage) || !disr_parse_double(plain, value)) {
        return false;
    }
    *value /= percentage ? 100 : 1;
    return true;
}

bool disr_is_number(const char *text)
{
    return disr_read_number(text, &(double){0});
}

bool disr_is_zero(const char *text)
{
    if (*text != '0') {
        return false;
    }
    const char *rest = text + strspn(text, "0.,");
    return *rest == '\0' || disr_same_word(rest, "e+00");
}

size_t disr_count_of(const char *text)
{
    double value = 0;
    const bool is_count = disr_read_number(text, &value) && value >= 0 && value == floor(value);
    /* Whatever is larger exceeds every limit anyway. */
    return is_count ? (size_t)fmin(value, 4e9) : SIZE_MAX;
}

bool disr_read_count(const char *text, size_t *count)
{
    return (*count = disr_count_of(text)) != SIZE_MAX;
}

bool disr_is_missing(const char *text)
{
    text = disr_skip_blanks(text);
    return *text == '\0' ||
           (strchr("Nn#<\\", *text) != NULL &&
            disr_word_rank(text, "NA N/A n/a NaN nan NAN NULL null None <NA> \\N #N/A #NV #REF! "
                                 "#VALUE! #NAME? #DIV/0! #NUM! #NULL!") > 0);
}

bool disr_may_be_grouped(const char *number)
{
    const size_t lead = count_digits(number);
    return lead >= 1 && lead <= 3 && number[0] != '0' &&
           (number[lead] == ',' || number[lead] == '.') && count_digits(number + lead + 1) == 3 &&
           number[lead + 4] == '\0';
}

/* Only "e+NN" counts as an exponent: "12e3" is more likely a piece of a hash. */
static bool read_exponent(const char *text, size_t *exponent)
{
    *exponent = 0;
    if (*text == '\0') {
        return true;
    }
    const char *digits = disr_after_word(text, "e+");
    const size_t length = digits != NULL ? count_digits(digits) : 0;
    if (length == 0 || length > 3 || digits[length] != '\0') {
        return false;
    }
    *exponent = strtoul(digits, NULL, 10);
    return true;
}

const char *disr_plain_id(const char *id, char digits[DISR_NUMBER_SIZE], bool *rounded)
{
    const char *start = disr_skip_blanks(id);
    const size_t whole = count_digits(start);
    if (id[whole] != '\0' && whole > 0 && whole < DISR_NUMBER_SIZE &&
        *disr_skip_blanks(start + whole) == '\0') {
        digits[whole] = '\0';
        return memcpy(digits, start, whole);
    }
    if (whole == 0 || start != id || id[whole] == '\0' || (id[0] == '0' && whole > 1)) {
        return id;
    }
    const char *fraction = id + whole + (id[whole] == '.' || id[whole] == ',');
    const size_t decimals = count_digits(fraction);
    size_t exponent = 0;
    if (!read_exponent(fraction + decimals, &exponent) || whole + exponent >= DISR_NUMBER_SIZE ||
        (decimals == 0 && fraction != id + whole) || disr_may_be_grouped(id)) {
        return id;
    }
    const size_t moved = decimals < exponent ? decimals : exponent;
    if (strspn(fraction + moved, "0") < decimals - moved) {
        return id;
    }
    const size_t length = whole + exponent;
    memset(digits, '0', length);
    memcpy(digits, id, whole);
    memcpy(digits + whole, fraction, moved);
    digits[length] = '\0';
    *rounded |= length > EXACT_DIGITS + 1 ||
                (length >= SPREADSHEET_ROUNDS_FROM && decimals > 0 && decimals < exponent);
    const size_t zeros = strspn(digits, "0");
    return digits + (zeros < length ? zeros : length - 1);
}
