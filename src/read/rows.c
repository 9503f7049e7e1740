#include "read/rows.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *start;
    const char *end;
    bool quoted;
} span;

disr_cursor disr_cursor_start(const disr_text *text, const char *comments)
{
    return (disr_cursor){text, text->data, 1, DISR_BLANKS, comments, 0};
}

void disr_cursor_next_line(disr_cursor *cursor)
{
    cursor->at += strcspn(cursor->at, "\n");
    cursor->at += *cursor->at == '\n';
    cursor->line++;
}

bool disr_cursor_find_content(disr_cursor *cursor)
{
    for (;; disr_cursor_next_line(cursor)) {
        const char first = *disr_skip_blanks(cursor->at);
        if (first == '\0') {
            return false;
        }
        if (disr_is_digit(first) || (first != '\n' && strchr(cursor->comments, first) == NULL)) {
            return true;
        }
    }
}

static bool ends_line(char c)
{
    return c == '\n' || c == '\0';
}

static bool ends_cell(char c, char separator)
{
    return c == separator || ends_line(c) || (c == '\t' && separator == DISR_BLANKS);
}

static bool is_no_break_space(const char *at)
{
    return at[0] == '\xC2' && at[1] == '\xA0';
}

static const char *skip_padding(const char *at, char separator)
{
    for (;;) {
        if (*at == ' ' || (*at == '\t' && separator != '\t')) {
            at++;
        } else if (is_no_break_space(at)) {
            at += 2;
        } else {
            return at;
        }
    }
}

static const char *trim_padding(const char *start, const char *end)
{
    for (;;) {
        if (end > start && disr_is_blank(end[-1])) {
            end--;
        } else if (end - start >= 2 && is_no_break_space(end - 2)) {
            end -= 2;
        } else {
            return end;
        }
    }
}

/* The quote that closes a cell, or NULL. */
static const char *closing_quote(const char *opening)
{
    const char *quote = strchr(opening + 1, '"');
    while (quote != NULL && quote[1] == '"') {
        quote = strchr(quote + 2, '"');
    }
    return quote;
}

/* Finds the cell at the cursor, and moves to the separator or the line end after it. */
static disr_status find_cell(disr_cursor *cursor, span *cell, disr_error *error)
{
    const char separator = cursor->separator;
    const char *start = cursor->at;
    if (*start != '"') {
        const char *end = start;
        while (!ends_cell(*end, separator)) {
            end++;
        }
        *cell = (span){start, trim_padding(start, end), false};
        cursor->at = end;
        return DISR_OK;
    }
    const char *quote = closing_quote(start);
    const char *after = quote == NULL              ? NULL
                        : separator == DISR_BLANKS ? quote + 1
                                                   : skip_padding(quote + 1, separator);
    if (after == NULL || !ends_cell(*after, separator)) {
        return DISR_BAD_LINE(error, cursor->text, cursor->line,
                             "a quote is not closed at the end of its field; close it, and "
                             "double any quote inside");
    }
    *cell = (span){start + 1, quote, true};
    cursor->line += disr_line_at(start, (size_t)(quote - start)) - 1;
    cursor->at = after;
    return DISR_OK;
}

/* Returns the end of the copy. */
static size_t copy_cell(char *characters, size_t used, span cell)
{
    if (cell.quoted) {
        for (const char *at = cell.start; at < cell.end; at += *at == '"' ? 2 : 1) {
            characters[used++] = *at;
        }
    } else {
        memcpy(characters + used, cell.start, (size_t)(cell.end - cell.start));
        used += (size_t)(cell.end - cell.start);
    }
    characters[used++] = '\0';
    return used;
}

disr_status disr_cells_read(disr_cells *row, disr_cursor *cursor, disr_error *error)
{
    const char separator = cursor->separator;
    for (size_t i = 0; i < cursor->indent && *cursor->at == '\t'; i++) {
        cursor->at++;
    }
    const char *line_start = cursor->at;
    size_t used = 0;
    row->count = 0;
    row->text = cursor->text;
    row->line = cursor->line;
    row->starts_quoted = *skip_padding(line_start, separator) == '"';
    row->dictionary = NULL;
    row->wrapped = 0;
    for (size_t column = 0;; column++) {
        cursor->at = skip_padding(cursor->at, separator);
        if (column == 2 && disr_starts_dictionary(cursor->at)) {
            row->dictionary = cursor->at;
            cursor->at += strcspn(cursor->at, "\n");
        }
        span cell;
        DISR_TRY(find_cell(cursor, &cell, error));
        if (cursor->at - line_start > DISR_MAX_LINE_BYTES) {
            return DISR_BAD_ROW(error, row,
                                "the line has over %d bytes; write one row on each line",
                                DISR_MAX_LINE_BYTES);
        }
        DISR_TRY(DISR_RESERVE(row->starts, row->starts_capacity, column + 1, error));
        DISR_TRY(DISR_RESERVE(row->characters, row->characters_capacity,
                              used + (size_t)(cell.end - cell.start) + 1, error));
        if (cursor->line != row->line && row->wrapped == 0) {
            row->wrapped = column + 1;
        }
        row->starts[column] = used;
        used = copy_cell(row->characters, used, cell);
        row->count = cell.end > cell.start ? column + 1 : row->count;
        if (ends_line(*cursor->at)) {
            row->fields = column + 1;
            cursor->at += *cursor->at == '\n';
            cursor->line++;
            return DISR_OK;
        }
        cursor->at++;
    }
}

disr_status disr_cells_next(disr_cells *row, disr_cursor *cursor, disr_error *error)
{
    row->count = 0;
    while (row->count == 0 && disr_cursor_find_content(cursor)) {
        DISR_TRY(disr_cells_read(row, cursor, error));
    }
    return DISR_OK;
}

bool disr_cells_more(disr_cells *row, disr_cursor *cursor, disr_status *status, disr_error *error)
{
    *status = *status == DISR_OK ? disr_cells_next(row, cursor, error) : *status;
    return *status == DISR_OK && row->count > 0;
}

disr_status disr_check_bracket(const disr_cells *row, size_t column, disr_error *error)
{
    const char *cell = disr_cell(row, column);
    if (strspn(cell, "([{") > 0 && strpbrk(cell, ")]}") == NULL) {
        return DISR_BAD_ROW(error, row,
                            "a bracket in \"%s\" is not closed; if names hold blanks or commas, "
                            "write the file with delimiter=\"\\t\"",
                            DISR_EXCERPT(cell));
    }
    return DISR_OK;
}

void disr_cells_join(const disr_cells *row, char text[DISR_WORD_SIZE])
{
    *text = '\0';
    for (size_t i = 1; i < row->count; i++) {
        disr_append(text, DISR_WORD_SIZE, " ", disr_cell(row, i));
    }
}

void disr_cells_release(disr_cells *row)
{
    free(row->characters);
    free(row->starts);
}
