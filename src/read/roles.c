#include "read/roles.h"

#include "base/dates.h"
#include "base/option_table.h"
#include "read/numbers.h"

#include <string.h>

/* One option serves all the inputs of a job. */
static void list_roles(unsigned inputs, char roles[DISR_MESSAGE_SIZE])
{
    static const char *const ROLES[] = {
        "source target layer", "k", "k_a k_b", "user",
        "beta lambda r sd se runs users t run reached ignorant spreader stifler new state count"};
    const bool has_blocks = inputs & DISR_INPUT_DEGREES && !(inputs & DISR_INPUT_OBSERVATIONS);
    disr_format(roles, DISR_MESSAGE_SIZE, "%s%s", inputs % DISR_INPUT_USERS != 0 ? "weight" : "",
                has_blocks ? " rho delta" : "");
    for (size_t i = 0; i < sizeof ROLES / sizeof *ROLES; i++) {
        if (inputs >> i & 1) {
            disr_append(roles, DISR_MESSAGE_SIZE, " ", ROLES[i]);
        }
    }
    for (disr_option_id option = 0; option < OPTION_COUNT; option++) {
        if (has_blocks ? disr_option_is_of_network(option)
                       : inputs & DISR_INPUT_OBSERVATIONS &&
                             disr_options[option].observed.rule != OBSERVED_NEVER) {
            disr_append(roles, DISR_MESSAGE_SIZE, " ", disr_options[option].column.name);
        }
    }
}

static bool is_role(const char *word, const char *roles)
{
    char small[DISR_WORD_SIZE];
    return disr_word_rank(disr_lower_case(word, small), roles) > 0;
}

void disr_read_check_columns(const char *columns, unsigned inputs, disr_note_function note,
                             void *context)
{
    char item[DISR_WORD_SIZE], roles[DISR_MESSAGE_SIZE];
    list_roles(inputs, roles);
    while (disr_next_item(&columns, item)) {
        const char *wanted = disr_split_assignment(item);
        if (wanted == NULL || !is_role(item, roles)) {
            disr_report(DISR_MESSAGE_WARNING, note, context,
                        "⟦--columns⟧: no input of this job uses \"%s\"; %s%s", item,
                        *roles != '\0' ? "write ROLE=COLUMN, with a role out of: " : "leave it out",
                        roles);
        }
    }
}

void disr_wanted_column(const char *columns, const char *role, char wanted[DISR_WORD_SIZE])
{
    char item[DISR_WORD_SIZE];
    *wanted = '\0';
    while (disr_next_item(&columns, item)) {
        const char *column = disr_split_assignment(item);
        if (column != NULL && disr_same_word(item, role)) {
            disr_append(wanted, DISR_WORD_SIZE, ",", column); /* no column has two names */
        }
    }
}

/* A table of events may have neither numbers nor names that we know. */
static bool stands_above_dates(const disr_table *table, const disr_cells *row, size_t below)
{
    bool found = false;
    for (size_t column = 0; column < row->count && below < table->sampled; column++) {
        const char *cell = disr_cell(row, column);
        if (disr_is_date(cell)) {
            return false;
        }
        found |= !disr_is_missing(cell) && disr_is_date(disr_cell(&table->sample[below], column));
    }
    return found && row->count >= table->sample[below].count;
}

static bool is_header(const disr_table *table, const disr_cells *row, size_t below)
{
    const disr_role_table *self = table->context;
    if (table->text->options.is_course && stands_above_dates(table, row, below)) {
        return true;
    }
    for (size_t role = 0; role < self->role_count; role++) {
        if (disr_cells_names(row, self->wanted[role])) {
            return true;
        }
        for (size_t column = 0; column < row->count; column++) {
            if (disr_name_rank(disr_cell(row, column), self->roles[role].names) > 0) {
                return true;
            }
        }
    }
    return false;
}

bool disr_roles_uses(const disr_role_table *self, size_t column)
{
    bool used = false;
    for (size_t role = 0; role < self->role_count; role++) {
        used |= self->column[role] == column;
    }
    return used;
}

size_t disr_roles_find(const disr_role_table *self, const char *names)
{
    size_t best = DISR_NO_COLUMN;
    size_t best_rank = SIZE_MAX;
    for (size_t column = 0; column < self->table.width; column++) {
        const size_t rank = disr_name_rank(disr_table_name(&self->table, column), names);
        if (rank > 0 && rank < best_rank && !disr_roles_uses(self, column)) {
            best = column;
            best_rank = rank;
        }
    }
    return best;
}

size_t disr_roles_rank(const disr_role_table *self, size_t role, const char *names)
{
    return disr_name_rank(disr_table_name(&self->table, self->column[role]), names);
}

void disr_roles_cast(disr_role_table *self)
{
    for (size_t role = 0; role < DISR_MAX_ROLES; role++) {
        self->column[role] = disr_table_find(&self->table, self->wanted[role]);
        self->chosen[role] =
            disr_roles_has(self, role) || disr_same_word(self->wanted[role], "none");
    }
    for (size_t role = 0; role < self->role_count; role++) {
        if (!self->chosen[role]) {
            self->column[role] = disr_roles_find(self, self->roles[role].names);
        }
    }
}

static disr_status check_role(const disr_role_table *self, size_t role, disr_error *error)
{
    const disr_table *table = &self->table;
    if (strchr(self->wanted[role], ',') != NULL) {
        return DISR_BAD_INPUT(error, "⟦--columns⟧: %s is given twice; keep one",
                              self->roles[role].role);
    }
    if (*self->wanted[role] != '\0' && !self->chosen[role]) {
        return DISR_BAD_FILE(error, table->text,
                             "has no column \"%s\"; give ⟦--columns⟧ one of: %s",
                             self->wanted[role], DISR_LABELS(table));
    }
    char plain[DISR_WORD_SIZE];
    disr_plain_name(disr_table_name(table, self->column[role]), plain);
    const size_t twin = self->chosen[role] ? DISR_NO_COLUMN : disr_roles_find(self, plain);
    if (twin != DISR_NO_COLUMN) {
        return DISR_BAD_ROW(error, &table->header,
                            "columns %zu and %zu have the same name; choose one with "
                            "⟦--columns %s=NUMBER⟧",
                            self->column[role] + 1, twin + 1, self->roles[role].role);
    }
    return DISR_OK;
}

disr_status disr_roles_open(disr_role_table *self, const disr_text *text, const disr_role *roles,
                            size_t role_count, disr_error *error)
{
    *self = (disr_role_table){.roles = roles, .role_count = role_count};
    char item[DISR_WORD_SIZE], all[DISR_MESSAGE_SIZE];
    list_roles(~0U, all);
    for (const char *list = text->options.columns; disr_next_item(&list, item);) {
        const char *wanted = disr_split_assignment(item);
        if (wanted == NULL || *wanted == '\0' || !is_role(item, all)) {
            return DISR_BAD_INPUT(
                error, "⟦--columns⟧: cannot use \"%s\"; write ROLE=COLUMN, with a role out of: %s",
                item, all);
        }
    }
    for (size_t role = 0; role < role_count; role++) {
        disr_wanted_column(text->options.columns, roles[role].role, self->wanted[role]);
    }
    DISR_TRY(disr_table_open(&self->table, text, is_header, self, error));
    disr_roles_cast(self);
    for (size_t role = 0; role < role_count; role++) {
        DISR_TRY(check_role(self, role, error));
    }
    return DISR_OK;
}

void disr_roles_note(const disr_role_table *self, size_t rows, const char *content)
{
    char cast[DISR_MESSAGE_SIZE] = "";
    size_t length = 0;
    for (size_t role = 0; role < self->role_count; role++) {
        if (disr_roles_has(self, role)) {
            length +=
                disr_format(cast + length, sizeof cast - length, "%s%s=%s", length > 0 ? "," : "",
                            self->roles[role].role, DISR_LABEL(&self->table, self->column[role]));
        }
    }
    if (self->table.titles > 0) {
        disr_format(cast + length, sizeof cast - length, "; skipped %zu title line%s",
                    self->table.titles, disr_plural(self->table.titles));
    }
    disr_tell(self->table.text, DISR_MESSAGE_NOTE, "read ", ": %zu row%s (%s), with columns %s",
              rows, disr_plural(rows), content, cast);
    disr_table_warn(&self->table);
}
