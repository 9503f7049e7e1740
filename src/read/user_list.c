/* A list of users: labels on lines of their own, tables with a column "user", or both in turn. */
#include "base/memory.h"
#include "network/labels.h"
#include "read/file/load.h"
#include "read/numbers.h"
#include "read/rows.h"
#include "read/words.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const disr_labels *labels;
    disr_text text;
    disr_row row;
    char separator; /* of the latest header, or 0 */
    size_t column;
    bool *listed;
    uint32_t *users;
    size_t count;
    size_t settings;       /* our own tables start with so many columns of them, up to lambda */
    const char *first_row; /* under the latest header */
    bool is_mixed;
} reader;

/* Our tables put an apostrophe before a label that a spreadsheet would run, or that has one. */
static bool find_user(const reader *self, const char *label, bool in_table, uint32_t *user)
{
    const bool guarded = label[0] == '\'';
    char digits[DISR_NUMBER_SIZE];
    bool rounded = false;
    const char *plain = disr_plain_id(label, digits, &rounded);
    return (guarded && in_table && disr_labels_find(self->labels, label + 1, user)) ||
           disr_labels_find(self->labels, label, user) ||
           (guarded && disr_labels_find(self->labels, label + 1, user)) ||
           (!rounded && disr_labels_find(self->labels, plain, user));
}

/* A line that cannot be split this way has no cells. */
static disr_status split(reader *self, disr_cursor line, char separator, disr_error *error)
{
    const disr_status status = disr_row_read(&self->row, &line, separator, NULL);
    self->row.count = status == DISR_OK ? self->row.count : 0;
    return status == DISR_ERROR_MEMORY ? DISR_NO_MEMORY(error) : DISR_OK;
}

static size_t count_settings(const disr_row *header)
{
    size_t count = header->count;
    while (count > 0 && strcmp(disr_cell(header, count - 1), "lambda") != 0) {
        count--;
    }
    return count;
}

static bool has_other_settings(reader *self, const char *row)
{
    self->first_row = self->first_row != NULL ? self->first_row : row;
    size_t length = 0;
    for (size_t cells = 0; cells < self->settings && strchr("\n", row[length]) == NULL; length++) {
        cells += row[length] == self->separator ? 1 : 0;
    }
    return self->separator != DISR_BLANKS && strncmp(row, self->first_row, length) != 0;
}

static disr_status read_header(reader *self, disr_cursor line, bool *found, disr_error *error)
{
    for (const char *separator = ",;\t "; *separator != '\0'; separator++) {
        DISR_TRY(split(self, line, *separator, error));
        for (size_t column = 0; column < self->row.count; column++) {
            /* Where blanks separate, "user 7" is more likely a label. */
            if (disr_same_word(disr_cell(&self->row, column), "user") &&
                (*separator != DISR_BLANKS || self->row.count > 2)) {
                self->separator = *separator;
                self->column = column;
                self->settings = count_settings(&self->row);
                self->first_row = NULL;
                *found = true;
                return DISR_OK;
            }
        }
    }
    return DISR_OK;
}

/* `whole` is the line without its padding. */
static disr_status read_line(reader *self, disr_cursor line, const char *whole, disr_error *error)
{
    const bool has_header = self->separator != '\0';
    DISR_TRY(split(self, line, has_header ? self->separator : ',', error));
    const bool in_table = has_header && self->row.count > self->column;
    const char *cell = in_table               ? disr_cell(&self->row, self->column)
                       : self->row.count == 1 ? disr_cell(&self->row, 0)
                                              : whole;
    uint32_t user = 0;
    /* A header may follow another where files were joined, and someone may be called "user". */
    const bool repeats_header = in_table && self->column > 0 && disr_same_word(cell, "user") &&
                                !disr_is_number(disr_cell(&self->row, self->column - 1));
    if ((!in_table && find_user(self, whole, false, &user)) ||
        (!repeats_header && find_user(self, cell, in_table, &user)) ||
        disr_labels_find(self->labels, whole, &user)) {
        self->is_mixed |= in_table && has_other_settings(self, line.at);
        if (!self->listed[user]) {
            self->listed[user] = true;
            self->users[self->count++] = user;
        }
        return DISR_OK;
    }
    char unknown[DISR_EXCERPT_SIZE];
    disr_excerpt(cell, unknown);
    bool skipped = self->row.count == 0 && strchr(whole, '"') == NULL; /* only separators */
    skipped |= whole[0] == '#' && strchr("# \t", whole[1]) != NULL;
    skipped |= line.line == 1 && disr_after_word(whole, "sep=") != NULL; /* Excel's hint */
    if (!skipped) {
        DISR_TRY(read_header(self, line, &skipped, error));
    }
    return skipped ? DISR_OK
                   : DISR_BAD_LINE(error, &self->text, line.line,
                                   "the network has no user \"%s\"; give one of its labels on each "
                                   "line, or CSV with a column named user",
                                   unknown);
}

static disr_status read_lines(reader *self, char *whole, disr_error *error)
{
    for (disr_cursor line = disr_cursor_start(&self->text); disr_cursor_find_content(&line, "");
         disr_cursor_next_line(&line)) {
        const char *start = disr_skip_blanks(line.at);
        size_t length = strcspn(start, "\n");
        while (length > 0 && disr_is_blank(start[length - 1])) {
            length--;
        }
        memcpy(whole, start, length);
        whole[length] = '\0';
        DISR_TRY(read_line(self, line, whole, error));
    }
    return DISR_OK;
}

disr_status disr_user_list_read(const char *path, const disr_read_options *options,
                                const disr_labels *labels, uint32_t **users, size_t *count,
                                disr_error *error)
{
    *users = NULL;
    disr_read_options settings;
    reader self = {.labels = labels};
    DISR_TRY(disr_read_options_copy(&settings, options, error));
    DISR_TRY(disr_text_load(&self.text, path, &settings, error));
    char *whole = disr_allocate(self.text.size + 1, 1);
    self.listed = disr_allocate(labels->count, sizeof *self.listed);
    self.users = disr_allocate(labels->count, sizeof *self.users);
    const disr_status status = whole != NULL && self.listed != NULL && self.users != NULL
                                   ? read_lines(&self, whole, error)
                                   : DISR_NO_MEMORY(error);
    if (status == DISR_OK && self.is_mixed) {
        disr_note(settings.note, settings.note_context,
                  "warning: %s holds lists for several settings, and all its %zu users count; keep "
                  "only the rows that you mean",
                  self.text.name, self.count);
    }
    free(whole);
    free(self.listed);
    free(self.text.data);
    disr_row_release(&self.row);
    if (status != DISR_OK) {
        free(self.users);
        return status;
    }
    *users = self.users;
    *count = self.count;
    return DISR_OK;
}

void disr_user_list_free(uint32_t *users)
{
    free(users);
}
