#include "read/graph/steps.h"

#include "read/file/load.h"
#include "read/numbers.h"

#include <stdlib.h>

/* A header is no layer's id, and no number as the users' are, so it needs no special care. */
static disr_status read_row(disr_listing *listing, const disr_cells *row, bool of_layers,
                            char separator, disr_error *error)
{
    const disr_labels *labels = &listing->users->labels;
    const char *id = disr_cell(row, 0);
    if (of_layers && disr_labels_find(&listing->layer_ids, id, &(uint32_t){0})) {
        char name[DISR_WORD_SIZE];
        disr_cells_join(row, name);
        return disr_listing_name_layer(listing, id,
                                       separator == DISR_BLANKS ? name : disr_cell(row, 1), error);
    }
    const bool is_user = !of_layers && disr_is_number(id) && labels->count > 0 &&
                         disr_is_number(disr_labels_text(labels, 0));
    return is_user ? disr_listing_user(listing, id, &(uint32_t){0}, error) : DISR_OK;
}

disr_status disr_read_sibling(disr_listing *listing, const char *path, bool of_layers,
                              disr_error *error)
{
    const char *suffix = of_layers ? DISR_LAYER_NAMES_SUFFIX : DISR_USER_LIST_SUFFIX;
    char name[PATH_MAX];
    disr_text text;
    DISR_TRY(disr_text_load_sibling(&text, &listing->text, path, suffix, name, error));
    if (text.data == NULL) {
        return DISR_OK;
    }
    const size_t users = listing->users->labels.count;
    disr_cursor cursor = disr_cursor_in_table(&text, DISR_TABLE_COMMENTS);
    disr_status status = DISR_OK;
    while (disr_cells_more(&listing->row, &cursor, &status, error)) {
        status = read_row(listing, &listing->row, of_layers, cursor.separator, error);
    }
    const size_t added = listing->users->labels.count - users;
    if (added > 0) {
        DISR_NOTE(&text, " adds %zu user%s without links", added, disr_plural(added));
    }
    free(text.data);
    return status;
}
