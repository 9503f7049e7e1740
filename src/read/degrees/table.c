/* Tables of degrees: of one layer, or of both. */
#include <disr/read.h>

#include "base/option_table.h"
#include "network/vary.h"
#include "read/degrees/rows.h"
#include "read/file/load.h"
#include "read/numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define WEIGHT_NAMES                                                                               \
    "p pk pkakb pk1k2 probability prob weight weights count counts n nk frequency freq fraction "  \
    "share proportion prop percent percentage pct users nodes nnodes numnodes nusers numusers "    \
    "nodecount usercount numberofnodes numberofusers vertices number num size w"

/* Row numbers and ids, which show that a row is a user. */
static const char ID_NAMES[] = DISR_USER_NAMES " index";

enum {
    WEIGHT = DISR_WEIGHT_ROLE,
    DEGREE_A = DISR_DEGREE_ROLE,
    DEGREE_B,
    NETWORK, /* and the other numbers of a network, in the order of their options */
    RHO = NETWORK + DISR_NETWORK_NUMBERS,
    DELTA
};

enum {
    MANY_COLUMNS = 5
};

static const disr_role JOINT_ROLES[] = {
    [WEIGHT] = {"weight", WEIGHT_NAMES},
    [DEGREE_A] = {"k_a", DISR_DEGREE_A_NAMES},
    [DEGREE_B] = {"k_b", DISR_DEGREE_B_NAMES},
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
    disr_role roles[DELTA + 1];
    double first_block[DELTA + 1]; /* the first value of each parameter, by role */
    bool is_seen[DELTA + 1];
} degree_reader;

disr_status disr_check_degree(double degree, disr_error *error)
{
    if (degree >= 0 && degree <= DISR_MAX_DEGREE && degree == floor(degree)) {
        return DISR_OK;
    }
    return DISR_BAD_INPUT(error,
                          "a degree is %.15g; it must be a whole number from 0 to %d, so correct "
                          "it, or choose other columns with ⟦--columns⟧",
                          degree, DISR_MAX_DEGREE);
}

disr_status disr_degree_rows_add(disr_degree_rows *self, const double degrees[2], double weight,
                                 disr_error *error)
{
    for (size_t x = 0; x < disr_smaller(self->layers, 2); x++) {
        DISR_TRY(disr_check_degree(degrees[x], error));
        DISR_TRY(DISR_RESERVE(self->degrees[x], self->capacity[x], self->count + 1, error));
        self->degrees[x][self->count] = (uint32_t)degrees[x];
    }
    if (weight < 0 || isinf(weight)) {
        return DISR_BAD_INPUT(
            error,
            "a weight is %g; give counts or probabilities, which are finite and not negative",
            weight);
    }
    if (!isnan(weight)) {
        DISR_TRY(DISR_RESERVE(self->weights, self->capacity[2], self->count + 1, error));
        self->weights[self->count] = weight;
    }
    self->count++;
    return DISR_OK;
}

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
    if (self->cast.table.header.count == 0 && self->cast.table.filled > MANY_COLUMNS) {
        return DISR_BAD_FILE(error, self->cast.table.text,
                             "has %zu columns without names; if it is a matrix of counts, put "
                             "the degrees above and beside it, and else give it a header",
                             self->cast.table.filled);
    }
    return DISR_BAD_FILE(error, self->cast.table.text,
                         "cannot tell which columns (%s) hold the degrees and the weight; "
                         "name them, as in ⟦--columns %s⟧, with weight=none for one row per user",
                         DISR_LABELS(&self->cast.table),
                         self->rows.layers == 2 ? "k_a=1,k_b=2,weight=3" : "k=1,weight=2");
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
        (disr_same_word(disr_table_name(&cast->table, spare[0]), "0") ||
         disr_sample_series(&cast->table, cast->column[DEGREE_A], spare[0]).are_shares)) {
        cast->column[WEIGHT] = spare[0];
        return DISR_OK;
    }
    if (missing == 0) {
        const bool doubt = weight_open && count > 0 && !has_ids && !cast->chosen[DEGREE_A];
        return doubt ? refuse_columns(self, error) : DISR_OK;
    }
    const bool weighted = weight_open && !has_ids && count == missing + 1;
    /* `id k_a k_b` has the same three columns as `k_a k_b count`. */
    const bool may_be_ids = weighted && missing == 2 &&
                            disr_table_counts_rows(&cast->table, spare[0], DISR_TELLING_ROWS) &&
                            !disr_sample_series(&cast->table, spare[0], spare[2]).has_fractions;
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
 * another number of the network, such as rs, makes another distribution. */
static disr_status check_block(degree_reader *self, bool *in_first, disr_error *error)
{
    disr_table *table = &self->cast.table;
    *in_first = true;
    for (size_t role = NETWORK; role <= DELTA; role++) {
        if (*disr_cell(&table->row, self->cast.column[role]) == '\0') {
            continue;
        }
        double value = 0;
        DISR_TRY(disr_table_number(table, self->cast.column[role], &value, error));
        if (!self->is_seen[role]) {
            self->is_seen[role] = true;
            self->first_block[role] = value;
        } else if (value != self->first_block[role] && role < RHO) {
            const char *name = self->cast.roles[role].role;
            return DISR_BAD_ROW(error, &table->row,
                                "another distribution starts here, for %s = %g; keep the rows "
                                "of one, or pool them all with ⟦--columns %s=none⟧",
                                name, value, name);
        }
        *in_first &= value == self->first_block[role];
    }
    return DISR_OK;
}

static disr_status add_row(degree_reader *self, disr_error *error)
{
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
    return disr_at_line(status, table->text, table->row.line, error);
}

static disr_status read_rows(degree_reader *self, disr_error *error)
{
    disr_table *table = &self->cast.table;
    size_t skipped = 0;
    disr_status status = DISR_OK;
    while (disr_table_more(table, &status, error)) {
        bool in_first = true;
        DISR_TRY(check_block(self, &in_first, error));
        status = in_first ? add_row(self, error) : DISR_OK;
        skipped += !in_first;
    }
    DISR_TRY(status);
    DISR_TRY(disr_check_degrees(&self->rows, &self->cast, error));
    disr_roles_note(&self->cast, self->rows.count,
                    self->rows.weights != NULL ? "weighted" : "one per user");
    if (skipped > 0) {
        DISR_NOTE(table->text, ": used the first rho and delta, and skipped %zu row%s for others",
                  skipped, disr_plural(skipped));
    }
    return DISR_OK;
}

static disr_status read_table(degree_reader *self, disr_text *text, disr_error *error)
{
    const bool joint = self->rows.layers == 2;
    disr_unwrap_tuples(text);
    if (!joint) {
        disr_turn_row(text);
    } else if (text->options.columns == NULL) {
        DISR_TRY(disr_read_cross_table(text, &self->rows, error));
    }
    if (self->rows.count > 0) {
        return DISR_OK;
    }
    memcpy(self->roles, JOINT_ROLES, sizeof JOINT_ROLES);
    for (int i = 0; i < DISR_NETWORK_NUMBERS; i++) {
        const disr_option_entry *entry = &disr_options[OPTION_MEAN_DEGREE_A + i];
        self->roles[NETWORK + i] = (disr_role){entry->column.name, entry->observed.names};
    }
    DISR_TRY(disr_roles_open(&self->cast, text, joint ? self->roles : LAYER_ROLES,
                             joint ? DELTA + 1 : DEGREE_A + 1, error));
    DISR_TRY(joint ? DISR_OK : disr_cast_index(&self->cast, error));
    DISR_TRY(cast_by_position(self, error));
    return read_rows(self, error);
}

/* Makes whichever of `layer` and `distribution` is not NULL. */
static disr_status read_degrees(const char *path, const disr_read_options *given,
                                disr_layer **layer, disr_distribution **distribution,
                                disr_error *error)
{
    disr_text text = {0};
    DISR_TRY(disr_text_load(&text, path, given, error));
    degree_reader self = {.rows.layers = layer != NULL ? 1 : 2};
    disr_status status = read_table(&self, &text, error);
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
    free(self.rows.degrees[0]);
    free(self.rows.degrees[1]);
    free(self.rows.weights);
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
