/* Walking through a text line by line, and splitting lines into cells. */
#ifndef DISR_READ_ROWS_H
#define DISR_READ_ROWS_H

#include "read/text.h"

#define DISR_TABLE_COMMENTS "#%"

/* As a separator, this stands for any run of blanks and tabs. */
enum {
    DISR_BLANKS = ' '
};

/* A place in a text. Copy it to come back later. */
typedef struct {
    const disr_text *text;
    const char *at;
    size_t line;
    char separator;
    const char *comments; /* the marks that start one */
    size_t indent;        /* empty columns to the left of a sheet's table, which are passed over */
} disr_cursor;

/* One row. Start from all zeros; it keeps its buffers from one use to the next. */
typedef struct {
    size_t count;  /* without the empty ones at the end */
    size_t fields; /* with them */
    const disr_text *text;
    size_t line;
    size_t wrapped; /* the first cell, from 1, that holds a line end; 0 if none */
    bool starts_quoted;
    const char *dictionary; /* networkx's, in the text; it is no cell. NULL if there is none */
    char *characters;
    size_t characters_capacity;
    size_t *starts;
    size_t starts_capacity;
} disr_cells;

#define DISR_BAD_ROW(error, row, ...) DISR_BAD_LINE(error, (row)->text, (row)->line, __VA_ARGS__)

/* At the top of a text whose cells blanks separate. */
disr_cursor disr_cursor_start(const disr_text *text, const char *comments);

/* The same with the separator that the first lines show: a tab, ';', ',', '|' or DISR_BLANKS. It
 * passes over a line such as "sep=;", by which Excel names the separator. */
disr_cursor disr_cursor_in_table(const disr_text *text, const char *comments);

void disr_cursor_next_line(disr_cursor *cursor);

/* Moves over empty lines and comments. False at the end. */
bool disr_cursor_find_content(disr_cursor *cursor);

/* Splits the line at the cursor and moves past it. Cells lose their padding; what is in quotes is
 * kept exactly, and may go on over several lines. */
disr_status disr_cells_read(disr_cells *row, disr_cursor *cursor, disr_error *error);

/* The next row that is neither empty nor a comment. At the end, row->count is 0. */
disr_status disr_cells_next(disr_cells *row, disr_cursor *cursor, disr_error *error);

/* The same for a loop, which also ends once *status is a failure. */
bool disr_cells_more(disr_cells *row, disr_cursor *cursor, disr_status *status, disr_error *error);

/* After a look ahead, whose malformed rows the reader itself will report. */
static inline disr_status disr_only_memory(disr_status status, disr_error *error)
{
    return status == DISR_ERROR_MEMORY ? DISR_NO_MEMORY(error) : DISR_OK;
}

/* networkx ends a link with a Python dictionary, which may hold any separator. */
static inline bool disr_starts_dictionary(const char *at)
{
    return at[0] == '{' && (at[1] == '}' || at[1] == '\'');
}

/* Cells beyond the end are empty. */
static inline const char *disr_cell(const disr_cells *row, size_t column)
{
    return column < row->count ? row->characters + row->starts[column] : "";
}

static inline void disr_cells_swap(disr_cells *first, disr_cells *second)
{
    const disr_cells kept = *first;
    *first = *second;
    *second = kept;
}

/* Refuses a cell that opens a bracket and closes none, as a piece of a tuple does. */
disr_status disr_check_bracket(const disr_cells *row, size_t column, disr_error *error);

/* The cells after the first, with blanks between them. */
void disr_cells_join(const disr_cells *row, char text[DISR_WORD_SIZE]);

void disr_cells_release(disr_cells *row);

#endif
