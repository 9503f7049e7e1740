#include "read/graph/siblings.h"

#include "read/file/load.h"
#include "read/numbers.h"
#include "read/separator.h"

#include <stdlib.h>

typedef disr_status (*row_reader)(disr_listing *listing, const disr_row *row, char separator,
                                  disr_error *error);

/* The header is no layer's id, so it needs no special care. */
static disr_status name_layer(disr_listing *listing, const disr_row *row, char separator,
                              disr_error *error)
{
    char name[DISR_WORD_SIZE];
    size_t length = disr_format(name, sizeof name, "%s", disr_cell(row, 1));
    for (size_t i = 2; separator == DISR_BLANKS && i < row->count; i++) {
        length += disr_format(name + length, sizeof name - length, " %s", disr_cell(row, i));
    }
    uint32_t layer = 0;
    return disr_labels_find(&listing->layer_ids, disr_cell(row, 0), &layer)
               ? disr_listed_layer_name(&listing->layers[layer], name, error)
               : DISR_OK;
}

/* These lists number their users, which tells them from a header; and only for numbered links. */
static disr_status add_user(disr_listing *listing, const disr_row *row, char separator,
                            disr_error *error)
{
    (void)separator;
    const disr_labels *labels = &listing->users->labels;
    const bool is_user = disr_is_number(disr_cell(row, 0)) && labels->count > 0 &&
                         disr_is_number(disr_labels_text(labels, 0));
    return is_user ? disr_listing_user(listing, disr_cell(row, 0), &(uint32_t){0}, error) : DISR_OK;
}

static disr_status read_sibling(disr_listing *listing, const char *path, const char *suffix,
                                row_reader read, disr_error *error)
{
    char name[PATH_MAX];
    disr_text text;
    DISR_TRY(
        disr_text_load_sibling(&text, &listing->text, path, suffix, name, listing->options, error));
    if (text.data == NULL) {
        return DISR_OK;
    }
    const size_t users = listing->users->labels.count;
    disr_cursor cursor = disr_cursor_start(&text);
    const char separator = disr_find_separator(&cursor, "#%");
    disr_row row = {0};
    disr_status status = DISR_OK;
    while (status == DISR_OK &&
           (status = disr_row_next(&row, &cursor, separator, "#%", error)) == DISR_OK &&
           row.count > 0) {
        status = read(listing, &row, separator, error);
    }
    const size_t added = listing->users->labels.count - users;
    if (added > 0) {
        disr_note(listing->options->note, listing->options->note_context,
                  "%s adds %zu user%s without links", name, added, disr_plural(added));
    }
    disr_row_release(&row);
    free(text.data);
    return status;
}

disr_status disr_read_siblings(disr_listing *listing, const char *path, disr_error *error)
{
    DISR_TRY(read_sibling(listing, path, DISR_LAYER_NAMES_SUFFIX, name_layer, error));
    return read_sibling(listing, path, DISR_USER_LIST_SUFFIX, add_user, error);
}
