/* A user and all its neighbours on each row: adjacency lists, and SIF, which has a relation
 * between. */
#include "read/graph/steps.h"
#include "read/table.h"

#include <string.h>

/* Some write a colon after the user. */
static const char *user_of(disr_cells *row)
{
    char *user = row->characters + row->starts[0];
    const size_t length = strlen(user);
    if (length > 1 && user[length - 1] == ':') {
        user[length - 1] = '\0';
    }
    return user;
}

static disr_status add_row(disr_listing *listing, disr_cells *row, size_t first, disr_error *error)
{
    disr_listed_link link = {.layer = first > 1 && listing->multiplex ? disr_cell(row, 1) : "1",
                             .line = row->line};
    DISR_TRY(disr_check_bracket(row, 0, error));
    DISR_TRY(disr_listing_user(listing, user_of(row), &link.ends[0], error));
    if (row->count == first && first > 1) {
        return DISR_BAD_ROW(error, row, "the relation has no target; write `user relation user`");
    }
    for (size_t i = first; i < row->count; i++) {
        const char *cell = disr_cell(row, i);
        if (*cell == '\0' || *cell == '{' || *cell == '[' || row->fields > row->count + 1) {
            return DISR_BAD_ROW(error, row,
                                "\"%s\" is not a neighbour; write the network with networkx's "
                                "write_adjlist or write_edgelist",
                                DISR_EXCERPT(cell));
        }
        DISR_TRY(disr_listing_user(listing, cell, &link.ends[1], error));
        DISR_TRY(disr_listing_link(listing, &link, error));
    }
    return DISR_OK;
}

disr_status disr_read_adjacency_list(disr_listing *listing, disr_error *error)
{
    const size_t first =
        strcmp(listing->format, "sif") == 0 ? 2 : 1; /* the column of a neighbour */
    disr_cursor cursor = disr_cursor_in_table(&listing->text, DISR_TABLE_COMMENTS);
    disr_status status = DISR_OK;
    if (first > 1) {
        cursor.separator =
            strchr(cursor.at, '\t') != NULL ? '\t' : DISR_BLANKS; /* SIF's own rule */
    }
    while (disr_cells_more(&listing->row, &cursor, &status, error)) {
        status = add_row(listing, &listing->row, first, error);
    }
    return status;
}

typedef struct {
    disr_labels users;
    disr_cells row;
    disr_status status;
    size_t narrowest, widest;
    uint64_t asymmetry; /* each mention adds a number, which the mention back takes away */
} inspection;

/* On the first pass every row must start with a new user, and on the second name only those. */
static bool inspect_rows(inspection *self, const disr_text *text, bool is_second)
{
    disr_cursor cursor = disr_cursor_in_table(text, DISR_TABLE_COMMENTS);
    for (uint32_t place = 0; disr_cells_more(&self->row, &cursor, &self->status, NULL); place++) {
        const size_t count = self->row.count;
        uint32_t user = 0;
        self->status = disr_labels_add(&self->users, user_of(&self->row), &user, NULL);
        if (user != place) {
            return false;
        }
        self->narrowest = place == 0 || count < self->narrowest ? count : self->narrowest;
        self->widest = count > self->widest ? count : self->widest;
        for (size_t i = 1; i < count && is_second; i++) {
            uint32_t other = 0;
            if (!disr_labels_find(&self->users, disr_cell(&self->row, i), &other)) {
                return false;
            }
            const uint64_t pair = disr_link_between(user, other) * UINT64_C(0x9e3779b97f4a7c15);
            self->asymmetry += (user < other ? 1 : UINT64_MAX) * (pair ^ pair >> 29);
        }
    }
    return self->status == DISR_OK;
}

/* A list of links has rows of one width, but for a weight, and does not mirror each mention. */
disr_status disr_inspect_adjacency_list(const disr_text *text, bool *fits)
{
    inspection self = {0};
    *fits = inspect_rows(&self, text, false) && self.users.count > 2 && self.widest > 1 &&
            (self.widest > 2 || self.narrowest == 1) && inspect_rows(&self, text, true);
    disr_labels_release(&self.users);
    disr_cells_release(&self.row);
    *fits &= self.narrowest == 1 || self.widest > self.narrowest + 1 || self.asymmetry == 0;
    return self.status;
}
