/* Tables of degrees: of one layer, or of both. */
#include <disr/read.h>

#include "read/file/load.h"
#include "read/numbers.h"

#include "read/degrees/rows.h"
#include "read/respell.h"

#include <math.h>
#include <stdlib.h>

#define WEIGHT_NAMES                                                                               \
    "p pk pkakb pk1k2 probability prob weight weights count counts n nk frequency freq fraction "  \
    "share proportion percent percentage users nodes nnodes numnodes nusers numusers nodecount "   \
    "usercount "                                                                                   \
    "numberofnodes numberofusers vertices number num size w"

/* Row numbers and ids, which show that a row is a user. */
static const char ID_NAMES[] = "id user userid node nodeid vertex actor name label index";

enum {
    WEIGHT = DISR_WEIGHT_ROLE,
    DEGREE_A = DISR_DEGREE_ROLE,
    DEGREE_B,
    CORRELATION,
    RHO,
    DELTA
};

enum {
    MANY_COLUMNS = 5,
    FEW_USERS = 50 /* a shorter list is as likely to be a histogram */
};

static const disr_role JOINT_ROLES[] = {
    [WEIGHT] = {"weight", WEIGHT_NAMES},
    [DEGREE_A] = {"k_a", DISR_DEGREE_A_NAMES},
    [DEGREE_B] = {"k_b", DISR_DEGREE_B_NAMES},
    [CORRELATION] = {"rs", "rs"},
    [RHO] = {"rho", "rho"},
    [DELTA] = {"delta", "delta"},
};

static const disr_role LAYER_ROLES[] = {
    [WEIGHT] = {"weight", WEIGHT_NAMES},
    [DEGREE_A] = {"k", DISR_DEGREE_NAMES},
};

typedef struct {
    disr_role_table cast;
    disr_degree_rows rows;
    double first_block[DELTA + 1]; /* the parameters of the first row, by role */
    bool index_may_be_degrees;     /* one layer has row names, and just one column beside them */
    bool index_counts_rows;
    size_t first_index;
} degree_reader;

/* Columns that have no role, and could hold a degree or a weight. Returns how many there are. */
static size_t spare_columns(const disr_role_table *cast, size_t spare[DISR_LISTED_COLUMNS])
{
    const disr_table *table = &cast->table;
    const size_t id = disr_roles_find(cast, ID_NAMES);
    size_t count = 0;
    for (size_t i = 0; i < table->filled && i < DISR_LISTED_COLUMNS; i++) {
        const size_t column = table->columns[i];
        /* By the first row alone, so that a bad cell further down is reported and not hidden. */
        const bool numeric = disr_is_number(disr_cell(&table->sample[table->first], column)) ||
                             disr_table_is_numeric(table, column, table->sampled / 2 + 1);
        if (numeric && column != id && !disr_roles_uses(cast, column)) {
            spare[count++] = column;
        }
    }
    return count;
}

static disr_status refuse_columns(const degree_reader *self, disr_error *error)
{
    char list[DISR_WORD_SIZE];
    if (self->cast.table.header.count == 0 && self->cast.table.filled > MANY_COLUMNS) {
        return DISR_BAD_INPUT(error,
                              "%s: has %zu columns without names; if it is a matrix of counts, put "
                              "the degrees above and beside it, and else give it a header",
                              self->cast.table.cursor.text->name, self->cast.table.filled);
    }
    return DISR_BAD_INPUT(error,
                          "%s: cannot tell which columns (%s) hold the degrees and the weight; "
                          "name them, as in --columns %s, with weight=none for one row per user",
                          self->cast.table.cursor.text->name,
                          disr_table_list(&self->cast.table, list),
                          self->rows.layers == 2 ? "k_a=1,k_b=2,weight=3" : "k=1,weight=2");
}

/* `id k_a k_b` has the same three columns as `k_a k_b count`. */
static bool may_be_numbered_users(const disr_table *table, const size_t columns[3])
{
    bool whole = true;
    for (size_t i = table->first; i < table->sampled; i++) {
        size_t degree = 0;
        whole &= disr_read_count(disr_cell(&table->sample[i], columns[2]), &degree);
    }
    return whole && disr_table_counts_rows(table, columns[0]);
}

/* Roles that neither names nor --columns settle go by position, if only one reading fits. */
static disr_status cast_by_position(degree_reader *self, disr_error *error)
{
    disr_role_table *cast = &self->cast;
    size_t spare[DISR_LISTED_COLUMNS];
    const size_t count = spare_columns(cast, spare);
    const bool weight_open = !disr_roles_has(cast, WEIGHT) && !cast->chosen[WEIGHT];
    const bool has_ids = disr_roles_find(cast, ID_NAMES) != DISR_NO_COLUMN;
    size_t missing = 0;
    for (size_t x = 0; x < self->rows.layers; x++) {
        missing += !disr_roles_has(cast, DEGREE_A + x);
    }
    /* pandas calls the counts of groupby().size() "0". */
    if (missing == 0 && weight_open && !has_ids && count == 1 &&
        disr_same_word(disr_table_name(&cast->table, spare[0]), "0")) {
        cast->column[WEIGHT] = spare[0];
        return DISR_OK;
    }
    if (missing == 0) {
        const bool doubt = weight_open && count > 0 && !has_ids && !cast->chosen[DEGREE_A];
        return doubt ? refuse_columns(self, error) : DISR_OK;
    }
    const bool weighted = weight_open && !has_ids && count == missing + 1;
    const bool may_be_ids = weighted && missing == 2 && may_be_numbered_users(&cast->table, spare);
    if ((count != missing && !weighted) || may_be_ids) {
        return refuse_columns(self, error);
    }
    size_t next = 0;
    for (size_t x = 0; x < self->rows.layers; x++) {
        if (!disr_roles_has(cast, DEGREE_A + x)) {
            cast->column[DEGREE_A + x] = spare[next++];
        }
    }
    if (weighted) {
        cast->column[WEIGHT] = spare[next];
    }
    return DISR_OK;
}

/* `describe --classes` repeats the classes for each rho and delta, which leave P(k) as it is;
 * another rs is another distribution. */
static disr_status check_block(degree_reader *self, bool *in_first, disr_error *error)
{
    disr_table *table = &self->cast.table;
    *in_first = true;
    for (size_t role = CORRELATION; role <= DELTA; role++) {
        if (*disr_cell(&table->row, self->cast.column[role]) == '\0') {
            continue;
        }
        double value = 0;
        DISR_TRY(disr_table_number(table, self->cast.column[role], &value, error));
        if (self->rows.count == 0) {
            self->first_block[role] = value;
        } else if (value != self->first_block[role] && role == CORRELATION) {
            return DISR_BAD_LINE(error, table->cursor.text, table->row.line,
                                 "another distribution starts here, for rs = %g; keep the rows "
                                 "of one rs, or pool them all with --columns rs=none",
                                 value);
        }
        *in_first &= value == self->first_block[role];
    }
    return DISR_OK;
}

static void notice_index(degree_reader *self)
{
    size_t index = 0;
    self->index_may_be_degrees =
        disr_read_count(disr_cell(&self->cast.table.row, 0), &index) && index <= DISR_MAX_DEGREE;
    if (self->rows.count == 0) {
        self->first_index = index;
        self->index_counts_rows = index <= 1;
    }
    self->index_counts_rows &= index == self->first_index + self->rows.count;
}

static disr_status add_row(degree_reader *self, disr_error *error)
{
    if (self->index_may_be_degrees) {
        notice_index(self);
    }
    disr_table *table = &self->cast.table;
    double degrees[2] = {0, 0}, weight = NAN;
    for (size_t x = 0; x < self->rows.layers; x++) {
        DISR_TRY(disr_table_number(table, self->cast.column[DEGREE_A + x], &degrees[x], error));
    }
    if (disr_roles_has(&self->cast, WEIGHT)) {
        DISR_TRY(disr_table_number(table, self->cast.column[WEIGHT], &weight, error));
        weight = isnan(weight) ? (double)INFINITY : weight;
    }
    const disr_status status = disr_degree_rows_add(&self->rows, degrees, weight, error);
    if (status == DISR_ERROR_INPUT) {
        disr_error_prefix(error, "%s, line %zu", table->cursor.text->name, table->row.line);
    }
    return status;
}

static disr_status read_rows(degree_reader *self, disr_error *error)
{
    disr_table *table = &self->cast.table;
    size_t skipped = 0;
    for (;;) {
        DISR_TRY(disr_table_next(table, error));
        if (table->row.count == 0) {
            break;
        }
        bool in_first = true;
        DISR_TRY(check_block(self, &in_first, error));
        if (in_first) {
            DISR_TRY(add_row(self, error));
        }
        skipped += !in_first;
    }
    if (self->index_may_be_degrees && !self->index_counts_rows) {
        const size_t column = self->cast.column[DEGREE_A] + 1;
        return DISR_BAD_INPUT(error,
                              "%s: its unnamed first column could hold degrees or ids; say "
                              "--columns k=1,weight=%zu for degrees and their counts, or "
                              "--columns k=%zu for one user per row",
                              table->cursor.text->name, column, column);
    }
    DISR_TRY(disr_check_degrees(&self->rows, &self->cast, error));
    disr_roles_note(&self->cast, self->rows.count,
                    self->rows.weights != NULL ? "weighted" : "one per user");
    if (self->index_may_be_degrees && self->rows.count < FEW_USERS) {
        const size_t degree = self->cast.column[DEGREE_A] + 1;
        disr_note(self->cast.options->note, self->cast.options->note_context,
                  "warning: %s was read as one user per row, but may be a histogram with the "
                  "degrees as row names; say --columns k=1,weight=%zu if it is, or k=%zu if not",
                  table->cursor.text->name, degree, degree);
    }
    if (skipped > 0) {
        disr_note(self->cast.options->note, self->cast.options->note_context,
                  "%s: used the first rho and delta, and skipped %zu row%s for others",
                  table->cursor.text->name, skipped, disr_plural(skipped));
    }
    return DISR_OK;
}

static disr_status read_table(degree_reader *self, disr_text *text,
                              const disr_read_options *options, disr_error *error)
{
    const bool joint = self->rows.layers == 2;
    disr_unwrap_tuples(text);
    if (!joint) {
        disr_turn_row(text);
    } else if (options->columns == NULL) {
        DISR_TRY(disr_read_cross_table(text, options, &self->rows, error));
    }
    if (self->rows.count > 0) {
        return DISR_OK;
    }
    DISR_TRY(disr_roles_open(&self->cast, text, joint ? JOINT_ROLES : LAYER_ROLES,
                             joint ? DELTA + 1 : DEGREE_A + 1, options, error));
    DISR_TRY(cast_by_position(self, error));
    const disr_role_table *cast = &self->cast;
    self->index_may_be_degrees = !joint && cast->table.filled == 1 && cast->table.columns[0] > 0 &&
                                 !cast->chosen[DEGREE_A] && !cast->chosen[WEIGHT];
    return read_rows(self, error);
}

/* Makes whichever of `layer` and `distribution` is not NULL. */
static disr_status read_degrees(const char *path, const disr_read_options *given,
                                disr_layer **layer, disr_distribution **distribution,
                                disr_error *error)
{
    disr_read_options options;
    disr_text text;
    DISR_TRY(disr_read_options_copy(&options, given, error));
    DISR_TRY(disr_text_load(&text, path, &options, error));
    degree_reader self = {.rows.layers = layer != NULL ? 1 : 2};
    disr_status status = read_table(&self, &text, &options, error);
    disr_table_release(&self.cast.table);
    free(text.data);
    if (status == DISR_OK) {
        status = layer != NULL
                     ? disr_layer_from_table(self.rows.count, self.rows.degrees[0],
                                             self.rows.weights, layer, error)
                     : disr_distribution_from_table(self.rows.count, self.rows.degrees[0],
                                                    self.rows.degrees[1], self.rows.weights,
                                                    distribution, error);
        if (status != DISR_OK) {
            disr_error_prefix(error, "%s", text.name);
        }
    }
    disr_degree_rows_release(&self.rows);
    return status;
}

disr_status disr_distribution_read(const char *path, const disr_read_options *options,
                                   disr_distribution **distribution, disr_error *error)
{
    *distribution = NULL;
    return read_degrees(path, options, NULL, distribution, error);
}

disr_status disr_layer_read(const char *path, const disr_read_options *options, disr_layer **layer,
                            disr_error *error)
{
    *layer = NULL;
    return read_degrees(path, options, layer, NULL, error);
}
