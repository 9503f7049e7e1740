/* Comparing and splitting words. <ctype.h> and strcasecmp would follow the host's locale. */
#ifndef DISR_READ_WORDS_H
#define DISR_READ_WORDS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    DISR_WORD_SIZE = 256,
    DISR_EXCERPT_SIZE = 64
};

static inline bool disr_is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline bool disr_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline char disr_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline const char *disr_skip_blanks(const char *text)
{
    while (disr_is_blank(*text)) {
        text++;
    }
    return text;
}

static inline const char *disr_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

/* Copies up to `length` bytes, cut between characters if need be, and returns the buffer. */
const char *disr_copy(char *buffer, size_t size, const char *text, size_t length);

/* Copies that last to the end of the block: of so many bytes, of the bytes before any of `stops`,
 * and of the start of a text that may be long, for a message. */
#define DISR_PART(text, length) disr_copy((char[DISR_WORD_SIZE]){0}, DISR_WORD_SIZE, text, length)
#define DISR_WORD(text, stops) DISR_PART(text, strcspn(text, stops))
#define DISR_EXCERPT(text)                                                                         \
    disr_copy((char[DISR_EXCERPT_SIZE]){0}, DISR_EXCERPT_SIZE, text, SIZE_MAX)

#define DISR_DIGITS(number) disr_digits(number, (char[DISR_EXCERPT_SIZE]){0})
const char *disr_digits(size_t number, char buffer[DISR_EXCERPT_SIZE]);

/* What follows `word` if `text` starts with it in any letter case, else NULL. */
const char *disr_after_word(const char *text, const char *word);

const char *disr_lower_case(const char *text, char buffer[DISR_WORD_SIZE]);

/* Whether the two are equal but for letter case. */
bool disr_same_word(const char *text, const char *word);

/* A column name in lower case, without blanks, punctuation or a unit: "R_inf (%)" is "rinf". */
void disr_plain_name(const char *name, char plain[DISR_WORD_SIZE]);

/* The place, from 1, of `word` in a list of words that blanks separate; 0 if it is not there. */
size_t disr_word_rank(const char *word, const char *list);

/* The same for the plain form of a name. */
size_t disr_name_rank(const char *name, const char *list);

/* Adds an item, unless it is empty, to the list in `buffer`, as far as there is room. */
void disr_append(char *buffer, size_t size, const char *separator, const char *text);

/* What is left of `length` bytes without the blanks at their end. */
size_t disr_trimmed_length(const char *text, size_t length);

/* Copies *list up to the next comma, without padding, and moves past that comma; *list becomes
 * NULL after the last item. Returns false if it was NULL already. */
bool disr_next_item(const char **list, char item[DISR_WORD_SIZE]);

/* Cuts "key = value" at the sign and returns the value, or NULL if there is no sign. */
const char *disr_split_assignment(char *item);

/* Whether `text` ends with `word`, in any letter case. */
bool disr_ends_with(const char *text, const char *word);

#endif
