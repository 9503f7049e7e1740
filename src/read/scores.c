/* A table of scores: a row for each user or degree class, and a named column for each score. */
#include "network/given_scores.h"
#include "read/degrees/rows.h"
#include "read/file/load.h"
#include "read/numbers.h"
#include "read/user_list.h"

#include <math.h>
#include <stdlib.h>

enum {
    USER,
    DEGREE_A,
    DEGREE_B,
    ROLE_COUNT
};

static const disr_role ROLES[ROLE_COUNT] = {
    [USER] = {"user", DISR_USER_NAMES},
    [DEGREE_A] = {"k_a", DISR_DEGREE_A_NAMES},
    [DEGREE_B] = {"k_b", DISR_DEGREE_B_NAMES},
};

typedef struct {
    const disr_labels *labels;
    disr_role_table cast;
    disr_scores *scores;
    size_t *column; /* of each score; like the next two, it has room for every column */
    const char **names;
    double *values;
    size_t unknown; /* users whom the graph lacks */
    disr_error first_unknown;
} reader;

/* Whether the column's first cells are all different users. */
static bool holds_users(const reader *self, size_t column)
{
    const disr_table *table = &self->cast.table;
    uint32_t user[DISR_SAMPLE_ROWS] = {0};
    bool holds = self->labels != NULL;
    for (size_t i = table->first; i < table->sampled && holds; i++) {
        holds = disr_find_user(self->labels, disr_cell(&table->sample[i], column), true, &user[i]);
        for (size_t earlier = table->first; earlier < i; earlier++) {
            holds &= user[earlier] != user[i];
        }
    }
    return holds;
}

/* Row names that count up may be the users, or only the numbers of the rows. */
static disr_status check_row_names(const reader *self, disr_error *error)
{
    const disr_table *table = &self->cast.table;
    for (size_t column = 1; column < table->width && table->width > 2; column++) {
        if (disr_table_counts_rows(table, 0, 0) && holds_users(self, column)) {
            return DISR_BAD_FILE(
                error, table->text,
                "the users may be in column 1, which counts the rows, or in column "
                "%s; name their column user, or choose it with ⟦--columns user=COLUMN⟧",
                DISR_LABEL(table, column));
        }
    }
    return DISR_OK;
}

/* pandas and R leave the column of their row names unnamed. */
static disr_status choose_keys(reader *self, bool *by_user, disr_error *error)
{
    disr_role_table *cast = &self->cast;
    const disr_table *table = &cast->table;
    const bool has_degrees = disr_roles_has(cast, DEGREE_A) && disr_roles_has(cast, DEGREE_B);
    if (!has_degrees && !disr_roles_has(cast, USER) && table->header.count > 0 &&
        *disr_table_name(table, 0) == '\0' && !disr_roles_has(cast, DEGREE_A)) {
        DISR_TRY(check_row_names(self, error));
        cast->column[USER] = 0;
    }
    *by_user = disr_roles_has(cast, USER) && (self->labels != NULL || !has_degrees);
    if (table->header.count == 0 || (!*by_user && !has_degrees)) {
        return DISR_BAD_FILE(error, table->text,
                             "cannot tell whose scores these are; head the columns (%s) with user, "
                             "or with k_a and k_b, and with a name for each score",
                             DISR_LABELS(table));
    }
    return *by_user && self->labels == NULL
               ? DISR_BAD_FILE(error, table->text, DISR_USERS_NEED_A_GRAPH)
               : DISR_OK;
}

/* One number among the first cells will do, so that a bad cell is reported and not hidden. */
static bool holds_scores(const disr_table *table, size_t column)
{
    bool has_number = false;
    for (size_t i = table->first; i < table->sampled; i++) {
        has_number |= disr_is_number(disr_cell(&table->sample[i], column));
    }
    return has_number;
}

static disr_status choose_scores(reader *self, bool by_user, disr_error *error)
{
    const disr_table *table = &self->cast.table;
    self->column = disr_allocate(table->width, sizeof *self->column);
    self->names = disr_allocate(table->width, sizeof *self->names);
    self->values = disr_allocate(table->width, sizeof *self->values);
    DISR_CHECK_MEMORY(self->column && self->names && self->values, error);
    size_t count = 0;
    for (size_t column = 0; column < table->width; column++) {
        const char *name = disr_table_name(table, column);
        if (*name != '\0' && !disr_roles_uses(&self->cast, column) && holds_scores(table, column)) {
            self->column[count] = column;
            self->names[count++] = name;
        }
    }
    const disr_status status = disr_scores_new(count, self->names, by_user, &self->scores, error);
    return disr_at_line(status, table->text, table->header.line, error);
}

static disr_status read_class(reader *self, uint64_t *key, disr_error *error)
{
    disr_table *table = &self->cast.table;
    double k[2];
    for (size_t x = 0; x < 2; x++) {
        DISR_TRY(disr_table_number(table, self->cast.column[DEGREE_A + x], &k[x], error));
        DISR_TRY(disr_at_line(disr_check_degree(k[x], error), table->text, table->row.line, error));
    }
    *key = disr_class_key((uint32_t)k[0], (uint32_t)k[1]);
    return DISR_OK;
}

static disr_status add_row(reader *self, disr_error *error)
{
    disr_table *table = &self->cast.table;
    const char *label = disr_cell(&table->row, self->cast.column[USER]);
    uint32_t user = 0;
    if (self->scores->summary.by_user && !disr_find_user(self->labels, label, true, &user)) {
        if (self->unknown++ == 0) {
            (void)DISR_BAD_ROW(&self->first_unknown, &table->row, "the network has no user \"%s\"",
                               DISR_EXCERPT(label));
        }
        return DISR_OK;
    }
    uint64_t key = user;
    DISR_TRY(self->scores->summary.by_user ? DISR_OK : read_class(self, &key, error));
    for (size_t i = 0; i < self->scores->summary.columns; i++) {
        DISR_TRY(disr_table_number(table, self->column[i], &self->values[i], error));
    }
    const disr_status status =
        disr_scores_add(self->scores, key, table->row.line, self->values, error);
    return disr_at_line(status, table->text, table->row.line, error);
}

static disr_status conclude(const reader *self, disr_error *error)
{
    const disr_text *text = self->cast.table.text;
    disr_scores *scores = self->scores;
    const disr_score_row *twin = disr_scores_sort(scores);
    if (twin != NULL) {
        return DISR_BAD_LINE(error, text, twin->place, "this %s is on line %zu too; keep one row",
                             scores->summary.by_user ? "user" : "class", twin[-1].place);
    }
    if (self->unknown > 0 && scores->count == 0) {
        return DISR_BAD_INPUT(error, "%s, nor any other of this file; give its own labels",
                              self->first_unknown.message);
    }
    char content[DISR_WORD_SIZE] = "";
    for (size_t i = 0; i < scores->summary.columns; i++) {
        disr_append(content, sizeof content, ", ", self->names[i]);
    }
    disr_roles_note(&self->cast, scores->count, content);
    if (self->unknown > 0) {
        DISR_WARN_TO(&text->options, "%s; skipped %zu such row%s", self->first_unknown.message,
                     self->unknown, disr_plural(self->unknown));
    }
    return DISR_OK;
}

static disr_status read_table(reader *self, const disr_text *text, disr_error *error)
{
    bool by_user = false;
    DISR_TRY(disr_roles_open(&self->cast, text, ROLES, ROLE_COUNT, error));
    DISR_TRY(choose_keys(self, &by_user, error));
    DISR_TRY(choose_scores(self, by_user, error));
    disr_status status = DISR_OK;
    while (disr_table_more(&self->cast.table, &status, error)) {
        status = add_row(self, error);
    }
    return status == DISR_OK ? conclude(self, error) : status;
}

disr_status disr_scores_read(const char *path, const disr_read_options *options,
                             const disr_labels *labels, disr_scores **scores, disr_error *error)
{
    *scores = NULL;
    /* The encoding may be meant for the network's files, and not for what a script has written. */
    disr_text text = {.keeps_returns = true, .prefers_utf8 = true};
    DISR_TRY(disr_text_load(&text, path, options, error));
    reader self = {.labels = labels};
    const disr_status status = read_table(&self, &text, error);
    disr_table_release(&self.cast.table);
    free(text.data);
    free(self.column);
    free(self.names);
    free(self.values);
    if (status != DISR_OK) {
        disr_scores_free(self.scores);
        return status;
    }
    *scores = self.scores;
    return DISR_OK;
}
