#include "read/roles.h"
#include "read/table_layout.h"

static size_t name_rank(const char *name, const char *names)
{
    char plain[DISR_WORD_SIZE];
    disr_plain_name(name, plain);
    return disr_word_rank(plain, names);
}

static bool is_header(const disr_table *table, const disr_row *row, size_t below,
                      const void *context)
{
    (void)table, (void)below;
    const disr_role_table *self = context;
    char item[DISR_WORD_SIZE];
    for (const char *list = self->options->columns; disr_next_item(&list, item);) {
        const char *wanted = disr_split_assignment(item);
        if (wanted != NULL && disr_row_names(row, wanted)) {
            return true;
        }
    }
    for (size_t column = 0; column < row->count; column++) {
        for (size_t role = 0; role < self->role_count; role++) {
            if (name_rank(disr_cell(row, column), self->roles[role].names) > 0) {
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
        const size_t rank = name_rank(disr_table_name(&self->table, column), names);
        if (rank > 0 && rank < best_rank && !disr_roles_uses(self, column)) {
            best = column;
            best_rank = rank;
        }
    }
    return best;
}

static disr_status choose(disr_role_table *self, char *item, disr_error *error)
{
    /* One option serves all the tables of a command, so the roles of the others pass. */
    static const char all_roles[] = "beta lambda r sd se runs users gamma rho delta rs forget "
                                    "layer_ratio time block_by k_a k_b k weight";
    char list[DISR_WORD_SIZE];
    const char *wanted = disr_split_assignment(item);
    size_t role = 0;
    while (role < self->role_count && !disr_same_word(item, self->roles[role].role)) {
        role++;
    }
    if (wanted == NULL || (role == self->role_count && disr_word_rank(item, all_roles) == 0)) {
        return DISR_BAD_INPUT(error,
                              "--columns: cannot use \"%s\"; write ROLE=COLUMN, with a "
                              "role out of: %s",
                              item, all_roles);
    }
    if (role == self->role_count) {
        return DISR_OK;
    }
    const size_t column = disr_table_find(&self->table, wanted);
    if (column == DISR_NO_COLUMN && !disr_same_word(wanted, "none")) {
        return DISR_BAD_INPUT(error, "%s: has no column \"%s\"; give --columns one of: %s",
                              self->table.cursor.text->name, wanted,
                              disr_table_list(&self->table, list));
    }
    if (self->chosen[role]) {
        return DISR_BAD_INPUT(error, "--columns: %s is given twice; keep one", item);
    }
    self->column[role] = column;
    self->chosen[role] = true;
    return DISR_OK;
}

static disr_status cast_by_name(disr_role_table *self, size_t role, disr_error *error)
{
    self->column[role] = disr_roles_find(self, self->roles[role].names);
    if (!disr_roles_has(self, role)) {
        return DISR_OK;
    }
    char plain[DISR_WORD_SIZE];
    disr_plain_name(disr_table_name(&self->table, self->column[role]), plain);
    const size_t twin = disr_roles_find(self, plain);
    if (twin != DISR_NO_COLUMN) {
        return DISR_BAD_LINE(error, self->table.cursor.text, self->table.header.line,
                             "columns %zu and %zu have the same name; choose one with "
                             "--columns %s=NUMBER",
                             self->column[role] + 1, twin + 1, self->roles[role].role);
    }
    return DISR_OK;
}

disr_status disr_roles_open(disr_role_table *self, const disr_text *text, const disr_role *roles,
                            size_t role_count, const disr_read_options *options, disr_error *error)
{
    *self = (disr_role_table){.roles = roles, .role_count = role_count, .options = options};
    for (size_t role = 0; role < DISR_MAX_ROLES; role++) {
        self->column[role] = DISR_NO_COLUMN;
    }
    DISR_TRY(disr_table_open(&self->table, text, is_header, self, error));
    char item[DISR_WORD_SIZE];
    for (const char *list = options->columns; disr_next_item(&list, item);) {
        DISR_TRY(choose(self, item, error));
    }
    for (size_t role = 0; role < role_count; role++) {
        if (!self->chosen[role]) {
            DISR_TRY(cast_by_name(self, role, error));
        }
    }
    return DISR_OK;
}

void disr_roles_note(const disr_role_table *self, size_t rows, const char *content)
{
    char cast[DISR_MESSAGE_SIZE] = "";
    char label[DISR_WORD_SIZE];
    size_t length = 0;
    for (size_t role = 0; role < self->role_count; role++) {
        if (disr_roles_has(self, role)) {
            length += disr_format(cast + length, sizeof cast - length, "%s%s=%s",
                                  length > 0 ? "," : "", self->roles[role].role,
                                  disr_table_label(&self->table, self->column[role], label));
        }
    }
    if (self->table.titles > 0) {
        disr_format(cast + length, sizeof cast - length, "; skipped %zu title line%s",
                    self->table.titles, disr_plural(self->table.titles));
    }
    disr_note(self->options->note, self->options->note_context,
              "read %s: %zu row%s (%s), with columns %s", self->table.cursor.text->name, rows,
              disr_plural(rows), content, cast);
    disr_table_warn(&self->table, self->options);
}
