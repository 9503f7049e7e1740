/* Works out a layout from what the columns hold. The two ends draw on the same many values; a
 * layer column has few. */
#include "read/graph/link_table.h"

#include "read/numbers.h"

#include <math.h>
#include <string.h>

enum {
    MANY_VALUES = 100,    /* more show much by a small overlap */
    CONTACT_SECONDS = 20, /* the step of SocioPatterns' times */
    SAMPLED_BYTES = 400000,
    STRETCHES = 200 /* spread over a larger file, since it may be sorted by user or by layer */
};

/* What the first filled columns hold, from a sample. Start from zeros. */
typedef struct {
    size_t rows;
    disr_labels values[DISR_COUNTED_COLUMNS];
    size_t variety[DISR_COUNTED_COLUMNS];
    /* Of two columns, the lower first: the share of their values that both hold, and the rows in
     * which they agree. */
    double overlap[DISR_COUNTED_COLUMNS][DISR_COUNTED_COLUMNS];
    size_t equal[DISR_COUNTED_COLUMNS][DISR_COUNTED_COLUMNS];
    size_t couplings; /* rows whose first and third cells agree, but not the second and fourth */
    bool text[DISR_COUNTED_COLUMNS]; /* the column holds something that is not a number */
    bool fractions[DISR_COUNTED_COLUMNS], has_gaps[DISR_COUNTED_COLUMNS];
    bool falls;    /* the first column does, somewhere */
    bool off_beat; /* it moves by something other than whole steps of CONTACT_SECONDS */
    double latest; /* its last value */
} column_statistics;

static disr_status count_row(column_statistics *self, const disr_table *table,
                             const disr_cells *row, disr_error *error)
{
    const char *cells[DISR_COUNTED_COLUMNS];
    for (size_t i = 0; i < DISR_COUNTED_COLUMNS; i++) {
        uint32_t number = 0;
        const size_t known = self->values[i].count;
        cells[i] = disr_cell(row, disr_column_at(table, i));
        for (size_t j = 0; j < i; j++) {
            self->equal[j][i] += strcmp(cells[j], cells[i]) == 0;
        }
        const char *id = DISR_PLAIN_ID(cells[i], &(bool){false});
        DISR_TRY(disr_labels_add(&self->values[i], id, &number, error));
        self->has_gaps[i] |= *id == '\0';
        if (number == known && *id != '\0') {
            const bool numeric = disr_is_number(id);
            self->text[i] |= !numeric;
            self->fractions[i] |= numeric && strpbrk(id, ".,") != NULL;
        }
    }
    double first = 0;
    self->falls |= !disr_read_number(cells[0], &first) || (self->rows > 0 && first < self->latest);
    self->off_beat |= self->rows > 0 && fmod(first - self->latest, CONTACT_SECONDS) != 0;
    self->latest = first;
    self->couplings += strcmp(cells[1], cells[3]) != 0 && strcmp(cells[0], cells[2]) == 0;
    self->rows++;
    return DISR_OK;
}

static double overlap(const disr_labels *first, const disr_labels *second)
{
    size_t shared = 0;
    for (size_t i = 0; i < first->count; i++) {
        shared += disr_labels_find(second, disr_labels_text(first, i), &(uint32_t){0}) != 0;
    }
    return shared > 0 ? (double)shared / (double)(first->count + second->count - shared) : 0;
}

static disr_status count_columns(column_statistics *self, const disr_table *table,
                                 disr_error *error)
{
    const size_t size = (size_t)(table->text->data + table->text->size - table->start.at);
    const size_t stretches = size > SAMPLED_BYTES ? STRETCHES : 1;
    disr_cells row = {0};
    disr_status status = DISR_OK;
    for (size_t i = 0; i < stretches && status != DISR_ERROR_MEMORY; i++) {
        disr_cursor cursor = table->start;
        cursor.at += i * (size / stretches);
        const char *end = cursor.at + (stretches > 1 ? SAMPLED_BYTES / STRETCHES : size);
        if (i > 0) {
            disr_cursor_next_line(&cursor);
        }
        for (status = DISR_OK; cursor.at < end && disr_cells_more(&row, &cursor, &status, NULL);) {
            status = count_row(self, table, &row, NULL);
        }
    }
    for (size_t u = 0; u < DISR_COUNTED_COLUMNS; u++) {
        for (size_t v = u + 1; v < DISR_COUNTED_COLUMNS; v++) {
            self->overlap[u][v] = overlap(&self->values[u], &self->values[v]);
        }
        self->variety[u] = self->values[u].count;
        disr_labels_release(&self->values[u]);
    }
    disr_cells_release(&row);
    return disr_only_memory(status, error);
}

void disr_cast_by_layout(disr_role_table *cast, const char *layout)
{
    for (size_t role = 0; role <= DISR_WAY; role++) {
        const char *letter = strchr(layout, "uvwlm>"[role]);
        if (!cast->chosen[role]) {
            cast->column[role] = letter != NULL
                                     ? disr_column_at(&cast->table, (size_t)(letter - layout))
                                     : DISR_NO_COLUMN;
        }
    }
}

/* Whether the rows are like `u layer v layer`. */
static bool looks_like_muxviz(const column_statistics *seen)
{
    return 10 * (seen->equal[1][3] + seen->couplings) >= 9 * seen->rows && seen->equal[1][3] > 0 &&
           seen->variety[1] < seen->variety[0] + seen->variety[2];
}

/* Whether the first or the third column stands out as the layers from the other two as the ends. */
static bool stands_out(const column_statistics *seen, size_t layer)
{
    const size_t u = layer == 0, v = u + 1;
    const bool apart =
        seen->overlap[0][2] + seen->overlap[1 - u][2 - u] == 0 &&
        (seen->overlap[u][v] > 0 || (seen->text[layer] && !seen->text[u] && !seen->text[v]));
    const bool few =
        2 * seen->variety[layer] < seen->variety[u] && 2 * seen->variety[layer] < seen->variety[v];
    return (apart || few) && !seen->fractions[layer];
}

/* NULL if the columns leave a doubt. */
static const char *find_layer_column(const column_statistics *seen, const disr_table *table)
{
    const size_t *variety = seen->variety;
    const bool first = stands_out(seen, 0), third = stands_out(seen, 2);
    const bool blanks = table->separator == DISR_BLANKS || table->separator == '\t';
    /* Between blanks, a few numbers in the third column are as likely to be weights. */
    if (third && !first && (seen->text[2] || !blanks)) {
        return "uvlw";
    }
    const bool third_has_fewest =
        variety[0] > 2 && variety[2] < variety[0] && variety[2] < variety[1];
    const bool may_be_first = !third && !third_has_fewest && !seen->fractions[1] &&
                              !seen->fractions[2] && variety[0] <= variety[1] + variety[2];
    const bool by_convention = blanks && !seen->text[0];
    return may_be_first && (first || by_convention || variety[0] < variety[2]) ? "luvw" : NULL;
}

static disr_status cast_with_layers(disr_role_table *cast, const column_statistics *seen,
                                    disr_error *error)
{
    const disr_table *table = &cast->table;
    if (table->filled <= 2) {
        return DISR_BAD_FILE(error, table->text,
                             "has no column for the layer; give one file per layer with "
                             "⟦--edges-a⟧ and ⟦--edges-b⟧");
    }
    const bool fewer_layers = seen->variety[1] < seen->variety[0];
    const bool muxviz = table->filled > 3 && looks_like_muxviz(seen) &&
                        (table->filled == 5 || fewer_layers || seen->variety[1] <= DISR_FEW_VALUES);
    const bool partly = 2 * seen->variety[1] < seen->variety[0] && seen->overlap[1][3] >= 0.5;
    const bool may_be_muxviz = table->filled > 4 || muxviz || partly;
    const bool is_muxviz =
        table->filled == 5 ? muxviz || partly : table->filled == 4 && muxviz && fewer_layers;
    const char *layout = is_muxviz       ? "ulvmw"
                         : may_be_muxviz ? NULL
                                         : find_layer_column(seen, table);
    if (layout == NULL) {
        return DISR_BAD_FILE(
            error, table->text,
            "cannot tell what its %zu columns hold; say ⟦--input-format layered⟧ for `layer u v`, "
            "%s, or name them with ⟦--columns⟧; if it is one layer, give it with ⟦--edges-a⟧ or "
            "⟦--edges-b⟧",
            table->filled,
            may_be_muxviz ? "⟦--input-format muxviz⟧ for `u layer v layer`"
                          : "⟦--input-format mpx⟧ for `u v layer`");
    }
    disr_cast_by_layout(cast, layout);
    return DISR_OK;
}

/* "u -- v", or SIF's "u relation v": a few words between two columns that never hold them. */
static bool has_connector(const column_statistics *seen, const disr_table *table)
{
    const char *middle = disr_cell(&table->sample[table->first], disr_column_at(table, 1));
    const bool is_usual = disr_word_rank(middle, "-- -> <- <-> - --> -+ +- ~ => pp pd") > 0;
    return table->filled > 2 && seen->text[1] && seen->overlap[0][1] + seen->overlap[1][2] == 0 &&
           seen->variety[1] <= DISR_FEW_VALUES &&
           (is_usual || (table->filled == 3 && seen->overlap[0][2] > 0.3));
}

/* Whether two other columns suit the ends as well as the first two, which may be a time, a row
 * number or a layer. Small weights overlap with small ids by chance, but make self-loops. */
static bool are_rivals(const column_statistics *seen, size_t u, size_t v)
{
    const double usual = seen->overlap[0][1], rival = seen->overlap[u][v];
    const size_t variety = seen->variety[v];
    if (seen->fractions[u] || seen->fractions[v] || 2 * seen->equal[u][v] > seen->rows) {
        return false;
    }
    if (variety >= MANY_VALUES && 2 * variety >= seen->variety[u] && rival > 0.01 + 4 * usual) {
        return true;
    }
    const bool is_varied = variety >= DISR_FEW_VALUES || seen->text[v];
    const bool has_fewer_loops = seen->equal[u][v] < seen->equal[0][1] && seen->equal[u][v] == 0 &&
                                 seen->rows >= DISR_FEW_ROWS;
    const bool is_apart = usual == 0 &&
                          (seen->rows >= DISR_FEW_ROWS || seen->text[0] != seen->text[1] ||
                           (seen->variety[0] == seen->rows && variety > 2)) &&
                          seen->equal[u][v] == 0;
    if (u == 1 && !seen->falls &&
        (has_fewer_loops || is_apart ||
         (is_varied && rival >= 0.5 && seen->equal[u][v] <= seen->equal[0][1]))) {
        return rival > 0.15;
    }
    return (is_varied || is_apart) && rival > 0.3 && rival > 2 * usual;
}

/* `layer u v`, `u layer v layer`, or `u v layer` with a few words that are each on several rows. */
static bool may_hold_layers(const disr_table *table, const column_statistics *seen)
{
    const size_t *variety = seen->variety;
    const char *third = disr_cell(&table->sample[table->first], table->columns[2]);
    return (are_rivals(seen, 1, 2) && variety[0] > 1 && variety[0] <= DISR_FEW_VALUES) ||
           (table->filled > 3 && looks_like_muxviz(seen) &&
            (variety[1] < variety[0] || table->filled == 5)) ||
           (seen->text[2] && variety[2] > 1 && variety[2] <= DISR_FEW_VALUES &&
            2 * variety[2] <= seen->rows && !seen->has_gaps[2] &&
            strchr("+-0123456789", *third) == NULL);
}

/* Whether each value of columns 2 and 3 always has the same class, two columns further on. */
static bool has_classes(const disr_table *table)
{
    bool agree = table->filled > 4;
    for (size_t i = 2 * table->first; agree && i < 2 * table->sampled; i++) {
        for (size_t j = 2 * table->first; j < i; j++) {
            const disr_cells *one = &table->sample[i / 2], *other = &table->sample[j / 2];
            const size_t *own = &table->columns[1 + i % 2], *its = &table->columns[1 + j % 2];
            agree &= strcmp(disr_cell(one, own[0]), disr_cell(other, its[0])) != 0 ||
                     strcmp(disr_cell(one, own[2]), disr_cell(other, its[2])) == 0;
        }
    }
    return agree;
}

/* SocioPatterns' `t i j class class` shows by its times, and by its classes. */
static int signs_of_contacts(const column_statistics *seen, const disr_table *table)
{
    const bool may_be = table->filled > 2 && !seen->text[0] && !seen->fractions[1] &&
                        !seen->fractions[2] && seen->equal[1][2] == 0 &&
                        seen->overlap[0][1] < 0.1 + seen->overlap[1][2] / 2;
    return may_be ? (!seen->off_beat && seen->variety[0] > 1) + has_classes(table) : 0;
}

static disr_status refuse_rivals(const disr_table *table, const column_statistics *seen, size_t u,
                                 size_t v, disr_error *error)
{
    const bool may_be_split = table->separator == DISR_BLANKS && table->filled > 3 &&
                              seen->text[0] && seen->text[1] && seen->text[2];
    return DISR_BAD_FILE(
        error, table->text,
        "cannot tell which two columns hold the ends of a link; %ssay ⟦--endpoints %s,%s⟧ if it "
        "is those, which look like users, or else name two others",
        may_be_split ? "if names hold blanks, write the file with tabs between them; if not, " : "",
        DISR_LABEL(table, table->columns[u]), DISR_LABEL(table, table->columns[v]));
}

static disr_status check_first_two(const disr_table *table, const column_statistics *seen,
                                   disr_error *error)
{
    const bool has_layers = may_hold_layers(table, seen);
    if (!has_layers && signs_of_contacts(seen, table) > 0 &&
        2 * seen->variety[2] >= seen->variety[1] && seen->variety[2] > 1) {
        return refuse_rivals(table, seen, 1, 2, error);
    }
    for (size_t v = 2; v < table->filled && v < DISR_COUNTED_COLUMNS && !has_layers; v++) {
        for (size_t u = v; u-- > 0;) {
            if (are_rivals(seen, u, v)) {
                return refuse_rivals(table, seen, u, v, error);
            }
        }
    }
    if (has_layers || table->header.count > 0 || table->filled > DISR_COUNTED_COLUMNS ||
        seen->fractions[0] || seen->fractions[1]) {
        return DISR_BAD_FILE(error, table->text,
                             "cannot tell which two of the columns (%s) hold the ends of a link; "
                             "name them with ⟦--endpoints X,Y⟧, or %s",
                             DISR_LABELS(table),
                             has_layers
                                 ? "if one holds layers, give the file with ⟦--network⟧"
                                 : "if the rows are no links, the format with ⟦--input-format⟧");
    }
    return DISR_OK;
}

disr_status disr_cast_by_content(disr_role_table *cast, bool has_layers, disr_error *error)
{
    const disr_table *table = &cast->table;
    column_statistics seen = {0};
    DISR_TRY(table->filled > 2 ? count_columns(&seen, table, error) : DISR_OK);
    if (has_layers) {
        return cast_with_layers(cast, &seen, error);
    }
    const bool has_contacts = signs_of_contacts(&seen, table) == 2 && !looks_like_muxviz(&seen);
    if (has_contacts || has_connector(&seen, table)) {
        disr_cast_by_layout(cast, has_contacts ? ".uv" : seen.text[3] ? "u>v" : "u>vw");
        return DISR_OK;
    }
    disr_cast_by_layout(cast, seen.text[2] ? "uv" : "uvw");
    return table->filled > 2 ? check_first_two(table, &seen, error) : DISR_OK;
}

disr_status disr_check_named_ends(const disr_role_table *cast, disr_error *error)
{
    const disr_table *table = &cast->table;
    column_statistics seen = {0};
    DISR_TRY(count_columns(&seen, table, error));
    double own = INFINITY, best = 0;
    size_t rivals[2] = {0, 0};
    for (size_t v = 1; v < table->filled && v < DISR_COUNTED_COLUMNS; v++) {
        for (size_t u = 0; u < v; u++) {
            if (table->columns[u] == cast->column[DISR_SOURCE] &&
                table->columns[v] == cast->column[DISR_TARGET]) {
                own = seen.overlap[u][v];
            } else if (seen.overlap[u][v] > best && seen.variety[v] > DISR_FEW_VALUES &&
                       seen.variety[u] < seen.rows && !seen.fractions[v] &&
                       2 * seen.equal[u][v] < seen.rows) {
                best = seen.overlap[u][v];
                memcpy(rivals, (size_t[]){u, v}, sizeof rivals);
            }
        }
    }
    return best > 0.3 && best > 4 * own ? refuse_rivals(table, &seen, rivals[0], rivals[1], error)
                                        : DISR_OK;
}
