/* Each of a table's first lines votes for the separator that it shows most plainly. */
#include "read/rows.h"

#include "base/dates.h"

#include <string.h>

enum {
    VOTING_LINES = 64
};

/* In order of precedence: names may hold blanks, and numbers commas, but rarely tabs. */
static const char CANDIDATES[] = "\t;,| ";
enum {
    TAB,
    SEMICOLON,
    COMMA,
    BAR,
    BLANKS,
    NONE
};

typedef struct {
    bool has[NONE];
    size_t words;      /* as blanks and tabs would split the line */
    size_t numbers;    /* among the words */
    bool plain_comma;  /* one that is not the decimal mark of a word */
    bool padding_tabs; /* next to a comma or semicolon */
} line_shape;

static bool is_mark(char c)
{
    return c == ',' || c == ';';
}

/* Returns the end of the word, which takes in quoted stretches. */
static const char *scan_word(const char *word, line_shape *shape)
{
    const char *at = word;
    size_t commas = 0;
    bool numeric = true;
    for (; *at != '\0' && *at != '\n' && !disr_is_blank(*at); at++) {
        if (*at == '"' && (at == word || strchr(";,|\"", at[-1]) != NULL)) {
            const size_t length = strcspn(at + 1, "\"\n");
            at += at[1 + length] == '"' ? 1 + length : length;
        }
        shape->has[SEMICOLON] |= *at == ';';
        shape->has[BAR] |= *at == '|';
        commas += *at == ',';
        numeric &= strchr("0123456789+-.,eE%", *at) != NULL;
    }
    numeric &= commas <= 1 && *word != ',' && at[-1] != ',';
    shape->has[COMMA] |= commas > 0;
    shape->plain_comma |= commas > 0 && !numeric;
    shape->words++;
    shape->numbers += numeric;
    return at;
}

static line_shape scan_line(const char *line)
{
    line_shape shape = {0};
    const char *at = disr_skip_blanks(line);
    while (*at != '\0' && *at != '\n') {
        const char *end = scan_word(at, &shape);
        at = disr_skip_blanks(end);
        if (*at == '\0' || *at == '\n' || (shape.words == 2 && *at == '{')) {
            break;
        }
        const bool tab = memchr(end, '\t', (size_t)(at - end)) != NULL;
        shape.has[tab ? TAB : BLANKS] = true;
        shape.padding_tabs |= tab && (is_mark(end[-1]) || is_mark(*at));
    }
    return shape;
}

static int vote(line_shape shape)
{
    const bool only_numbers = shape.words >= 2 && shape.numbers == shape.words;
    if (only_numbers) {
        return shape.has[BLANKS] ? BLANKS : TAB;
    }
    shape.has[TAB] &= !shape.padding_tabs;
    shape.has[COMMA] &= shape.plain_comma || shape.words < 3;
    shape.has[BAR] &= !shape.has[BLANKS] || shape.words > 3;
    int choice = TAB;
    while (choice < NONE && !shape.has[choice]) {
        choice++;
    }
    return choice;
}

/* The blanks in "10 Feb 2025,4" and in "2025-02-10 14:30" separate nothing. */
static bool has_date_with_blanks(const char *line)
{
    char cell[DISR_WORD_SIZE];
    bool found = false;
    for (const char *list = DISR_WORD(line, "\n"); disr_next_item(&list, cell);) {
        found |= cell[strspn(cell, "0123456789 ./-")] != '\0' && disr_is_only_date(cell);
    }
    return found;
}

disr_cursor disr_cursor_in_table(const disr_text *text, const char *comments)
{
    disr_cursor cursor = disr_cursor_start(text, comments);
    const char *named = disr_after_word(cursor.at, "sep=");
    if (named != NULL && *named != '\0' && strchr(CANDIDATES, *named) != NULL) {
        disr_cursor_next_line(&cursor);
        cursor.separator = *named;
        return cursor;
    }
    size_t votes[NONE + 1] = {0};
    int winner = NONE;
    bool blanks_between_numbers = false;
    disr_cursor ahead = cursor;
    for (int i = 0; i < VOTING_LINES && disr_cursor_find_content(&ahead); i++) {
        const line_shape shape = scan_line(ahead.at);
        int choice = vote(shape);
        if (choice == BLANKS && text->options.is_course && has_date_with_blanks(ahead.at)) {
            choice = COMMA;
        }
        blanks_between_numbers |= choice == BLANKS && shape.numbers == shape.words;
        /* A tie goes to the later line, since titles come first. */
        if (choice != NONE && ++votes[choice] >= votes[winner]) {
            winner = choice;
        }
        disr_cursor_next_line(&ahead);
    }
    if (winner != NONE && !(winner == TAB && blanks_between_numbers)) {
        cursor.separator = CANDIDATES[winner];
    }
    return cursor;
}
