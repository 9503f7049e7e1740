/* Comparing and splitting words. <ctype.h> and strcasecmp would follow the host's locale. */
#ifndef DISR_READ_WORDS_H
#define DISR_READ_WORDS_H

#include <stdbool.h>
#include <stddef.h>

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

/* Whether it starts with a bracket and closes none, as a piece of a tuple does. */
bool disr_opens_bracket(const char *text);

/* The start of a text that may be long, cut between characters, for a message. */
#define DISR_EXCERPT(text) disr_excerpt(text, (char[DISR_EXCERPT_SIZE]){0})
const char *disr_excerpt(const char *text, char buffer[DISR_EXCERPT_SIZE]);

/* What follows `word` if `text` starts with it in any letter case, else NULL. */
const char *disr_after_word(const char *text, const char *word);

/* Whether the two are equal but for letter case. */
bool disr_same_word(const char *text, const char *word);

/* A column name in lower case, without blanks, punctuation or a unit: "R_inf (%)" is "rinf". */
void disr_plain_name(const char *name, char plain[DISR_WORD_SIZE]);

/* The place, from 1, of `word` in a list of words that blanks separate; 0 if it is not there. */
size_t disr_word_rank(const char *word, const char *list);

/* Copies *list up to the next comma, without padding, and moves past that comma; *list becomes
 * NULL after the last item. Returns false if it was NULL already. */
bool disr_next_item(const char **list, char item[DISR_WORD_SIZE]);

/* Cuts "key = value" at the sign and returns the value, or NULL if there is no sign. */
const char *disr_split_assignment(char *item);

/* Whether `text` ends with `word`, in any letter case. */
bool disr_ends_with(const char *text, const char *word);

#endif
