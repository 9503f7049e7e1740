/* Tables of degrees: of one layer, or of both. */
#include <disr/read.h>

#include "base/memory.h"
#include "read/load.h"
#include "read/numbers.h"
#include "read/roles.h"

#include <math.h>
#include <stdlib.h>

#define WEIGHT_NAMES                                                                               \
    "p pk pkakb pk1k2 probability prob weight weights count counts n nk frequency freq fraction "  \
    "share proportion percent percentage users nodes number size w"

/* Row numbers and ids, which show that a row is a user. */
static const char ID_NAMES[] = "id user userid node nodeid vertex actor name label index";

enum {
    WEIGHT,
    DEGREE_A,
    DEGREE_B,
    CORRELATION,
    RHO,
    DELTA
};

enum {
    FEW_ROWS = 5,  /* fewer count up by chance */
    FEW_USERS = 50 /* a shorter list is as likely to be a histogram */
};

static const disr_role JOINT_ROLES[] = {
    [WEIGHT] = {"weight", WEIGHT_NAMES},
    [DEGREE_A] = {"k_a", "ka k1 kx degreea degree1 dega deg1 degreex adegree"},
    [DEGREE_B] = {"k_b", "kb k2 ky degreeb degree2 degb deg2 degreey bdegree"},
    [CORRELATION] = {"rs", "rs"},
    [RHO] = {"rho", "rho"},
    [DELTA] = {"delta", "delta"},
};

static const disr_role LAYER_ROLES[] = {
    [WEIGHT] = {"weight", WEIGHT_NAMES},
    [DEGREE_A] = {"k", "k degree degrees deg"},
};

typedef struct {
    disr_role_table cast;
    size_t layers;
    size_t count;
    uint32_t *degrees[2];
    size_t degrees_capacity[2];
    double *weights; /* NULL if each row is a user */
    size_t weights_capacity;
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
    return DISR_BAD_INPUT(error,
                          "%s: cannot tell which columns (%s) hold the degrees and the weight; "
                          "name them, as in --columns %s, with weight=none for one row per user",
                          self->cast.table.cursor.text->name,
                          disr_table_list(&self->cast.table, list),
                          self->layers == 2 ? "k_a=1,k_b=2,weight=3" : "k=1,weight=2");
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
    for (size_t x = 0; x < self->layers; x++) {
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
    for (size_t x = 0; x < self->layers; x++) {
        if (!disr_roles_has(cast, DEGREE_A + x)) {
            cast->column[DEGREE_A + x] = spare[next++];
        }
    }
    if (weighted) {
        cast->column[WEIGHT] = spare[next];
    }
    return DISR_OK;
}

static disr_status add_degree(degree_reader *self, size_t x, disr_error *error)
{
    disr_table *table = &self->cast.table;
    double degree = 0;
    DISR_TRY(disr_table_number(table, self->cast.column[DEGREE_A + x], &degree, error));
    if (!(degree >= 0 && degree <= DISR_MAX_DEGREE) || degree != floor(degree)) {
        return DISR_BAD_LINE(error, table->cursor.text, table->row.line,
                             "a degree is %.15g; it must be a whole number from 0 to %d, so "
                             "correct it, or choose other columns with --columns",
                             degree, DISR_MAX_DEGREE);
    }
    uint32_t *degrees = disr_reserve(self->degrees[x], &self->degrees_capacity[x], self->count + 1,
                                     sizeof *degrees);
    if (degrees == NULL) {
        return DISR_NO_MEMORY(error);
    }
    degrees[self->count] = (uint32_t)degree;
    self->degrees[x] = degrees;
    return DISR_OK;
}

static disr_status add_weight(degree_reader *self, disr_error *error)
{
    disr_table *table = &self->cast.table;
    double weight = 0;
    DISR_TRY(disr_table_number(table, self->cast.column[WEIGHT], &weight, error));
    if (weight < 0 || !isfinite(weight)) {
        return DISR_BAD_LINE(error, table->cursor.text, table->row.line,
                             "a weight is %g; give counts or probabilities, which are finite "
                             "and not negative",
                             weight);
    }
    double *weights =
        disr_reserve(self->weights, &self->weights_capacity, self->count + 1, sizeof *weights);
    if (weights == NULL) {
        return DISR_NO_MEMORY(error);
    }
    weights[self->count] = weight;
    self->weights = weights;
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
        if (self->count == 0) {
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
    if (self->count == 0) {
        self->first_index = index;
        self->index_counts_rows = index <= 1;
    }
    self->index_counts_rows &= index == self->first_index + self->count;
}

/* Whether `id degree` fits as well as `degree count`: the first column has the range and the sum
 * of the numbers from 0 or 1, and the second could be degrees among that many users. */
static bool degrees_may_be_ids(const degree_reader *self)
{
    const disr_role_table *cast = &self->cast;
    char plain[DISR_WORD_SIZE];
    disr_plain_name(disr_table_name(&cast->table, cast->column[DEGREE_A]), plain);
    if (self->layers == 2 || self->weights == NULL || self->count < FEW_ROWS ||
        cast->chosen[DEGREE_A] || cast->chosen[WEIGHT] ||
        disr_word_rank(plain, LAYER_ROLES[DEGREE_A].names) > 0) {
        return false;
    }
    const uint64_t rows = self->count;
    uint64_t sum = 0;
    for (size_t i = 0; i < self->count; i++) {
        const double weight = self->weights[i];
        if (self->degrees[0][i] > rows || weight != floor(weight) || weight >= (double)rows) {
            return false;
        }
        sum += self->degrees[0][i];
    }
    return sum == rows * (rows - 1) / 2 || sum == rows * (rows + 1) / 2;
}

/* A user has fewer links than there are users, so a larger value suggests counts. */
static bool degrees_may_be_counts(const degree_reader *self)
{
    bool doubt = self->count < FEW_USERS;
    for (size_t i = 0; i < self->count; i++) {
        doubt |= self->degrees[0][i] >= self->count;
    }
    return doubt;
}

/* A histogram and a list of numbered users have the same form. */
static void warn_of_other_reading(const degree_reader *self)
{
    const disr_role_table *cast = &self->cast;
    const char *name = cast->table.cursor.text->name;
    const size_t degree = cast->column[DEGREE_A] + 1;
    if (self->index_may_be_degrees && degrees_may_be_counts(self)) {
        disr_note(cast->options->note, cast->options->note_context,
                  "warning: %s was read as one user per row, but may be a histogram with the "
                  "degrees as row names; say --columns k=1,weight=%zu if it is, or k=%zu if not",
                  name, degree, degree);
    } else if (degrees_may_be_ids(self)) {
        const size_t weight = cast->column[WEIGHT] + 1;
        disr_note(cast->options->note, cast->options->note_context,
                  "warning: %s was read as degrees and counts, but column %zu numbers the rows, as "
                  "ids would; say --columns k=%zu,weight=none if it holds ids, or k=%zu,weight=%zu "
                  "if not",
                  name, degree, weight, degree, weight);
    }
}

static disr_status add_row(degree_reader *self, disr_error *error)
{
    if (self->index_may_be_degrees) {
        notice_index(self);
    }
    for (size_t x = 0; x < self->layers; x++) {
        DISR_TRY(add_degree(self, x, error));
    }
    if (disr_roles_has(&self->cast, WEIGHT)) {
        DISR_TRY(add_weight(self, error));
    }
    self->count++;
    return DISR_OK;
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
    disr_roles_note(&self->cast, self->count, self->weights != NULL ? "weighted" : "one per user");
    warn_of_other_reading(self);
    if (skipped > 0) {
        disr_note(self->cast.options->note, self->cast.options->note_context,
                  "%s: used the first rho and delta, and skipped %zu row%s for others",
                  table->cursor.text->name, skipped, disr_plural(skipped));
    }
    return DISR_OK;
}

static disr_status read_table(degree_reader *self, const disr_text *text,
                              const disr_read_options *options, disr_error *error)
{
    const bool joint = self->layers == 2;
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
    degree_reader self = {.layers = layer != NULL ? 1 : 2};
    disr_status status = read_table(&self, &text, &options, error);
    disr_table_release(&self.cast.table);
    free(text.data);
    if (status == DISR_OK) {
        status =
            layer != NULL
                ? disr_layer_from_table(self.count, self.degrees[0], self.weights, layer, error)
                : disr_distribution_from_table(self.count, self.degrees[0], self.degrees[1],
                                               self.weights, distribution, error);
        if (status != DISR_OK) {
            disr_error_prefix(error, "%s", text.name);
        }
    }
    free(self.degrees[0]);
    free(self.degrees[1]);
    free(self.weights);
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
