/* Edge lists, CSV edge tables, layered lists and muxViz lists: a link on each row. */
#include "read/graph/link_table.h"

#include "read/file/load.h"
#include "read/graph/steps.h"
#include "read/numbers.h"

#include <string.h>

enum {
    BATCH_ROWS = 16 /* read ahead, while their users are fetched from memory */
};

/* The names of the ends and the layers follow patterns, and are left to disr_cast_by_header. */
static const disr_role ROLES[DISR_WAY + 1] = {
    {"source", ""}, {"target", ""}, {"weight", DISR_WEIGHT_NAMES},
    {"layer", ""},  {"", ""},       {"", "type"}};

typedef struct {
    disr_listing *listing;
    disr_role_table cast;
    disr_way way; /* that a first comment declares */
    size_t loners, first_loner_line;
    disr_cells batch[BATCH_ROWS];
} link_reader;

/* The first column that holds data, and has no role yet. Gephi's "Type" may still get another. */
static size_t spare_column(const disr_role_table *cast)
{
    for (size_t i = 0; i < cast->table.filled && i < DISR_LISTED_COLUMNS; i++) {
        const size_t column = cast->table.columns[i];
        if (!disr_roles_uses(cast, column) || column == cast->column[DISR_WAY]) {
            return column;
        }
    }
    return DISR_NO_COLUMN;
}

/* A guess goes by the columns that are left. */
static void set_aside(disr_table *table, size_t column)
{
    for (size_t i = 0; i < table->filled && i < DISR_LISTED_COLUMNS; i++) {
        if (table->columns[i] == column) {
            memmove(&table->columns[i], &table->columns[i + 1],
                    (DISR_LISTED_COLUMNS - 1 - i) * sizeof *table->columns);
            table->filled--;
            return;
        }
    }
}

/* In a pair, a choice may be meant for the other file, if this one is plain without it. */
static disr_status cast_choices(link_reader *self, disr_error *error)
{
    disr_listing *listing = self->listing;
    disr_role_table *cast = &self->cast;
    memcpy(cast->wanted, listing->wanted, sizeof listing->wanted);
    const char *absent = NULL;
    for (int end = 1; end >= 0; end--) {
        absent = *cast->wanted[end] != '\0' &&
                         disr_table_find(&cast->table, cast->wanted[end]) == DISR_NO_COLUMN
                     ? listing->wanted[end]
                     : absent;
    }
    if (absent != NULL) {
        *cast->wanted[DISR_SOURCE] = *cast->wanted[DISR_TARGET] = '\0';
    }
    disr_roles_cast(cast);
    disr_cast_by_header(cast);
    memcpy(listing->found, cast->chosen, sizeof listing->found);
    const bool is_plain = disr_roles_has(cast, DISR_SOURCE) || cast->table.header.count == 0 ||
                          cast->table.filled == 2;
    if (absent != NULL && (!is_plain || listing->multiplex)) {
        return DISR_BAD_FILE(error, &listing->text,
                             "has no column \"%s\"; give ⟦--endpoints⟧ two of: %s", absent,
                             listing->columns);
    }
    for (size_t role = 0; role < DISR_LINK_ROLES; role++) {
        for (size_t other = 0; other < role && cast->chosen[role] && disr_roles_has(cast, role);
             other++) {
            if (cast->column[other] == cast->column[role]) {
                return DISR_BAD_FILE(
                    error, &listing->text,
                    "%s and %s are the same column; give ⟦--endpoints⟧ or ⟦--columns⟧ one for each",
                    ROLES[other].role, ROLES[role].role);
            }
        }
    }
    return DISR_OK;
}

/* For ends that have been chosen or named, the other roles that no name settles. */
static disr_status cast_rest(link_reader *self, disr_error *error)
{
    disr_role_table *cast = &self->cast;
    const disr_table *table = &cast->table;
    size_t *column = cast->column;
    const bool has_header = table->header.count > 0;
    if (self->listing->multiplex && !disr_roles_has(cast, DISR_LAYER)) {
        const bool only_choice = table->filled == 3U + disr_roles_has(cast, DISR_WEIGHT);
        column[DISR_LAYER] = only_choice || !has_header ? spare_column(cast) : DISR_NO_COLUMN;
    } else if (!self->listing->multiplex && disr_chose_ends(self->listing) &&
               !cast->chosen[DISR_LAYER]) {
        column[DISR_LAYER] = column[DISR_TO_LAYER] = DISR_NO_COLUMN;
    }
    if (self->listing->multiplex && !disr_roles_has(cast, DISR_LAYER)) {
        return DISR_BAD_FILE(
            error, table->text,
            "none of its columns (%s) is \"layer\"; name it with ⟦--columns layer=X⟧, or "
            "give one file per layer with ⟦--edges-a⟧ and ⟦--edges-b⟧",
            self->listing->columns);
    }
    const size_t spare = spare_column(cast),
                 last = column[column[DISR_TARGET] > column[DISR_SOURCE]];
    if (!has_header && !cast->chosen[DISR_WEIGHT] && spare == last + 1 &&
        disr_table_is_numeric(table, spare, table->first)) {
        column[DISR_WEIGHT] = spare;
    }
    return DISR_OK;
}

/* `layout` is NULL unless the user has named it. */
static disr_status cast_columns(link_reader *self, const char *layout, disr_error *error)
{
    disr_role_table *cast = &self->cast;
    disr_table *table = &cast->table;
    const size_t needed = layout != NULL ? strlen(layout) - 1 : 2;
    if (table->filled < needed) {
        return DISR_BAD_ROW(error, &table->sample[table->first],
                            "a link needs %zu fields here, and there are %zu; check the file, "
                            "or name its format with ⟦--input-format⟧",
                            needed, table->filled);
    }
    DISR_TRY(cast_choices(self, error));
    if (layout != NULL) {
        disr_cast_by_layout(cast, layout);
        return DISR_OK;
    }
    if (disr_chose_ends(self->listing)) {
        const size_t end = cast->chosen[DISR_SOURCE];
        if (!disr_roles_has(cast, end) && table->filled == 2) {
            cast->column[end] = spare_column(cast);
        }
    } else if (disr_roles_has(cast, DISR_SOURCE)) {
        DISR_TRY(table->filled > 2 && !disr_names_ends(&table->header)
                     ? disr_check_named_ends(cast, error)
                     : DISR_OK);
    } else {
        for (size_t role = DISR_WEIGHT; role <= DISR_LAYER; role++) {
            set_aside(table, cast->chosen[role] ? cast->column[role] : DISR_NO_COLUMN);
        }
        DISR_TRY(disr_cast_by_content(cast, self->listing->multiplex && !cast->chosen[DISR_LAYER],
                                      error));
    }
    if (!disr_roles_has(cast, DISR_SOURCE) || !disr_roles_has(cast, DISR_TARGET)) {
        return DISR_BAD_FILE(error, table->text,
                             "a link needs two ends; give ⟦--endpoints⟧ two of: %s",
                             self->listing->columns);
    }
    return cast_rest(self, error);
}

/* Rows may differ in whether they end with a weight. */
static void allow_optional_weight(disr_role_table *cast)
{
    disr_table *table = &cast->table;
    size_t needed = 0;
    for (size_t role = 0; role <= DISR_TO_LAYER; role++) {
        if (role != DISR_WEIGHT && disr_roles_has(cast, role) && cast->column[role] >= needed) {
            needed = cast->column[role] + 1;
        }
    }
    /* In a layered list, a row that lost an end would pass for one without a weight. */
    if (needed == 2) {
        table->fewest_cells = 1;
    }
    if (table->header.count == 0 && table->width == needed) {
        table->most_cells = needed + 1;
        cast->column[DISR_WEIGHT] = cast->chosen[DISR_WEIGHT] ? cast->column[DISR_WEIGHT] : needed;
    }
}

static disr_status check_field(const disr_table *table, size_t column, const char *meaning,
                               disr_error *error)
{
    const char *cell = disr_cell(&table->row, column);
    /* "NA" may be a name, unless the others in its column are numbers. */
    if (!disr_is_digit(*cell) && disr_is_missing(cell) &&
        (strchr("# ", *cell) != NULL || disr_table_is_numeric(table, column, table->first))) {
        return DISR_BAD_ROW(error, &table->row,
                            "%s is missing from column %zu; fill it in, or remove the row", meaning,
                            column + 1);
    }
    if (table->row.wrapped == column + 1) {
        return DISR_BAD_ROW(error, &table->row, "%s runs over several lines; close its quote",
                            meaning);
    }
    return DISR_OK;
}

static disr_status check_row(link_reader *self, disr_error *error)
{
    disr_table *table = &self->cast.table;
    const size_t *column = self->cast.column;
    for (size_t role = 0; role <= DISR_TO_LAYER; role++) {
        if (role != DISR_WEIGHT && column[role] != DISR_NO_COLUMN) {
            DISR_TRY(check_field(table, column[role],
                                 role < DISR_LAYER ? "an end of the link" : "the layer", error));
        }
    }
    const char *extra = disr_cell(&table->row, table->width);
    if (*extra != '\0' && !disr_is_number(extra)) {
        return DISR_BAD_ROW(error, &table->row,
                            "\"%s\" is one field too many, and not a weight; put quotes "
                            "around a name that holds the separator",
                            DISR_EXCERPT(extra));
    }
    return self->listing->reads_weights &&
                   disr_may_be_grouped(disr_cell(&table->row, column[DISR_WEIGHT]))
               ? disr_table_number(table, column[DISR_WEIGHT], &(double){0}, error)
               : DISR_OK;
}

/* The weight in networkx's {'weight': 2} or {'weight': np.float64(2.0)}; NULL if there is none. */
static const char *weight_in_dictionary(disr_listing *listing, const char *at,
                                        char weight[DISR_WORD_SIZE])
{
    size_t best = SIZE_MAX;
    while (*(at += strcspn(at, "'\n")) == '\'') {
        const size_t length = strcspn(++at, "'\n");
        const char *key = DISR_PART(at, length);
        at += length + (at[length] == '\'');
        const size_t rank = *at == ':' ? disr_listing_rank(listing, DISR_WEIGHT, key) : 0;
        if (rank > 0 && rank < best) {
            const char *value = disr_skip_blanks(at + 1), *call = value + strcspn(value, "(,}\n");
            value = *call == '(' ? call + 1 : value + (*value == '\'');
            disr_format(weight, DISR_WORD_SIZE, "%.*s", (int)strcspn(value, "'),}\n"), value);
            best = rank;
        }
    }
    return best < SIZE_MAX ? weight : NULL;
}

static disr_status add_link(link_reader *self, const disr_cells *row, const uint32_t users[2],
                            disr_error *error)
{
    const size_t *column = self->cast.column;
    char weight[DISR_WORD_SIZE];
    disr_listed_link link = {
        .ends = {users[0], users[1]}, .layer = "1", .way = self->way, .line = row->line};
    if (column[DISR_LAYER] != DISR_NO_COLUMN) {
        link.layer = disr_cell(row, column[DISR_LAYER]);
        link.to_layer =
            column[DISR_TO_LAYER] != DISR_NO_COLUMN ? disr_cell(row, column[DISR_TO_LAYER]) : NULL;
    }
    if (row->dictionary != NULL) {
        link.weight = weight_in_dictionary(self->listing, row->dictionary, weight);
    } else if (column[DISR_WEIGHT] < self->cast.table.width || column[DISR_WEIGHT] < row->count) {
        link.weight = disr_cell(row, column[DISR_WEIGHT]);
    }
    if (column[DISR_WAY] != DISR_NO_COLUMN) {
        const char *word = disr_cell(row, column[DISR_WAY]);
        const bool is_reversed = disr_word_rank(word, "<- <-- +-") > 0;
        link.ends[0] = users[is_reversed];
        link.ends[1] = users[!is_reversed];
        link.way = is_reversed || disr_word_rank(word, "-> --> => -+") > 0 ? DISR_DIRECTED
                   : disr_word_rank(word, "-- - <-> ~") > 0                ? DISR_UNDIRECTED
                                                            : disr_way_named(word, self->way);
    }
    return disr_listing_link(self->listing, &link, error);
}

/* KONECT's "% sym", or SNAP's "# Directed graph". */
static disr_way declared_way(const char *text)
{
    const char *start = *text == '%' || *text == '#' ? disr_skip_blanks(text + 1) : "";
    const char *word = DISR_WORD(start, " \t\n");
    return strcmp(word, "sym") == 0    ? DISR_UNDIRECTED
           : strcmp(word, "asym") == 0 ? DISR_DIRECTED
           : disr_after_word(start + strlen(word), " graph") != NULL
               ? disr_way_named(word, DISR_UNDECLARED)
               : DISR_UNDECLARED;
}

/* *count is less than BATCH_ROWS at the end of the table. */
static disr_status read_batch(link_reader *self, size_t *count, disr_error *error)
{
    disr_table *table = &self->cast.table;
    const size_t *ends = self->cast.column;
    disr_labels *labels = &self->listing->users->labels;
    char digits[BATCH_ROWS][2][DISR_NUMBER_SIZE];
    disr_expected_label ids[BATCH_ROWS][2];
    disr_status status = DISR_OK;
    for (*count = 0; *count < BATCH_ROWS && disr_table_more(table, &status, error);) {
        disr_cells *row = &table->row;
        /* A user with an empty cell for the target has no link. */
        if (*disr_cell(row, ends[1]) == '\0' && row->fields > ends[1] &&
            table->separator != DISR_BLANKS && !disr_is_missing(disr_cell(row, ends[0]))) {
            self->first_loner_line = self->loners++ == 0 ? row->line : self->first_loner_line;
            status =
                disr_listing_user(self->listing, disr_cell(row, ends[0]), &(uint32_t){0}, error);
            continue;
        }
        DISR_TRY(check_row(self, error));
        for (int end = 0; end < 2; end++) {
            const char *id = disr_plain_id(disr_cell(row, ends[end]), digits[*count][end],
                                           &self->listing->rounded_ids);
            ids[*count][end] = disr_labels_expect(labels, id);
        }
        disr_cells_swap(row, &self->batch[(*count)++]);
    }
    for (size_t i = 0; i < *count && status == DISR_OK; i++) {
        uint32_t users[2];
        DISR_TRY(disr_labels_add_expected(labels, ids[i][0], &users[0], error));
        DISR_TRY(disr_labels_add_expected(labels, ids[i][1], &users[1], error));
        status = add_link(self, &self->batch[i], users, error);
    }
    return status;
}

static void describe_reading(const link_reader *self)
{
    const disr_role_table *cast = &self->cast;
    const disr_table *table = &cast->table;
    char *reading = self->listing->reading;
    size_t length = disr_format(reading, DISR_WORD_SIZE, "%s, ends in columns %s and %s",
                                disr_roles_has(cast, DISR_TO_LAYER) ? "muxViz list"
                                : disr_roles_has(cast, DISR_LAYER)  ? "layered edge list"
                                                                    : "edge list",
                                DISR_LABEL(table, cast->column[DISR_SOURCE]),
                                DISR_LABEL(table, cast->column[DISR_TARGET]));
    if (self->listing->reads_weights && cast->column[DISR_WEIGHT] < table->width) {
        length += disr_format(reading + length, DISR_WORD_SIZE - length, ", weights in %s",
                              DISR_LABEL(table, cast->column[DISR_WEIGHT]));
    }
    if (table->titles > 0) {
        disr_format(reading + length, DISR_WORD_SIZE - length, ", %zu title line%s skipped",
                    table->titles, disr_plural(table->titles));
    }
    if (self->loners > 0) {
        DISR_WARN(table->text,
                  ", line %zu: %zu row%s no target, and so a user but no link; remove any that "
                  "is a total or has lost its end",
                  self->first_loner_line, self->loners, self->loners == 1 ? " has" : "s have");
    }
    disr_table_warn(table);
}

static disr_status read_links(link_reader *self, const char *layout, disr_error *error)
{
    disr_listing *listing = self->listing;
    disr_table *table = &self->cast.table;
    disr_unwrap_tuples(&listing->text);
    DISR_TRY(layout == NULL && !listing->multiplex ? disr_skip_sizes(listing, error) : DISR_OK);
    DISR_TRY(disr_table_open(table, &listing->text, disr_is_link_header, listing, error));
    (void)disr_table_list(table, listing->columns);
    DISR_TRY(disr_check_sample(table, error));
    DISR_TRY(cast_columns(self, layout, error));
    allow_optional_weight(&self->cast);
    self->way = declared_way(listing->text.data);
    for (size_t count = BATCH_ROWS; count == BATCH_ROWS;) {
        DISR_TRY(read_batch(self, &count, error));
    }
    describe_reading(self);
    return disr_check_links(listing, &self->cast, error);
}

disr_status disr_read_link_table(disr_listing *listing, disr_error *error)
{
    const char *layout = disr_word_rank("layered", listing->format) > 0  ? "luvw"
                         : disr_word_rank("muxviz", listing->format) > 0 ? "ulvmw"
                                                                         : NULL;
    link_reader self = {.listing = listing, .cast = {.roles = ROLES, .role_count = DISR_WAY + 1}};
    const disr_status status = read_links(&self, layout, error);
    disr_table_release(&self.cast.table);
    for (size_t i = 0; i < BATCH_ROWS; i++) {
        disr_cells_release(&self.batch[i]);
    }
    return status;
}

disr_status disr_link_columns_read(const char *path, size_t columns[6], disr_error *error)
{
    disr_listing listing = {0};
    link_reader self = {.listing = &listing, .cast = {.roles = ROLES, .role_count = DISR_WAY + 1}};
    DISR_TRY(disr_text_load(&listing.text, path, NULL, error));
    disr_status status = disr_table_open(&self.cast.table, &listing.text, NULL, NULL, error);
    status = status == DISR_OK ? cast_columns(&self, NULL, error) : status;
    memcpy(columns, self.cast.column, (DISR_WAY + 1) * sizeof *columns);
    disr_table_release(&self.cast.table);
    disr_listing_release(&listing);
    return status;
}
