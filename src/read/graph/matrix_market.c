/* An adjacency matrix in Matrix Market form, sparse or dense. Its users are "1" up to its size. */
#include "read/graph/steps.h"

#include "read/numbers.h"

typedef struct {
    disr_listing *listing;
    disr_cursor cursor;
    disr_cells *row;
    bool dense;
    bool triangle; /* only the lower one is stored */
    bool diagonal; /* a dense triangle includes it */
    size_t values; /* in each entry */
    size_t size;
    uint64_t entries;
    size_t place[2]; /* the row and the column of the next dense entry */
} matrix_reader;

static disr_status read_banner(matrix_reader *self, disr_error *error)
{
    (void)disr_cursor_find_content(&self->cursor);
    DISR_TRY(disr_cells_read(self->row, &self->cursor, error));
    self->cursor.comments = "%";
    const char *storage = disr_cell(self->row, 2), *field = disr_cell(self->row, 3),
               *symmetry = disr_cell(self->row, 4);
    if (disr_name_rank(disr_cell(self->row, 0), "matrixmarket") == 0 ||
        disr_name_rank(storage, "coordinate array") == 0 ||
        disr_name_rank(field, "pattern complex real double integer unsignedinteger") == 0 ||
        disr_name_rank(symmetry, "general skewsymmetric symmetric hermitian") == 0) {
        return DISR_BAD_ROW(error, self->row,
                            "the banner is wrong; write one such as "
                            "%%%%MatrixMarket matrix coordinate pattern symmetric");
    }
    self->dense = disr_same_word(storage, "array");
    self->values = disr_same_word(field, "pattern") ? 0 : disr_same_word(field, "complex") ? 2 : 1;
    self->triangle = !disr_same_word(symmetry, "general");
    self->diagonal = disr_name_rank(symmetry, "skewsymmetric") == 0;
    return DISR_OK;
}

static disr_status read_size(matrix_reader *self, disr_error *error)
{
    DISR_TRY(disr_cells_next(self->row, &self->cursor, error));
    const size_t columns = disr_count_of(disr_cell(self->row, 1));
    const size_t listed = self->dense ? 0 : disr_count_of(disr_cell(self->row, 2));
    self->size = disr_count_of(disr_cell(self->row, 0));
    if (self->size == SIZE_MAX || columns == SIZE_MAX || listed == SIZE_MAX) {
        return DISR_BAD_ROW(error, self->row,
                            "the size line is missing or wrong; write ROWS COLUMNS%s",
                            self->dense ? "" : " ENTRIES");
    }
    if (columns != self->size || self->size > DISR_MAX_USERS) {
        return DISR_BAD_ROW(error, self->row,
                            "the matrix is %zu by %zu; give a square adjacency matrix of "
                            "at most %d users",
                            self->size, columns, DISR_MAX_USERS);
    }
    const uint64_t size = self->size;
    const uint64_t stored =
        self->triangle ? size * (size - 1) / 2 + size * self->diagonal : size * size;
    self->entries = self->dense ? stored : listed;
    self->place[0] = self->diagonal ? 1 : 2;
    self->place[1] = 1;
    disr_users *users = self->listing->users;
    users->numbered = self->size > users->numbered ? self->size : users->numbered;
    return DISR_OK;
}

static disr_status read_place(matrix_reader *self, size_t place[2], disr_error *error)
{
    for (size_t i = 0; i < 2; i++) {
        const char *cell = disr_cell(self->row, i);
        place[i] = self->dense ? self->place[i] : disr_count_of(cell);
        if (!self->dense && (place[i] < 1 || place[i] > self->size)) {
            return DISR_BAD_ROW(error, self->row,
                                "\"%s\" is not a row or column; number them from 1 to %zu",
                                DISR_EXCERPT(cell), self->size);
        }
    }
    /* Dense entries run down the columns. */
    if (self->dense && ++self->place[0] > self->size) {
        self->place[1]++;
        self->place[0] = self->triangle ? self->place[1] + !self->diagonal : 1;
    }
    return DISR_OK;
}

static disr_status read_entry(matrix_reader *self, disr_error *error)
{
    const size_t first_value = self->dense ? 0 : 2;
    size_t place[2];
    DISR_TRY(read_place(self, place, error));
    if (self->dense && self->row->count != self->values) {
        return DISR_BAD_ROW(error, self->row, "this is not one entry; write one on each line");
    }
    bool linked = self->values == 0;
    disr_listed_link link = {.layer = "1",
                             .way = self->triangle ? DISR_UNDIRECTED : DISR_DIRECTED,
                             .line = self->row->line};
    for (size_t i = 0; i < self->values; i++) {
        double value = 0;
        if (!disr_read_number(disr_cell(self->row, first_value + i), &value)) {
            return DISR_BAD_ROW(error, self->row,
                                "the entry's value is missing or not a number; add it, or "
                                "say \"pattern\" in the banner");
        }
        linked |= value != 0;
        if (value != (i == 0)) {
            link.weight = i == 0 ? disr_cell(self->row, first_value) : "complex";
        }
    }
    if (!linked) {
        return DISR_OK;
    }
    DISR_TRY(disr_listing_user(self->listing, DISR_DIGITS(place[0]), &link.ends[0], error));
    DISR_TRY(disr_listing_user(self->listing, DISR_DIGITS(place[1]), &link.ends[1], error));
    return disr_listing_link(self->listing, &link, error);
}

disr_status disr_read_matrix_market(disr_listing *listing, disr_error *error)
{
    matrix_reader self = {
        .listing = listing, .cursor = disr_cursor_start(&listing->text, ""), .row = &listing->row};
    listing->implies_weights = true;
    DISR_TRY(disr_listing_name_layer(listing, "1", "", error));
    DISR_TRY(read_banner(&self, error));
    DISR_TRY(read_size(&self, error));
    for (uint64_t count = 0;; count++) {
        DISR_TRY(disr_cells_next(self.row, &self.cursor, error));
        if ((self.row->count == 0) != (count == self.entries)) {
            return DISR_BAD_ROW(error, self.row,
                                "the entries %s the %ju that the size line promises; check "
                                "that the file is whole",
                                self.row->count == 0 ? "end short of" : "go beyond",
                                (uintmax_t)self.entries);
        }
        if (self.row->count == 0) {
            return DISR_OK;
        }
        DISR_TRY(read_entry(&self, error));
    }
}
