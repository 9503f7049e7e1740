/* A user and all its neighbours on each row: adjacency lists, and SIF, which has a relation
 * between. */
#include "read/graph/formats.h"
#include "read/separator.h"
#include "read/table.h"

#include <string.h>

/* Some write a colon after the user. */
static const char *user_of(disr_row *row)
{
    char *user = row->characters + row->starts[0];
    const size_t length = strlen(user);
    if (length > 1 && user[length - 1] == ':') {
        user[length - 1] = '\0';
    }
    return user;
}

static disr_status add_row(disr_listing *listing, disr_row *row, size_t first, disr_error *error)
{
    uint32_t users[2];
    const char *layer = first > 1 && listing->multiplex ? disr_cell(row, 1) : "1";
    if (disr_opens_bracket(disr_cell(row, 0))) {
        return DISR_BAD_LINE(error, &listing->text, row->line,
                             "a bracket in \"%s\" is not closed; if names hold blanks or commas, "
                             "write the file with delimiter=\"\\t\"",
                             DISR_EXCERPT(disr_cell(row, 0)));
    }
    DISR_TRY(disr_listing_user(listing, user_of(row), &users[0], error));
    if (row->count == first && first > 1) {
        return DISR_BAD_LINE(error, &listing->text, row->line,
                             "the relation has no target; write `user relation user`");
    }
    for (size_t i = first; i < row->count; i++) {
        const char *cell = disr_cell(row, i);
        if (*cell == '\0' || *cell == '{' || *cell == '[' || row->fields > row->count + 1) {
            return DISR_BAD_LINE(error, &listing->text, row->line,
                                 "\"%s\" is not a neighbour; write the network with networkx's "
                                 "write_adjlist or write_edgelist",
                                 DISR_EXCERPT(cell));
        }
        DISR_TRY(disr_listing_user(listing, cell, &users[1], error));
        DISR_TRY(disr_listing_link(listing, users, (const char *const[]){layer, layer}, error));
    }
    return DISR_OK;
}

/* The neighbours start in column `first`. */
static disr_status read_rows(disr_listing *listing, size_t first, const char *format,
                             disr_error *error)
{
    disr_cursor cursor = disr_cursor_start(&listing->text);
    const char separator = disr_find_separator(&cursor, DISR_TABLE_COMMENTS);
    disr_row row = {0};
    disr_status status = DISR_OK;
    while (status == DISR_OK &&
           (status = disr_row_next(&row, &cursor, separator, DISR_TABLE_COMMENTS, error)) ==
               DISR_OK &&
           row.count > 0) {
        status = add_row(listing, &row, first, error);
    }
    disr_row_release(&row);
    disr_format(listing->reading, sizeof listing->reading, "%s", format);
    return status;
}

disr_status disr_read_adjacency_list(disr_listing *listing, disr_error *error)
{
    return read_rows(listing, 1, "adjacency list", error);
}

disr_status disr_read_sif(disr_listing *listing, disr_error *error)
{
    return read_rows(listing, 2, "SIF", error);
}

typedef struct {
    disr_labels users;
    disr_row row;
    disr_status status;
    size_t narrowest, widest;
    uint64_t asymmetry; /* each mention adds a number, which the mention back takes away */
} survey;

/* On the first pass every row must start with a new user, and on the second name only those. */
static bool survey_rows(survey *self, const disr_text *text, bool is_second)
{
    disr_cursor cursor = disr_cursor_start(text);
    const char separator = disr_find_separator(&cursor, DISR_TABLE_COMMENTS);
    for (uint32_t place = 0; (self->status = disr_row_next(&self->row, &cursor, separator,
                                                           DISR_TABLE_COMMENTS, NULL)) == DISR_OK;
         place++) {
        const size_t count = self->row.count;
        uint32_t user = 0;
        self->status =
            count > 0 ? disr_labels_add(&self->users, user_of(&self->row), &user, NULL) : DISR_OK;
        if (count == 0 || self->status != DISR_OK || user != place) {
            return count == 0;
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
    return false;
}

/* A list of links has rows of one width, but for a weight, and does not mirror each mention. */
disr_status disr_inspect_adjacency_list(const disr_text *text, bool *fits)
{
    survey self = {0};
    *fits = survey_rows(&self, text, false) && self.users.count > 2 && self.widest > 1 &&
            (self.widest > 2 || self.narrowest == 1) && survey_rows(&self, text, true);
    disr_labels_release(&self.users);
    disr_row_release(&self.row);
    *fits &= self.narrowest == 1 || self.widest > self.narrowest + 1 || self.asymmetry == 0;
    return self.status;
}
