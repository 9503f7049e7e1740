/* What pandas' crosstab and R's table write: a weight for each k_A, down, and each k_B, across. */
#include "read/degrees/rows.h"
#include "read/numbers.h"

#include <math.h>

/* pandas also numbers the columns of any frame without names, though never in quotes. */
static bool has_degrees_across(const disr_cells *header, size_t first, bool names_degree)
{
    bool is_numbering = !header->starts_quoted && !names_degree;
    for (size_t column = first, previous = 0; column < header->count; column++) {
        const size_t degree = disr_count_of(disr_cell(header, column));
        if (degree == SIZE_MAX || (column > first && degree <= previous)) {
            return false;
        }
        is_numbering &= degree == column - first;
        previous = degree;
    }
    return header->count > first + 1 && !is_numbering;
}

static disr_status read_cells(const disr_text *text, disr_cells *header, disr_cells *row,
                              disr_degree_rows *rows, disr_error *error)
{
    disr_cursor cursor = disr_cursor_in_table(text, DISR_TABLE_COMMENTS);
    DISR_TRY(disr_cells_next(header, &cursor, error));
    DISR_TRY(disr_cells_next(row, &cursor, error));
    const char *corner = disr_cell(header, 0);
    const size_t down = disr_name_rank(corner, DISR_DEGREE_B_NAMES) > 0;
    const size_t first = !disr_is_number(disr_cell(header, 0));
    const bool fits =
        first > 0 ? (cursor.separator == DISR_BLANKS ? row->count : row->fields) == header->count
                  : header->starts_quoted && row->count == header->count + 1;
    if (!fits ||
        !has_degrees_across(header, first,
                            down > 0 || disr_name_rank(corner, DISR_DEGREE_A_NAMES " row0") > 0)) {
        return DISR_OK;
    }
    while (row->count > 0) {
        for (size_t column = 1; column < row->count; column++) {
            double degrees[2], weight = 0;
            const char *cell = disr_cell(row, column);
            const bool is_whole =
                disr_read_number(disr_cell(row, 0), &degrees[down]) &&
                disr_read_number(disr_cell(header, column - 1 + first), &degrees[!down]) &&
                (disr_is_missing(cell) || disr_read_number(cell, &weight));
            const disr_status status =
                is_whole ? disr_degree_rows_add(rows, degrees, fmax(weight, -INFINITY), error)
                         : DISR_BAD_INPUT(error,
                                          "a cross-table needs a degree, and then a weight for "
                                          "each column; correct the row, and leave out any totals");
            DISR_TRY(disr_at_line(status, text, row->line, error));
        }
        DISR_TRY(disr_cells_next(row, &cursor, error));
    }
    return DISR_OK;
}

disr_status disr_read_cross_table(const disr_text *text, disr_degree_rows *rows, disr_error *error)
{
    disr_cells header = {0}, row = {0};
    const disr_status status = read_cells(text, &header, &row, rows, error);
    if (status == DISR_OK && rows->count > 0) {
        disr_tell(text, DISR_MESSAGE_NOTE, "read ",
                  ": a cross-table of %zu pairs of degrees, with k_A down unless its corner "
                  "names k_B",
                  rows->count);
    }
    disr_cells_release(&header);
    disr_cells_release(&row);
    return status;
}
