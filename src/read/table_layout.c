#include "read/table_layout.h"

#include "read/bounds.h"
#include "read/separator.h"

static disr_status take_sample(disr_table *table, disr_cursor starts[DISR_SAMPLE_ROWS + 1],
                               disr_error *error)
{
    for (;; table->sampled++) {
        starts[table->sampled] = table->cursor;
        if (table->sampled == DISR_SAMPLE_ROWS) {
            return DISR_OK;
        }
        disr_row *row = &table->sample[table->sampled];
        DISR_TRY(disr_row_next(row, &table->cursor, table->separator, DISR_TABLE_COMMENTS, error));
        if (row->count == 0) {
            return DISR_OK;
        }
        if (row->count > DISR_MAX_COLUMNS) {
            return DISR_BAD_LINE(error, table->cursor.text, row->line,
                                 "there are over %d columns; write one link or value on each line",
                                 DISR_MAX_COLUMNS);
        }
    }
}

static bool holds_data(const disr_table *table, size_t column)
{
    const char *name = disr_table_name(table, column);
    if (table->header.count > 0) {
        return *name != '\0' && disr_after_word(name, "Unnamed: ") == NULL;
    }
    bool filled = false;
    for (size_t i = table->first; i < table->sampled; i++) {
        filled |= *disr_cell(&table->sample[i], column) != '\0';
    }
    return filled && column >= table->unnamed;
}

static void survey_columns(disr_table *table)
{
    for (size_t column = 0; column < table->width; column++) {
        if (holds_data(table, column) && table->filled++ < DISR_LISTED_COLUMNS) {
            table->columns[table->filled - 1] = column;
        }
        if (disr_table_is_numeric(table, column, table->first)) {
            for (size_t i = table->first; i < table->sampled; i++) {
                disr_table_notice_mark(table, disr_cell(&table->sample[i], column));
            }
        }
    }
}

disr_status disr_table_open(disr_table *table, const disr_text *text, disr_header_test is_header,
                            const void *context, disr_error *error)
{
    *table = (disr_table){.cursor = disr_cursor_start(text)};
    table->separator = disr_find_separator(&table->cursor, DISR_TABLE_COMMENTS);
    disr_cursor starts[DISR_SAMPLE_ROWS + 1];
    DISR_TRY(take_sample(table, starts, error));
    if (table->sampled == 0) {
        return DISR_BAD_INPUT(error, "%s: is empty, or holds only comments; check what wrote it",
                              text->name);
    }
    DISR_TRY(disr_table_find_header(table, starts[0], is_header, context, error));
    if (table->first == table->sampled) {
        return DISR_BAD_INPUT(error, "%s: has a header but no rows; check what wrote it",
                              text->name);
    }
    table->start = table->cursor = starts[table->first];
    /* Where blanks separate, a missing cell would move the others into the wrong columns. */
    table->fewest_cells = table->separator == DISR_BLANKS ? table->width : 1;
    table->most_cells = table->width;
    survey_columns(table);
    return DISR_OK;
}
