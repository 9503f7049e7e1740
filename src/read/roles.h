/* Which column of a table of numbers plays which role: by its usual names, or by --columns. */
#ifndef DISR_READ_ROLES_H
#define DISR_READ_ROLES_H

#include "read/table.h"

enum {
    DISR_MAX_ROLES = 15
};

typedef struct {
    const char *role;  /* as --columns spells it */
    const char *names; /* plain names, the surest first */
} disr_role;

typedef struct {
    disr_table table;
    const disr_role *roles;
    size_t role_count;
    const disr_read_options *options;
    size_t column[DISR_MAX_ROLES]; /* of each role, or DISR_NO_COLUMN */
    bool chosen[DISR_MAX_ROLES];   /* --columns spoke of the role, perhaps to say "none" */
} disr_role_table;

/* Opens a table and casts its columns. Release self->table even after a failure. */
disr_status disr_roles_open(disr_role_table *self, const disr_text *text, const disr_role *roles,
                            size_t role_count, const disr_read_options *options, disr_error *error);

static inline bool disr_roles_has(const disr_role_table *self, size_t role)
{
    return self->column[role] != DISR_NO_COLUMN;
}

/* Whether some role has this column. */
bool disr_roles_uses(const disr_role_table *self, size_t column);

/* The free column whose name comes first in `names`, or DISR_NO_COLUMN. */
size_t disr_roles_find(const disr_role_table *self, const char *names);

/* Tells the user how the file was read. `content` says what its rows are. */
void disr_roles_note(const disr_role_table *self, size_t rows, const char *content);

#endif
