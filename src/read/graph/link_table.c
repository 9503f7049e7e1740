/* Edge lists, CSV edge tables, layered lists and muxViz lists: a link on each row. */
#include "read/graph/formats.h"

#include "read/graph/plausible.h"
#include "read/numbers.h"
#include "read/respell.h"
#include "read/table_layout.h"

#include <string.h>

enum {
    BATCH_ROWS = 16 /* read ahead, while their users are fetched from memory */
};

typedef enum {
    ANY_LAYOUT,
    LAYERED,
    MUXVIZ
} named_layout;

typedef struct {
    disr_listing *listing;
    disr_table table;
    disr_link_layout layout;
    size_t direction; /* Gephi's column "Type" */
    disr_row batch[BATCH_ROWS];
} link_reader;

/* The first column that holds data and no end. */
static size_t first_other_column(const link_reader *self)
{
    for (size_t i = 0; i < self->table.filled && i < DISR_LISTED_COLUMNS; i++) {
        const size_t column = self->table.columns[i];
        if (column != self->layout.ends[0] && column != self->layout.ends[1]) {
            return column;
        }
    }
    return DISR_NO_COLUMN;
}

/* In a pair, --endpoints may be meant for the other file, if this one is plain without it. */
static disr_status apply_endpoints(link_reader *self, disr_error *error)
{
    disr_link_layout *layout = &self->layout;
    const char *list = self->listing->endpoints;
    char item[DISR_WORD_SIZE];
    char columns[DISR_WORD_SIZE];
    size_t ends[2] = {DISR_NO_COLUMN, DISR_NO_COLUMN};
    for (int end = 0; end < 2 && disr_next_item(&list, item); end++) {
        ends[end] = disr_table_find(&self->table, item);
        if (ends[end] != DISR_NO_COLUMN) {
            continue;
        }
        const bool plain = layout->ends[0] != DISR_NO_COLUMN || self->table.header.count == 0 ||
                           self->table.filled == 2;
        if (plain && !self->listing->multiplex) {
            return DISR_OK;
        }
        return DISR_BAD_INPUT(error, "%s: has no column \"%s\"; give --endpoints two of: %s",
                              self->listing->text.name, item,
                              disr_table_list(&self->table, columns));
    }
    if (ends[0] == ends[1]) {
        return DISR_BAD_INPUT(error, "--endpoints: both are the same column; name two");
    }
    memcpy(layout->ends, ends, sizeof ends);
    self->listing->used_endpoints = true;
    if (layout->weight == ends[0] || layout->weight == ends[1]) {
        layout->weight = DISR_NO_COLUMN;
    }
    if (!self->listing->multiplex) {
        layout->layers[0] = layout->layers[1] = DISR_NO_COLUMN;
    }
    return DISR_OK;
}

/* The ends are known, and the layers have no telling name. */
static disr_status find_layer_column(link_reader *self, disr_error *error)
{
    char list[DISR_WORD_SIZE];
    const size_t other = first_other_column(self);
    const bool only_choice = self->table.filled == 3 + (self->layout.weight != DISR_NO_COLUMN);
    if (other == DISR_NO_COLUMN || other == self->layout.weight ||
        (self->table.header.count > 0 && !only_choice)) {
        return DISR_BAD_INPUT(error,
                              "%s: none of its columns (%s) is \"layer\"; give one that name, or "
                              "give one file per layer with --edges-a and --edges-b",
                              self->listing->text.name, disr_table_list(&self->table, list));
    }
    self->layout.layers[0] = self->layout.layers[1] = other;
    return DISR_OK;
}

static disr_status check_named_ends(const link_reader *self, disr_error *error)
{
    disr_survey survey = {0};
    disr_status status = disr_survey_take(&survey, &self->table, error);
    if (status == DISR_OK) {
        status = disr_check_named_ends(&self->table, &survey, &self->layout, error);
    }
    disr_survey_release(&survey);
    return status;
}

static disr_status guess_layout(link_reader *self, disr_error *error)
{
    disr_survey survey = {0};
    disr_status status =
        self->table.filled > 2 ? disr_survey_take(&survey, &self->table, error) : DISR_OK;
    if (status == DISR_OK && self->listing->multiplex) {
        status = disr_layout_of_layers(&self->table, &survey, &self->layout, error);
    } else if (status == DISR_OK) {
        self->layout = disr_layout_of_one_layer(&self->table, &survey);
        status = disr_check_guess(&self->table, &survey, &self->layout, error);
    }
    disr_survey_release(&survey);
    return status;
}

static disr_status choose_layout(link_reader *self, named_layout named, disr_error *error)
{
    const disr_table *table = &self->table;
    const size_t needed = named == MUXVIZ ? 4 : named == LAYERED ? 3 : 2;
    if (table->filled < needed) {
        return DISR_BAD_LINE(error, table->start.text, table->sample[table->first].line,
                             "a link needs %zu fields here, and there are %zu; check the file, "
                             "or name its format with --input-format",
                             needed, table->filled);
    }
    if (named != ANY_LAYOUT) {
        self->layout = named == MUXVIZ ? disr_muxviz_layout(table) : disr_layered_layout(table);
        return DISR_OK;
    }
    self->layout = disr_layout_by_names(table);
    if (self->listing->endpoints != NULL) {
        DISR_TRY(apply_endpoints(self, error));
    }
    if (self->layout.ends[0] == DISR_NO_COLUMN) {
        return guess_layout(self, error);
    }
    if (table->filled > 2 && !self->listing->used_endpoints && !disr_names_ends(&table->header)) {
        DISR_TRY(check_named_ends(self, error));
    }
    if (self->listing->multiplex && self->layout.layers[0] == DISR_NO_COLUMN) {
        return find_layer_column(self, error);
    }
    return DISR_OK;
}

/* Rows may differ in whether they end with a weight. */
static void allow_optional_weight(link_reader *self)
{
    disr_table *table = &self->table;
    const disr_link_layout *layout = &self->layout;
    size_t needed = 0;
    for (int end = 0; end < 2; end++) {
        needed = layout->ends[end] >= needed ? layout->ends[end] + 1 : needed;
        if (layout->layers[end] != DISR_NO_COLUMN && layout->layers[end] >= needed) {
            needed = layout->layers[end] + 1;
        }
    }
    /* In a layered list, a row that lost an end would pass for one without a weight. */
    if (needed == 2) {
        table->fewest_cells = 1;
    }
    if (table->header.count == 0 && table->width == needed) {
        table->most_cells = needed + 1;
        self->layout.weight = needed;
    }
}

static disr_status check_field(const link_reader *self, const disr_row *row, size_t column,
                               const char *meaning, disr_error *error)
{
    const char *cell = disr_cell(row, column);
    /* "NA" is a name, unless the others in its column are numbers. */
    if (*cell == '\0' || (!disr_is_digit(*cell) && disr_is_missing(cell) &&
                          disr_table_is_numeric(&self->table, column, self->table.first))) {
        return DISR_BAD_LINE(error, &self->listing->text, row->line,
                             "%s is missing from column %zu; fill it in, or remove the row",
                             meaning, column + 1);
    }
    if (row->wrapped == column + 1) {
        return DISR_BAD_LINE(error, &self->listing->text, row->line,
                             "%s runs over several lines; close its quote", meaning);
    }
    return DISR_OK;
}

static disr_status notice_weight(link_reader *self, const disr_row *row, disr_error *error)
{
    const char *cell = disr_cell(row, self->layout.weight);
    self->listing->weighted |= *cell != '\0' || row->had_attributes;
    if (row->count > self->table.width && !disr_is_number(cell)) {
        return DISR_BAD_LINE(error, &self->listing->text, row->line,
                             "\"%s\" is one field too many, and not a weight; put quotes "
                             "around a name that holds the separator",
                             DISR_EXCERPT(cell));
    }
    self->listing->zero_weights += disr_is_zero(cell);
    return DISR_OK;
}

static disr_status check_row(link_reader *self, const disr_row *row, disr_error *error)
{
    const disr_link_layout *layout = &self->layout;

    for (int end = 0; end < 2; end++) {
        DISR_TRY(check_field(self, row, layout->ends[end], "an end of the link", error));
        if (layout->layers[end] != DISR_NO_COLUMN) {
            DISR_TRY(check_field(self, row, layout->layers[end], "the layer", error));
        }
    }
    return notice_weight(self, row, error);
}

static disr_status add_link(link_reader *self, const disr_row *row, const uint32_t users[2],
                            disr_error *error)
{
    const char *layers[2];
    layers[0] = layers[1] = "1";
    for (int end = 0; end < 2 && self->layout.layers[end] != DISR_NO_COLUMN; end++) {
        layers[end] = disr_cell(row, self->layout.layers[end]);
    }
    DISR_TRY(disr_listing_link(self->listing, users, layers, error));
    if (self->direction != DISR_NO_COLUMN &&
        disr_same_word(disr_cell(row, self->direction), "directed")) {
        disr_listed_layer *layer = NULL;
        DISR_TRY(disr_listing_layer(self->listing, layers[0], &layer, error));
        layer->directed = true;
    }
    return DISR_OK;
}

/* A user with an empty cell for the target has no link. */
static bool names_loner(const link_reader *self, const disr_row *row)
{
    const size_t *ends = self->layout.ends;
    return *disr_cell(row, ends[1]) == '\0' && row->fields > ends[1] &&
           self->table.separator != DISR_BLANKS && !disr_is_missing(disr_cell(row, ends[0]));
}

/* *count is less than BATCH_ROWS at the end of the table. */
static disr_status read_batch(link_reader *self, size_t *count, disr_error *error)
{
    disr_table *table = &self->table;
    disr_labels *labels = &self->listing->users->labels;
    char digits[BATCH_ROWS][2][DISR_NUMBER_SIZE];
    disr_expected_label ids[BATCH_ROWS][2];
    for (*count = 0; *count < BATCH_ROWS; ++*count) {
        DISR_TRY(disr_table_next(table, error));
        if (table->row.count == 0) {
            break;
        }
        if (names_loner(self, &table->row)) {
            DISR_TRY(disr_listing_user(self->listing, disr_cell(&table->row, self->layout.ends[0]),
                                       &(uint32_t){0}, error));
            --*count;
            continue;
        }
        DISR_TRY(check_row(self, &table->row, error));
        for (int end = 0; end < 2; end++) {
            const char *id = disr_plain_id(disr_cell(&table->row, self->layout.ends[end]),
                                           digits[*count][end], &self->listing->rounded_ids);
            ids[*count][end] = disr_labels_expect(labels, id);
        }
        disr_row_swap(&table->row, &self->batch[*count]);
    }
    for (size_t i = 0; i < *count; i++) {
        uint32_t users[2];
        DISR_TRY(disr_labels_add_expected(labels, ids[i][0], &users[0], error));
        DISR_TRY(disr_labels_add_expected(labels, ids[i][1], &users[1], error));
        DISR_TRY(add_link(self, &self->batch[i], users, error));
    }
    return DISR_OK;
}

static void describe_reading(const link_reader *self)
{
    const disr_table *table = &self->table;
    const disr_link_layout *layout = &self->layout;
    char *reading = self->listing->reading;
    char labels[2][DISR_WORD_SIZE];
    size_t length = disr_format(reading, DISR_WORD_SIZE, "%s, ends in columns %s and %s",
                                layout->layers[0] == DISR_NO_COLUMN      ? "edge list"
                                : layout->layers[0] == layout->layers[1] ? "layered edge list"
                                                                         : "muxViz list",
                                disr_table_label(table, layout->ends[0], labels[0]),
                                disr_table_label(table, layout->ends[1], labels[1]));
    if (table->titles > 0) {
        disr_format(reading + length, DISR_WORD_SIZE - length, ", %zu title line%s skipped",
                    table->titles, disr_plural(table->titles));
    }
}

static disr_status read_links(link_reader *self, named_layout named, disr_error *error)
{
    disr_listing *listing = self->listing;
    DISR_TRY(disr_table_open(&self->table, &listing->text, disr_is_link_header, listing->endpoints,
                             error));
    const size_t first_user = listing->users->labels.count;
    DISR_TRY(disr_check_sample(&self->table, error));
    DISR_TRY(choose_layout(self, named, error));
    allow_optional_weight(self);
    self->direction = disr_table_find(&self->table, "type");
    for (size_t count = BATCH_ROWS; count == BATCH_ROWS;) {
        DISR_TRY(read_batch(self, &count, error));
    }
    describe_reading(self);
    disr_table_warn(&self->table, listing->options);
    return disr_check_links(listing, &self->table, &self->layout, first_user, error);
}

static disr_status read_table(disr_listing *listing, named_layout named, disr_error *error)
{
    link_reader self = {.listing = listing};
    disr_unwrap_tuples(&listing->text);
    const disr_status status = read_links(&self, named, error);
    disr_table_release(&self.table);
    for (size_t i = 0; i < BATCH_ROWS; i++) {
        disr_row_release(&self.batch[i]);
    }
    return status;
}

disr_status disr_read_link_table(disr_listing *listing, disr_error *error)
{
    return read_table(listing, ANY_LAYOUT, error);
}

disr_status disr_read_layered(disr_listing *listing, disr_error *error)
{
    return read_table(listing, LAYERED, error);
}

disr_status disr_read_muxviz(disr_listing *listing, disr_error *error)
{
    return read_table(listing, MUXVIZ, error);
}
