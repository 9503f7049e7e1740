#include "read/table.h"

#include "read/numbers.h"

#include <string.h>

void disr_table_notice_mark(disr_table *table, const char *number)
{
    if (!disr_may_be_grouped(number)) {
        table->decimal_point |= strchr(number, '.') != NULL;
        table->decimal_comma |= strchr(number, ',') != NULL;
    }
}

void disr_table_release(disr_table *table)
{
    disr_cells_release(&table->row);
    disr_cells_release(&table->header);
    for (size_t i = 0; i < DISR_SAMPLE_ROWS; i++) {
        disr_cells_release(&table->sample[i]);
    }
}

/* Files that were joined end to end have their header several times. */
static bool repeats_header(const disr_table *table)
{
    bool same = table->row.count == table->header.count;
    for (size_t column = 0; same && column < table->row.count; column++) {
        same = disr_same_word(disr_cell(&table->row, column), disr_cell(&table->header, column));
    }
    return same;
}

static disr_status skip_comment(disr_table *table, disr_error *error)
{
    disr_cursor comment = table->cursor;
    const char *mark = disr_skip_blanks(comment.at);
    disr_cursor_next_line(&table->cursor);
    if (*mark != '#' || strchr("# \t\n", mark[1]) != NULL || comment.line == table->header.line) {
        return DISR_OK;
    }
    const disr_status status = disr_cells_read(&table->row, &comment, NULL);
    if (status == DISR_OK && table->row.count == table->width && table->hidden_rows++ == 0) {
        table->first_hidden_line = table->row.line;
    }
    return disr_only_memory(status, error);
}

static disr_status next_row(disr_table *table, disr_error *error)
{
    table->cursor.comments = "";
    while (disr_cursor_find_content(&table->cursor)) {
        const char first = *disr_skip_blanks(table->cursor.at);
        if (!disr_is_digit(first) && strchr(DISR_TABLE_COMMENTS, first) != NULL) {
            DISR_TRY(skip_comment(table, error));
            continue;
        }
        DISR_TRY(disr_cells_read(&table->row, &table->cursor, error));
        if (table->row.count > 0 && !repeats_header(table)) {
            return DISR_OK;
        }
    }
    table->row.count = 0;
    return DISR_OK;
}

void disr_table_warn(const disr_table *table)
{
    if (table->hidden_rows > 0) {
        DISR_WARN(table->text,
                  ", line %zu: skipped %zu comment%s with the form of a row; put quotes "
                  "around a first field that starts with #",
                  table->first_hidden_line, table->hidden_rows, disr_plural(table->hidden_rows));
    }
}

bool disr_table_more(disr_table *table, disr_status *status, disr_error *error)
{
    const disr_cells *row = &table->row;
    *status = *status == DISR_OK ? next_row(table, error) : *status;
    if (*status == DISR_OK && row->count > 0 &&
        (row->count < table->fewest_cells || row->count > table->most_cells)) {
        *status = DISR_BAD_ROW(error, row,
                               "the table has %zu columns, but this row has %zu; fill in what is "
                               "missing, and put quotes around a field that holds the separator",
                               table->width, row->count);
    }
    return *status == DISR_OK && row->count > 0 && row->line != table->totals_line;
}

/* "1,234" is a fraction only where commas are decimal marks, and "1.234" only where they are not;
 * semicolons between the cells suggest that they are. */
static bool has_doubtful_mark(const disr_table *table, const char *number)
{
    if (!disr_may_be_grouped(number)) {
        return false;
    }
    if (strchr(number, ',') != NULL) {
        return !table->decimal_comma && (table->separator != ';' || table->decimal_point);
    }
    return !table->decimal_point && (table->separator == ';' || table->decimal_comma);
}

disr_status disr_table_number(disr_table *table, size_t column, double *value, disr_error *error)
{
    const char *cell = disr_cell(&table->row, column);
    if (disr_is_missing(cell)) {
        return DISR_BAD_ROW(error, &table->row,
                            "column %s has no value; fill it in, or remove the row",
                            DISR_LABEL(table, column));
    }
    if (!disr_read_number(cell, value)) {
        return DISR_BAD_ROW(error, &table->row,
                            "\"%s\" in column %s is not a number; correct it, or choose "
                            "other columns with ⟦--columns⟧",
                            DISR_EXCERPT(cell), DISR_LABEL(table, column));
    }
    disr_table_notice_mark(table, cell);
    if (has_doubtful_mark(table, cell)) {
        return DISR_BAD_ROW(error, &table->row,
                            "the mark in \"%s\" could be a decimal mark or separate thousands; "
                            "remove it, or add a fourth decimal",
                            cell);
    }
    return DISR_OK;
}

const char *disr_table_name(const disr_table *table, size_t column)
{
    return column < table->unnamed ? "" : disr_cell(&table->header, column - table->unnamed);
}

/* An exact match comes first, since "r" and "R" may both be there. */
static size_t find_name(const disr_cells *row, const char *name)
{
    size_t found = DISR_NO_COLUMN;
    for (size_t column = 0; column < row->count && *name != '\0'; column++) {
        if (strcmp(disr_cell(row, column), name) == 0) {
            return column;
        }
        if (found == DISR_NO_COLUMN && disr_same_word(disr_cell(row, column), name)) {
            found = column;
        }
    }
    return found;
}

bool disr_cells_names(const disr_cells *row, const char *name)
{
    return !disr_is_number(name) && find_name(row, name) != DISR_NO_COLUMN;
}

size_t disr_table_find(const disr_table *table, const char *wanted)
{
    const size_t number = disr_count_of(wanted);
    if (number != SIZE_MAX) {
        return number >= 1 && number <= table->width ? number - 1 : DISR_NO_COLUMN;
    }
    const size_t column = find_name(&table->header, wanted);
    return column != DISR_NO_COLUMN ? column + table->unnamed : column;
}

const char *disr_table_list(const disr_table *table, char buffer[DISR_WORD_SIZE])
{
    *buffer = '\0';
    for (size_t column = 0; column < table->width; column++) {
        disr_append(buffer, DISR_WORD_SIZE, ", ", DISR_LABEL(table, column));
    }
    return buffer;
}

bool disr_table_counts_rows(const disr_table *table, size_t column, size_t rows)
{
    const size_t origin = disr_count_of(disr_cell(&table->sample[table->first], column));
    bool counts = origin <= 1 && table->sampled - table->first >= rows;
    for (size_t i = table->first; counts && i < table->sampled; i++) {
        counts = disr_count_of(disr_cell(&table->sample[i], column)) == origin + i - table->first;
    }
    return counts;
}

bool disr_table_is_numeric(const disr_table *table, size_t column, size_t below)
{
    bool found = false;
    for (size_t i = below; i < table->sampled; i++) {
        const char *cell = disr_cell(&table->sample[i], column);
        if (!disr_is_missing(cell) && !disr_is_number(cell)) {
            return false;
        }
        found |= !disr_is_missing(cell);
    }
    return found;
}

bool disr_table_holds(const disr_table *table, const char *cell, size_t below)
{
    for (size_t i = below; i < table->sampled; i++) {
        const disr_cells *row = &table->sample[i];
        for (size_t column = 0; column < row->count && column < DISR_LISTED_COLUMNS; column++) {
            if (strcmp(disr_cell(row, column), cell) == 0) {
                return true;
            }
        }
    }
    return false;
}

bool disr_cells_numbers_columns(const disr_cells *row, size_t first)
{
    for (size_t column = first; column < row->count; column++) {
        if (disr_count_of(disr_cell(row, column)) != column - first) {
            return false;
        }
    }
    return true;
}
