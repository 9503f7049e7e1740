/* A dense adjacency matrix, with or without a row of names and a column of names. */
#include "base/memory.h"
#include "read/graph/link_table.h"
#include "read/graph/steps.h"
#include "read/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A smaller square may be a few links with weights. */
enum {
    SURELY_A_MATRIX = 6
};

typedef struct {
    disr_cursor start; /* of the numbers */
    disr_cells header; /* it has no cells if there is none */
    disr_cells row;
    size_t order; /* 0 if the table is not square */
    size_t named; /* 1 if the rows start with names */
} matrix;

static bool read_entry(const char *cell, double *value)
{
    *value = disr_same_word(cell, "true");
    return *value != 0 || disr_read_number(cell, value) || disr_same_word(cell, "false") ||
           disr_is_missing(cell) || disr_word_rank(cell, "- -- \u2013 \u2014 .") > 0;
}

static bool holds_entries(const disr_cells *row, size_t first)
{
    double value = 0;
    while (first < row->count && read_entry(disr_cell(row, first), &value)) {
        first++;
    }
    return first >= row->count;
}

static disr_status measure(matrix *self, const disr_text *text, disr_error *error)
{
    self->start = disr_cursor_in_table(text, DISR_TABLE_COMMENTS);
    disr_cursor below = self->start;
    for (int i = 0; i < 2 && text->is_sheet && disr_cursor_find_content(&below); i++) {
        const size_t indent = strspn(below.at, "\t");
        self->start.indent = i == 0 || indent < self->start.indent ? indent : self->start.indent;
        disr_cursor_next_line(&below);
    }
    below = self->start;
    DISR_TRY(disr_cells_next(&self->header, &below, error));
    disr_cursor cursor = below;
    DISR_TRY(disr_cells_next(&self->row, &cursor, error));
    /* A sheet leaves out the empty cells at the end of a row. */
    const bool counts_all = self->start.separator != DISR_BLANKS &&
                            self->row.fields <= self->header.count + 1 &&
                            self->row.count != self->header.count;
    const size_t own = counts_all ? self->row.fields : self->row.count;
    const size_t width = text->is_sheet && own < self->header.count ? self->header.count : own;
    size_t rows = 2;
    for (; rows <= width + 1 && disr_cursor_find_content(&cursor);) {
        rows += strchr("\n", cursor.at[strspn(cursor.at, ",; \t")]) == NULL;
        disr_cursor_next_line(&cursor);
    }
    /* An empty first cell may stand above the names, or on the diagonal. Names do not repeat. */
    bool has_corner = *disr_cell(&self->header, 0) == '\0';
    for (size_t i = 2; i < self->header.count; i++) {
        has_corner &= strcmp(disr_cell(&self->header, i), disr_cell(&self->header, i - 1)) != 0;
    }
    const bool has_header = rows == width + 1 || self->header.count + 1 == width ||
                            (rows == width && (has_corner || !holds_entries(&self->header, 0)));
    const size_t order = rows - has_header;
    if (order > 1 && width >= order && width <= order + 1 &&
        holds_entries(&self->row, width - order) &&
        (!has_header || self->header.count >= order + has_corner)) {
        self->order = order;
        self->named = width - order;
    }
    self->start = has_header ? below : self->start;
    self->header.count *= has_header;
    return DISR_OK;
}

static const char *column_name(const matrix *self, size_t column)
{
    return disr_cell(&self->header, self->header.count - self->order + column);
}

/* An adjacency matrix has the same names down as across. Or else it has nothing on its diagonal,
 * and only 0 and 1 unless it is symmetric. */
static disr_status inspect_small(matrix *self, bool *is_matrix, disr_error *error)
{
    double entry[SURELY_A_MATRIX][SURELY_A_MATRIX] = {{0}};
    bool binary = true, symmetric = true, named_alike = self->named > 0 && self->header.count > 0;
    disr_cursor cursor = self->start;
    for (size_t i = 0; i < self->order; i++) {
        DISR_TRY(disr_cells_next(&self->row, &cursor, error));
        named_alike = named_alike && strcmp(disr_cell(&self->row, 0), column_name(self, i)) == 0;
        for (size_t j = 0; j < self->order; j++) {
            *is_matrix &= read_entry(disr_cell(&self->row, self->named + j), &entry[i][j]) &&
                          (i != j || entry[i][j] == 0);
            binary &= entry[i][j] == 0 || entry[i][j] == 1;
            symmetric &= j > i || entry[i][j] == entry[j][i];
        }
    }
    *is_matrix = named_alike || (*is_matrix && (binary || symmetric) && self->order > 2);
    return DISR_OK;
}

disr_status disr_inspect_matrix(const disr_text *text, bool *fits)
{
    matrix self = {0};
    disr_status status = measure(&self, text, NULL);
    *fits = status == DISR_OK && self.order > 0 && !disr_names_ends(&self.header);
    if (*fits && self.order < SURELY_A_MATRIX) {
        status = inspect_small(&self, fits, NULL);
    }
    disr_cells_release(&self.header);
    disr_cells_release(&self.row);
    return status;
}

/* R and MATLAB call unnamed columns V1, X1 or Var1. */
static bool is_made_up(const char *name, size_t column)
{
    const size_t letters = strspn(name, "VXar");
    return letters > 0 && disr_count_of(name + letters) == column + 1;
}

/* `users` has room for those of the rows, and then those of the columns. */
static disr_status name_users(matrix *self, disr_listing *listing, uint32_t *users,
                              disr_error *error)
{
    const bool has_names =
        self->header.count > 0 && !is_made_up(column_name(self, self->order - 1), self->order - 1);
    disr_cursor cursor = self->start;
    for (size_t i = 0; i < self->order; i++) {
        if (self->named > 0) {
            DISR_TRY(disr_cells_next(&self->row, &cursor, error));
        }
        DISR_TRY(self->named > 0 || has_names
                     ? disr_listing_vertex(listing,
                                           self->named > 0 ? disr_cell(&self->row, 0)
                                                           : column_name(self, i),
                                           &users[i], error)
                     : disr_listing_user(listing, DISR_DIGITS(i + 1), &users[i], error));
        users[self->order + i] = users[i];
    }
    if (listing->namesakes > 0 && self->header.count == 0) {
        return DISR_BAD_FILE(
            error, &listing->text,
            "looks like a matrix, but is not square; give each user a row and a column");
    }
    if (self->named == 0 && !has_names && listing->users->numbered < self->order) {
        listing->users->numbered = self->order;
    }
    /* Columns may come in another order than the rows. R respells names, and pandas may number
     * them. */
    size_t known = 0, alike = 0;
    for (size_t i = 0; i < self->order && has_names && self->named > 0; i++) {
        char names[2][DISR_WORD_SIZE];
        known +=
            disr_labels_find(&listing->vertex_names, column_name(self, i), &(uint32_t){0}) != 0;
        disr_plain_name(column_name(self, i), names[0]);
        disr_plain_name(disr_labels_text(&listing->users->labels, users[i]), names[1]);
        alike += strcmp(names[0], names[1]) == 0 ||
                 (*names[0] == 'x' && strcmp(names[0] + 1, names[1]) == 0) ||
                 disr_count_of(names[0]) == i;
    }
    for (size_t i = 0; i < self->order && known == self->order && listing->namesakes == 0; i++) {
        DISR_TRY(disr_listing_user(listing, column_name(self, i), &users[self->order + i], error));
    }
    if (has_names && self->named > 0 && known < self->order && alike < self->order) {
        return DISR_BAD_LINE(error, &listing->text, self->header.line,
                             "the matrix has other names for its columns than for its rows; give "
                             "both the same users");
    }
    return DISR_OK;
}

static disr_status read_entries(matrix *self, disr_listing *listing, const uint32_t *users,
                                disr_error *error)
{
    DISR_TRY(disr_listing_name_layer(listing, "1", "", error));
    listing->implies_weights = true;
    disr_cursor cursor = self->start;
    size_t zeros = 0;
    for (size_t i = 0; i < self->order; i++) {
        DISR_TRY(disr_cells_next(&self->row, &cursor, error));
        const size_t width = self->named + self->order;
        for (size_t j = 0; j < self->order; j++) {
            double value = 0;
            if (self->row.count > width ||
                ((self->start.separator == DISR_BLANKS ? self->row.count : self->row.fields) <
                     width &&
                 !listing->text.is_sheet) ||
                !read_entry(disr_cell(&self->row, self->named + j), &value)) {
                return DISR_BAD_ROW(error, &self->row,
                                    "a row of this matrix needs %zu numbers; correct it",
                                    self->order);
            }
            const char *cell = disr_cell(&self->row, self->named + j);
            const bool is_link = value != 0 && isfinite(value);
            const bool is_wrong = listing->reads_weights && i != j && *cell != '\0' &&
                                  (disr_is_missing(cell) || !isfinite(value));
            const disr_listed_link link = {.ends = {users[i], users[self->order + j]},
                                           .weight = value != 1 ? cell : NULL,
                                           .layer = "1",
                                           .line = self->row.line};
            zeros += !is_link;
            DISR_TRY(is_link || is_wrong ? disr_listing_link(listing, &link, error) : DISR_OK);
        }
    }
    if (zeros <= self->order && listing->layers->weighted &&
        listing->text.options.input_format == NULL) {
        return DISR_BAD_FILE(
            error, &listing->text,
            "is a square table without zeros, as distances or correlations are; set what is no "
            "link to 0, or if all are linked, say ⟦--input-format matrix⟧");
    }
    return DISR_OK;
}

disr_status disr_read_matrix(disr_listing *listing, disr_error *error)
{
    matrix self = {0};
    disr_status status = measure(&self, &listing->text, error);
    if (status == DISR_OK && self.order == 0) {
        status =
            DISR_BAD_FILE(error, &listing->text,
                          "is not a square table of numbers; give each user a row and a column");
    }
    uint32_t *users = disr_allocate(2 * self.order, sizeof *users);
    status = status == DISR_OK && users == NULL ? DISR_NO_MEMORY(error) : status;
    status = status == DISR_OK ? name_users(&self, listing, users, error) : status;
    status = status == DISR_OK ? read_entries(&self, listing, users, error) : status;
    free(users);
    disr_cells_release(&self.header);
    disr_cells_release(&self.row);
    return status;
}
