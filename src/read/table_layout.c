/* Tells a table's titles, header and data apart. A header is known by its names, by being text
 * above numbers, or by being a comment that names every column. */
#include "read/table.h"

#include "read/numbers.h"

#include <string.h>

enum {
    MAX_TITLES = 24
};

/* The commonest number of cells in the sample rows from `below`; of equals, the later. */
static size_t usual_width(const disr_table *table, size_t below)
{
    size_t width = 0;
    size_t most = 0;
    for (size_t i = below; i < table->sampled; i++) {
        size_t rows = 0;
        for (size_t j = below; j < table->sampled; j++) {
            rows += table->sample[j].count == table->sample[i].count;
        }
        if (rows >= most) {
            most = rows;
            width = table->sample[i].count;
        }
    }
    return width;
}

typedef struct {
    size_t filled;
    size_t numbers;
    size_t text_above_numbers;
    size_t numbers_above_numbers;
    bool recurs; /* one of its words is also further down, as a user's name would be */
} row_traits;

static row_traits traits_of(const disr_table *table, size_t index)
{
    const disr_cells *row = &table->sample[index];
    const size_t body = index + 1 > table->sampled / 2 ? index + 1 : table->sampled / 2;
    row_traits traits = {0};
    for (size_t column = 0; column < row->count && column < DISR_LISTED_COLUMNS; column++) {
        const char *cell = disr_cell(row, column);
        if (*cell == '\0') {
            continue;
        }
        const bool above_numbers = disr_table_is_numeric(table, column, body);
        const bool number = disr_is_number(cell) || (above_numbers && disr_is_missing(cell));
        traits.filled++;
        traits.numbers += number;
        traits.text_above_numbers += above_numbers && !number;
        traits.numbers_above_numbers += above_numbers && number;
        traits.recurs |= !number && disr_table_holds(table, cell, body);
    }
    return traits;
}

/* pandas numbers the columns of a frame without names, after an empty cell for the index. */
static bool is_pandas_numbering(const disr_table *table)
{
    const disr_cells *row = &table->sample[0];
    return table->sampled > 1 && row->count >= 2 && *disr_cell(row, 0) == '\0' &&
           *disr_cell(&table->sample[1], 0) != '\0' && disr_cells_numbers_columns(row, 1);
}

/* pandas writes names such as "25%" and "0". A title such as "nodes 60" must not pass. */
static bool has_numbers_as_names(const disr_table *table, size_t index)
{
    const disr_cells *row = &table->sample[index];
    const size_t words = traits_of(table, index).text_above_numbers;
    return row->count == usual_width(table, index + 1) &&
           (words >= 2 || (words == 1 && strcmp(disr_cell(row, row->count - 1), "0") == 0));
}

static size_t find_known_header(const disr_table *table)
{
    size_t found = DISR_NO_COLUMN;
    bool follows_names = false;
    for (size_t i = 0; i < table->sampled && i <= MAX_TITLES; i++) {
        const disr_cells *row = &table->sample[i];
        const row_traits traits = traits_of(table, i);
        const bool seen = found != DISR_NO_COLUMN;
        /* A title may use the same words, so a header right below another wins. */
        if (traits.numbers_above_numbers == 0 && table->is_header(table, row, i + 1)) {
            found = i;
        } else if (seen || (traits.numbers == traits.filled && !follows_names)) {
            break;
        }
        /* A preamble may have values under names of its own, as NetLogo's has. */
        follows_names = traits.numbers == 0 && i > 0;
    }
    return found;
}

static bool is_text_above_data(const disr_table *table, size_t index, size_t width)
{
    const disr_cells *row = &table->sample[index];
    const row_traits traits = traits_of(table, index);
    if (traits.numbers == traits.filled || traits.recurs) {
        return false;
    }
    if (traits.filled == 1 && width > 1) {
        return true;
    }
    if (index == 0 && traits.numbers == 0 && *disr_cell(row, 0) == '\0' &&
        disr_table_is_numeric(table, 0, 1)) {
        return true; /* names after an empty cell, which stands above the row numbers */
    }
    if (traits.text_above_numbers > 0) {
        return row->count != width || traits.numbers_above_numbers == 0;
    }
    return row->count > width + 1 && table->separator == DISR_BLANKS && traits.numbers == 0;
}

/* Sets table->first, and returns the header's place in the sample if there is one. */
static size_t find_unknown_header(disr_table *table)
{
    const size_t width = usual_width(table, table->sampled / 2);
    while (table->first + 1 < table->sampled && table->first <= MAX_TITLES &&
           is_text_above_data(table, table->first, width)) {
        table->first++;
    }
    if (table->first == 0) {
        return DISR_NO_COLUMN;
    }
    const disr_cells *last = &table->sample[table->first - 1];
    const bool over_row_names = last->count + 1 == width && last->starts_quoted &&
                                (width > 2 || strcmp(disr_cell(last, 0), "x") == 0);
    const bool wider = last->count > width && table->separator != DISR_BLANKS;
    return last->count == width || over_row_names || wider ? table->first - 1 : DISR_NO_COLUMN;
}

/* Moves past the comment marks, and past a lead-in such as "columns:". */
static const char *comment_content(const char *line)
{
    line += strspn(line, DISR_TABLE_COMMENTS " \t");
    const size_t length = strcspn(line, ": \t\n");
    return line[length] == ':' ? disr_skip_blanks(line + length + 1) : line;
}

/* The header need not use the data's separator: numpy.savetxt takes it as one string. */
static disr_status try_comment(disr_table *table, disr_cursor line, disr_error *error)
{
    const char separators[] = {table->separator, ',', ';', '\t', DISR_BLANKS};
    line.at = comment_content(line.at);
    for (size_t i = 0; i < sizeof separators; i++) {
        disr_cursor cursor = line;
        cursor.separator = separators[i];
        DISR_TRY(disr_only_memory(disr_cells_read(&table->row, &cursor, NULL), error));
        if (cursor.line == line.line + 1 && table->row.count == table->width &&
            table->is_header(table, &table->row, table->first)) {
            disr_cells_swap(&table->header, &table->row);
            break;
        }
    }
    return DISR_OK;
}

static disr_status find_comment_header(disr_table *table, disr_cursor line, disr_error *error)
{
    const size_t end = table->sample[table->first].line;
    for (; line.line < end; disr_cursor_next_line(&line)) {
        if (end - line.line <= MAX_TITLES &&
            strchr(DISR_TABLE_COMMENTS, *disr_skip_blanks(line.at)) != NULL) {
            DISR_TRY(try_comment(table, line, error));
        }
    }
    return DISR_OK;
}

/* `top` is where the text begins, since a header may be a comment. */
static disr_status find_header(disr_table *table, disr_cursor top, disr_error *error)
{
    if (is_pandas_numbering(table)) {
        table->first = table->unnamed = 1;
        table->width = table->sample[0].count;
        return DISR_OK;
    }
    size_t header = table->is_header != NULL ? find_known_header(table) : 0;
    if (header == DISR_NO_COLUMN) {
        header = find_unknown_header(table);
        if (header == DISR_NO_COLUMN && has_numbers_as_names(table, table->first) &&
            table->is_header(table, &table->sample[table->first], table->first + 1)) {
            header = table->first;
        }
    }
    if (header == DISR_NO_COLUMN) {
        table->titles = table->first;
        table->width = usual_width(table, table->first);
        return find_comment_header(table, top, error);
    }
    disr_cells_swap(&table->header, &table->sample[header]);
    table->titles = header;
    table->first = header + 1;
    if (usual_width(table, table->first) == table->header.count + 1) {
        const bool quoted =
            table->header.starts_quoted && table->sample[table->first].starts_quoted;
        table->unnamed = quoted || disr_table_counts_rows(table, 0, DISR_TELLING_ROWS);
    }
    table->width = table->header.count + table->unnamed;
    return DISR_OK;
}

static disr_status take_sample(disr_table *table, disr_cursor starts[DISR_SAMPLE_ROWS + 1],
                               disr_error *error)
{
    for (;; table->sampled++) {
        starts[table->sampled] = table->cursor;
        if (table->sampled == DISR_SAMPLE_ROWS) {
            return DISR_OK;
        }
        disr_cells *row = &table->sample[table->sampled];
        DISR_TRY(disr_cells_next(row, &table->cursor, error));
        if (row->count == 0) {
            return DISR_OK;
        }
        if (row->count > DISR_MAX_FIELDS) {
            return DISR_BAD_ROW(error, row,
                                "there are over %d columns; write one link or value on each line",
                                DISR_MAX_FIELDS);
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

static void list_columns(disr_table *table)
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
    *table = (disr_table){.text = text,
                          .is_header = is_header,
                          .context = context,
                          .cursor = disr_cursor_in_table(text, DISR_TABLE_COMMENTS)};
    table->separator = table->cursor.separator;
    disr_cursor starts[DISR_SAMPLE_ROWS + 1];
    DISR_TRY(take_sample(table, starts, error));
    if (table->sampled == 0) {
        return DISR_BAD_FILE(error, text, "is empty, or holds only comments; check what wrote it");
    }
    DISR_TRY(find_header(table, starts[0], error));
    if (table->first == table->sampled) {
        return DISR_BAD_FILE(error, text, "has a header but no rows; check what wrote it");
    }
    table->start = table->cursor = starts[table->first];
    /* Where blanks separate, a missing cell would move the others into the wrong columns. */
    table->fewest_cells = table->separator == DISR_BLANKS ? table->width : 1;
    table->most_cells = table->width;
    list_columns(table);
    return DISR_OK;
}
