/* A list of users: labels on lines of their own, a table with a column of them, or both in turn. */
#include "read/user_list.h"

#include "base/memory.h"
#include "network/labels.h"
#include "read/file/load.h"
#include "read/numbers.h"
#include "read/roles.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#define REMEDY "give one of its labels on each line, or CSV with a column named user"

/* R calls the column of a vector "x". */
static const disr_role ROLE = {"user", DISR_USER_NAMES " users nodes ids names x v1"};

typedef struct {
    const disr_labels *labels;
    disr_text text;
    disr_role_table cast;
    bool has_looked; /* for a table */
    disr_cursor cursor;
    disr_cells row;
    size_t column; /* under the latest header; DISR_NO_COLUMN before any */
    char *whole;   /* the current line, without its padding */
    bool *listed;
    uint32_t *users;
    size_t count;
    size_t settings;       /* our own tables start with so many columns of them, up to lambda */
    const char *first_row; /* under the latest header */
    bool is_mixed;
    disr_labels unknown; /* that were skipped */
    disr_error first_unknown;
} reader;

/* Our tables put an apostrophe before a label that a spreadsheet would run, or that has one. */
bool disr_find_user(const disr_labels *labels, const char *label, bool in_table, uint32_t *user)
{
    const bool guarded = label[0] == '\'';
    bool rounded = false;
    const char *plain = DISR_PLAIN_ID(label, &rounded);
    return (guarded && in_table && disr_labels_find(labels, label + 1, user)) ||
           disr_labels_find(labels, label, user) ||
           (guarded && disr_labels_find(labels, label + 1, user)) ||
           (!rounded && disr_labels_find(labels, plain, user));
}

static void add_user(reader *self, uint32_t user)
{
    if (!self->listed[user]) {
        self->listed[user] = true;
        self->users[self->count++] = user;
    }
}

/* `place` is a line or a row. */
static disr_status skip_unknown(reader *self, const char *label, const char *kind, size_t place,
                                disr_error *error)
{
    if (self->unknown.count == 0) {
        disr_error_set(&self->first_unknown, DISR_ERROR_INPUT,
                       "%s, %s %zu: the network has no user \"%s\"", self->text.name, kind, place,
                       DISR_EXCERPT(label));
    }
    if (!self->text.options.skips_unknown) {
        return DISR_BAD_INPUT(error, "%s; " REMEDY, self->first_unknown.message);
    }
    return disr_labels_add(&self->unknown, label, &(uint32_t){0}, error);
}

static disr_status report_unknown(const reader *self, disr_error *error)
{
    const size_t unknown = self->unknown.count, all = unknown + self->count;
    if (unknown > self->count) {
        return DISR_BAD_INPUT(
            error, "%s, and lacks %zu of the %zu in all, which is too many to skip; " REMEDY,
            self->first_unknown.message, unknown, all);
    }
    if (unknown > 0) {
        DISR_WARN_TO(&self->text.options, "%s; skipped %zu of the %zu users as unknown",
                     self->first_unknown.message, unknown, all);
    }
    return DISR_OK;
}

/* Moves past the row. A line that cannot be split this way has no cells. */
static disr_status split(reader *self, disr_cursor *cursor, disr_error *error)
{
    const disr_cursor line = *cursor;
    const disr_status status = disr_cells_read(&self->row, cursor, NULL);
    if (status != DISR_OK) {
        self->row.count = 0;
        *cursor = line;
        disr_cursor_next_line(cursor);
    }
    return disr_only_memory(status, error);
}

static bool has_other_settings(reader *self, disr_cursor row)
{
    self->first_row = self->first_row != NULL ? self->first_row : row.at;
    size_t length = 0;
    for (size_t cells = 0; cells < self->settings && strchr("\n", row.at[length]) == NULL;
         length++) {
        cells += row.at[length] == row.separator ? 1 : 0;
    }
    return row.separator != DISR_BLANKS && strncmp(row.at, self->first_row, length) != 0;
}

static void start_table(reader *self, const disr_cells *header, size_t column, disr_cursor rows)
{
    self->settings = header->count;
    while (self->settings > 0 && strcmp(disr_cell(header, self->settings - 1), "lambda") != 0) {
        self->settings--;
    }
    self->column = column;
    self->cursor = rows;
    self->cursor.comments = "";
    self->first_row = NULL;
}

/* Our own header may come anywhere, where files were joined. */
static disr_status read_header(reader *self, disr_cursor line, bool *found, disr_error *error)
{
    for (const char *separator = ",;\t "; *separator != '\0' && !*found; separator++) {
        disr_cursor below = line;
        below.separator = *separator;
        DISR_TRY(split(self, &below, error));
        for (size_t column = 0; column < self->row.count && !*found; column++) {
            /* Where blanks separate, "user 7" is more likely a label. */
            *found = disr_same_word(disr_cell(&self->row, column), "user") &&
                     (*separator != DISR_BLANKS || self->row.count > 2);
            if (*found) {
                start_table(self, &self->row, column, below);
            }
        }
    }
    return DISR_OK;
}

/* Whether most of the column's first cells are users. *counts says if they only number the rows. */
static bool holds_users(const reader *self, size_t column, bool *counts)
{
    const disr_table *table = &self->cast.table;
    size_t found = 0;
    *counts = column == 0 && table->width > 1 && *disr_table_name(table, 0) == '\0' &&
              disr_table_counts_rows(table, 0, 0);
    for (size_t i = table->first; i < table->sampled; i++) {
        found += disr_find_user(self->labels, disr_cell(&table->sample[i], column), true,
                                &(uint32_t){0});
    }
    return 2 * found > table->sampled - table->first;
}

/* The column that is chosen, or has a usual name, or is the only one of users. */
static disr_status find_column(reader *self, size_t *found, disr_error *error)
{
    const disr_table *table = &self->cast.table;
    bool counts = false, has_numbers = false;
    *found = self->cast.column[0];
    if (self->cast.chosen[0] || disr_roles_rank(&self->cast, 0, "user") > 0 ||
        holds_users(self, *found, &counts)) {
        return DISR_OK;
    }
    *found = DISR_NO_COLUMN;
    for (size_t column = 0; column < table->width && table->width > 1; column++) {
        const bool holds = holds_users(self, column, &counts);
        has_numbers |= holds && counts;
        if (holds && !counts && *found != DISR_NO_COLUMN) {
            return DISR_BAD_FILE(
                error, &self->text,
                "columns %s and %s both hold users; choose one with ⟦--columns user=COLUMN⟧",
                DISR_LABEL(table, *found), DISR_LABEL(table, column));
        }
        *found = holds && !counts ? column : *found;
    }
    if (*found != DISR_NO_COLUMN && has_numbers) {
        DISR_WARN(&self->text,
                  ": column %zu was read as the users, and column 1 as the rows' numbers; "
                  "⟦--columns user=COLUMN⟧ chooses",
                  *found + 1);
    }
    return DISR_OK;
}

/* For a file that does not start with a label. One that is no table leaves *found false. */
static disr_status look_for_table(reader *self, bool *found, disr_error *error)
{
    const disr_table *table = &self->cast.table;
    self->has_looked = true;
    const disr_status status = disr_roles_open(&self->cast, &self->text, &ROLE, 1, error);
    if (status != DISR_OK) {
        return *self->cast.wanted[0] != '\0' && table->width > 1 ? status
                                                                 : disr_only_memory(status, error);
    }
    size_t column = DISR_NO_COLUMN;
    /* A single row without a header lists them side by side. */
    for (size_t i = 0; table->sampled == 1 && !self->cast.chosen[0] && i < table->sample->count;
         i++) {
        uint32_t user = 0;
        const char *cell = disr_cell(table->sample, i);
        if (disr_find_user(self->labels, cell, false, &user)) {
            add_user(self, user);
        } else {
            DISR_TRY(skip_unknown(self, cell, "line", table->sample->line, error));
        }
        *found = true;
    }
    DISR_TRY(!*found ? find_column(self, &column, error) : DISR_OK);
    /* Someone called "name" or "x" below the true header must not be taken for it. */
    if (table->titles > 0 &&
        disr_find_user(self->labels, disr_table_name(table, column), false, &(uint32_t){0})) {
        return DISR_OK;
    }
    if (column != DISR_NO_COLUMN) {
        start_table(self, &table->header, column, table->start);
        self->cursor.separator = (char)(table->width > 1 ? table->separator : ',');
    }
    *found |= column != DISR_NO_COLUMN;
    return DISR_OK;
}

static disr_status read_line(reader *self, disr_error *error)
{
    const disr_cursor line = self->cursor;
    const char *whole = self->whole;
    DISR_TRY(split(self, &self->cursor, error));
    const bool in_table = self->row.count > self->column;
    const char *cell = in_table               ? disr_cell(&self->row, self->column)
                       : self->row.count == 1 ? disr_cell(&self->row, 0)
                                              : whole;
    uint32_t user = 0;
    /* A header may follow another where files were joined, and someone may be called "user". */
    const bool repeats_header = in_table && self->column > 0 && disr_same_word(cell, "user") &&
                                !disr_is_number(disr_cell(&self->row, self->column - 1));
    if ((!in_table && disr_find_user(self->labels, whole, false, &user)) ||
        (!repeats_header && disr_find_user(self->labels, cell, in_table, &user)) ||
        disr_labels_find(self->labels, whole, &user)) {
        self->is_mixed |= in_table && has_other_settings(self, line);
        add_user(self, user);
        return DISR_OK;
    }
    const char *unknown = DISR_EXCERPT(cell);
    bool skipped = self->row.count == 0 && strchr(whole, '"') == NULL; /* only separators */
    skipped |= whole[0] == '#' && strchr("# \t", whole[1]) != NULL;
    skipped |= line.line == 1 && disr_after_word(whole, "sep=") != NULL; /* Excel's hint */
    const bool is_first = !skipped && self->count == 0 && !self->has_looked;
    DISR_TRY(is_first ? look_for_table(self, &skipped, error) : DISR_OK);
    DISR_TRY(read_header(self, line, &skipped, error));
    /* Any one heading may stand above the labels. pandas' is 0; another number is a wrong id. */
    disr_cursor below = self->cursor;
    if (!skipped && is_first && !self->text.options.skips_unknown &&
        disr_cursor_find_content(&below) &&
        (!disr_is_number(unknown) || strcmp(unknown, "0") == 0)) {
        DISR_WARN(&self->text, ", line %zu: \"%s\" is no user, and was skipped as a heading",
                  line.line, unknown);
        return DISR_OK;
    }
    return skipped ? DISR_OK : skip_unknown(self, unknown, "line", line.line, error);
}

/* The `rows` of our own JSON. Its `summary` has an entry for each setting. */
static disr_status read_json(reader *self, bool *found, disr_error *error)
{
    json_t *root = *self->text.data == '{' ? json_loads(self->text.data, 0, NULL) : NULL;
    const json_t *rows = json_object_get(root, "rows");
    disr_status status = DISR_OK;
    for (size_t i = 0; i < json_array_size(rows) && status == DISR_OK; i++) {
        const char *label = json_string_value(json_object_get(json_array_get(rows, i), "user"));
        uint32_t user = 0;
        if (label != NULL && disr_labels_find(self->labels, label, &user)) {
            add_user(self, user);
        } else {
            status = skip_unknown(self, label != NULL ? label : "", "row", i + 1, error);
        }
    }
    *found = json_is_array(rows);
    self->is_mixed = json_array_size(json_object_get(root, "summary")) > 1;
    json_decref(root);
    return status;
}

static disr_status read_lines(reader *self, disr_error *error)
{
    bool is_json = false;
    DISR_TRY(read_json(self, &is_json, error));
    self->cursor = disr_cursor_start(&self->text, "");
    self->cursor.separator = ',';
    while (!is_json && disr_cursor_find_content(&self->cursor)) {
        const char *start = disr_skip_blanks(self->cursor.at);
        const size_t length = disr_trimmed_length(start, strcspn(start, "\n"));
        memcpy(self->whole, start, length);
        self->whole[length] = '\0';
        DISR_TRY(read_line(self, error));
    }
    if (self->is_mixed) {
        DISR_WARN(&self->text,
                  " holds lists for several settings, and all its %zu users count; keep "
                  "only the rows that you mean",
                  self->count);
    }
    if (!self->has_looked && self->count > 1 && strncmp(self->text.data, "0\n", 2) == 0 &&
        disr_ends_with(self->text.name, ".csv")) {
        DISR_WARN(&self->text,
                  ", line 1 was read as user 0, but pandas writes it above a Series; head the "
                  "list with \"user\"");
    }
    return report_unknown(self, error);
}

disr_status disr_user_list_read(const char *path, const disr_read_options *options,
                                const disr_labels *labels, uint32_t **users, size_t *count,
                                disr_error *error)
{
    *users = NULL;
    reader self = {.labels = labels, .text.keeps_returns = true, .column = DISR_NO_COLUMN};
    DISR_TRY(disr_text_load(&self.text, path, options, error));
    self.whole = disr_allocate(self.text.size + 1, 1);
    self.listed = disr_allocate(labels->count, sizeof *self.listed);
    self.users = disr_allocate(labels->count, sizeof *self.users);
    const disr_status status = self.whole != NULL && self.listed != NULL && self.users != NULL
                                   ? read_lines(&self, error)
                                   : DISR_NO_MEMORY(error);
    disr_labels_release(&self.unknown);
    free(self.whole);
    free(self.listed);
    free(self.text.data);
    disr_cells_release(&self.row);
    disr_table_release(&self.cast.table);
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
