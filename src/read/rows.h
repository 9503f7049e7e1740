/* Walking through a text line by line, and splitting lines into cells. */
#ifndef DISR_READ_ROWS_H
#define DISR_READ_ROWS_H

#include "read/text.h"

#include <stdbool.h>

/* A place in a text. Copy it to come back later. */
typedef struct {
    const disr_text *text;
    const char *at;
    size_t line;
} disr_cursor;

/* Start from all zeros; a row keeps its buffers from one use to the next. */
typedef struct {
    size_t count;  /* of cells, without the empty ones at the end */
    size_t fields; /* with them */
    size_t line;
    size_t wrapped; /* the first cell, from 1, whose line ends became blanks; 0 if none */
    bool starts_quoted;
    bool had_attributes; /* a networkx dictionary with content was cut from the end */
    char *characters;
    size_t characters_capacity;
    size_t *starts;
    size_t starts_capacity;
} disr_row;

/* As a separator, this stands for any run of blanks and tabs. */
enum {
    DISR_BLANKS = ' '
};

disr_cursor disr_cursor_start(const disr_text *text);

void disr_cursor_next_line(disr_cursor *cursor);

/* Moves over empty lines and those that start with one of `comment_marks`. False at the end. */
bool disr_cursor_find_content(disr_cursor *cursor, const char *comment_marks);

/* Splits the line at the cursor and moves past it. Cells lose their padding and their quotes; a
 * quoted cell may go on over several lines. */
disr_status disr_row_read(disr_row *row, disr_cursor *cursor, char separator, disr_error *error);

/* The next row that is neither empty nor a comment. At the end, row->count is 0. */
disr_status disr_row_next(disr_row *row, disr_cursor *cursor, char separator,
                          const char *comment_marks, disr_error *error);

/* networkx ends a link with a Python dictionary, which may hold any separator. */
static inline bool disr_starts_dictionary(const char *at)
{
    return at[0] == '{' && (at[1] == '}' || at[1] == '\'');
}

/* Cells beyond the end are empty. */
static inline const char *disr_cell(const disr_row *row, size_t column)
{
    return column < row->count ? row->characters + row->starts[column] : "";
}

static inline void disr_row_swap(disr_row *first, disr_row *second)
{
    const disr_row kept = *first;
    *first = *second;
    *second = kept;
}

void disr_row_release(disr_row *row);

#endif
