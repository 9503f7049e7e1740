/* Works out a layout from what the columns hold. The two ends draw on the same many values; a
 * layer column has few. Where another layout fits as well as the usual one, the user is asked. */
#include "read/graph/link_layout.h"

#include "network/labels.h"
#include "read/numbers.h"

#include <string.h>

enum {
    SURVEYED_COLUMNS = 5,
    SURVEYED_BYTES = 2000000,
    STRETCHES = 200,  /* spread over a larger file, since it may be sorted by user or by layer */
    FEW_VALUES = 10,  /* fewer show little by their overlap */
    MANY_VALUES = 100 /* more show much by a small one */
};

typedef struct {
    size_t rows;
    disr_labels values[SURVEYED_COLUMNS];
    size_t agree_2_4;            /* rows whose second and fourth cells are equal */
    size_t couplings;            /* the other rows whose first and third are */
    bool text[SURVEYED_COLUMNS]; /* the column holds something that is not a number */
    bool fractions[SURVEYED_COLUMNS];
} survey;

static size_t column_at(const disr_table *table, size_t place)
{
    return place < table->filled ? table->columns[place] : DISR_NO_COLUMN;
}

static disr_status survey_row(survey *self, const disr_table *table, const disr_row *row,
                              disr_error *error)
{
    const char *cells[SURVEYED_COLUMNS];
    for (size_t i = 0; i < SURVEYED_COLUMNS; i++) {
        char digits[DISR_NUMBER_SIZE];
        bool rounded = false;
        uint32_t number = 0;
        const size_t known = self->values[i].count;
        cells[i] = disr_cell(row, column_at(table, i));
        const char *id = disr_plain_id(cells[i], digits, &rounded);
        DISR_TRY(disr_labels_add(&self->values[i], id, &number, error));
        if (number == known && *id != '\0') {
            const bool numeric = disr_is_number(id);
            self->text[i] |= !numeric;
            self->fractions[i] |= numeric && strpbrk(id, ".,") != NULL;
        }
    }
    const bool agree = strcmp(cells[1], cells[3]) == 0;
    self->agree_2_4 += agree;
    self->couplings += !agree && strcmp(cells[0], cells[2]) == 0;
    self->rows++;
    return DISR_OK;
}

/* Malformed rows are passed over: reading the links will report them. */
static disr_status survey_stretch(survey *self, const disr_table *table, disr_cursor cursor,
                                  const char *end, disr_row *row, disr_error *error)
{
    while (cursor.at < end) {
        const disr_status status =
            disr_row_next(row, &cursor, table->separator, DISR_TABLE_COMMENTS, NULL);
        if (status == DISR_ERROR_MEMORY) {
            return DISR_NO_MEMORY(error);
        }
        if (status != DISR_OK || row->count == 0) {
            break;
        }
        DISR_TRY(survey_row(self, table, row, error));
    }
    return DISR_OK;
}

static disr_status take_survey(survey *self, const disr_table *table, disr_error *error)
{
    const disr_text *text = table->start.text;
    const size_t size = (size_t)(text->data + text->size - table->start.at);
    const size_t stretches = size > SURVEYED_BYTES ? STRETCHES : 1;
    const size_t length = size > SURVEYED_BYTES ? SURVEYED_BYTES / STRETCHES : size;
    disr_row row = {0};
    disr_status status = DISR_OK;
    for (size_t i = 0; i < stretches && status == DISR_OK; i++) {
        disr_cursor cursor = table->start;
        cursor.at += i * (size / stretches);
        const char *end = cursor.at + length;
        if (i > 0) {
            disr_cursor_next_line(&cursor);
        }
        status = survey_stretch(self, table, cursor, end, &row, error);
    }
    disr_row_release(&row);
    return status;
}

static size_t variety(const survey *self, size_t place)
{
    return self->values[place].count;
}

/* The share of the two columns' values that both hold. */
static double overlap(const survey *self, size_t first, size_t second)
{
    size_t shared = 0;
    for (size_t i = 0; i < variety(self, first); i++) {
        uint32_t number = 0;
        shared += disr_labels_find(&self->values[second], disr_labels_text(&self->values[first], i),
                                   &number);
    }
    const size_t all = variety(self, first) + variety(self, second) - shared;
    return all > 0 ? (double)shared / (double)all : 0;
}

static disr_link_layout layout_at(const disr_table *table, size_t u, size_t v, size_t layer_u,
                                  size_t layer_v, size_t weight)
{
    return (disr_link_layout){{column_at(table, u), column_at(table, v)},
                              {column_at(table, layer_u), column_at(table, layer_v)},
                              column_at(table, weight)};
}

disr_link_layout disr_layered_layout(const disr_table *table)
{
    return layout_at(table, 1, 2, 0, 0, 3);
}

disr_link_layout disr_muxviz_layout(const disr_table *table)
{
    return layout_at(table, 0, 2, 1, 3, 4);
}

static bool looks_like_muxviz(const survey *self)
{
    return 10 * (self->agree_2_4 + self->couplings) >= 9 * self->rows && self->agree_2_4 > 0 &&
           variety(self, 1) < variety(self, 0) + variety(self, 2) &&
           (variety(self, 1) <= FEW_VALUES || variety(self, 1) < variety(self, 0));
}

/* Whether the second and third columns suit the ends better than the first two do, as they would
 * after a time, a row number or a layer. Small weights overlap with small ids by chance. */
static bool has_rival_ends(const survey *self, const disr_table *table)
{
    const double usual = overlap(self, 0, 1);
    const double rival = overlap(self, 1, 2);
    const bool row_numbers = disr_table_counts_rows(table, table->columns[0]);
    const bool stamps = usual == 0 && (self->text[0] != self->text[1] ||
                                       (variety(self, 0) == self->rows && variety(self, 2) > 2));
    if (variety(self, 2) >= MANY_VALUES && 2 * variety(self, 2) >= variety(self, 1) &&
        rival > 0.01 + 4 * usual) {
        return true;
    }
    return (variety(self, 2) >= FEW_VALUES || self->text[2] || stamps) && rival > 0.3 &&
           rival > (row_numbers ? 1 : 2) * usual;
}

static bool first_two_are_ends(const survey *self, const disr_table *table)
{
    const bool matrix =
        table->filled > 3 && table->filled == self->rows && variety(self, 0) < self->rows;
    const bool muxviz =
        table->filled > 3 && variety(self, 0) >= FEW_VALUES && looks_like_muxviz(self);
    return table->header.count == 0 && table->filled <= SURVEYED_COLUMNS && !matrix && !muxviz &&
           !self->fractions[0] && !self->fractions[1] && !has_rival_ends(self, table);
}

static disr_status judge_one_layer(const survey *self, const disr_table *table,
                                   disr_link_layout *layout, disr_error *error)
{
    char list[DISR_WORD_SIZE];
    if (!first_two_are_ends(self, table)) {
        return DISR_BAD_INPUT(error,
                              "%s: cannot tell which two of the columns (%s) hold the ends of a "
                              "link; name them with --endpoints X,Y, or give a file of several "
                              "layers with --network",
                              table->start.text->name, disr_table_list(table, list));
    }
    *layout =
        layout_at(table, 0, 1, DISR_NO_COLUMN, DISR_NO_COLUMN, self->text[2] ? DISR_NO_COLUMN : 2);
    return DISR_OK;
}

/* Whether a column stands out as the layers from two others as the ends. */
static bool stands_out(const survey *self, size_t layer, size_t u, size_t v)
{
    const bool apart =
        overlap(self, layer, u) == 0 && overlap(self, layer, v) == 0 &&
        (overlap(self, u, v) > 0 || (self->text[layer] && !self->text[u] && !self->text[v]));
    const bool few =
        2 * variety(self, layer) < variety(self, u) && 2 * variety(self, layer) < variety(self, v);
    return (apart || few) && !self->fractions[layer];
}

static disr_status refuse_layout(const disr_table *table, const char *layouts, disr_error *error)
{
    return DISR_BAD_INPUT(error, "%s: cannot tell what its %zu columns hold; say %s",
                          table->start.text->name, table->filled, layouts);
}

static disr_status judge_layer_column(const survey *self, const disr_table *table,
                                      disr_link_layout *layout, disr_error *error)
{
    const bool first = stands_out(self, 0, 1, 2);
    const bool third = stands_out(self, 2, 0, 1);
    const bool blanks = table->separator == DISR_BLANKS || table->separator == '\t';
    /* Between blanks, a few numbers in the third column are as likely to be weights. */
    if (third && !first && (self->text[2] || !blanks)) {
        *layout = layout_at(table, 0, 1, 2, 2, 3);
        return DISR_OK;
    }
    const bool third_has_fewest = variety(self, 0) > 2 && variety(self, 2) < variety(self, 0) &&
                                  variety(self, 2) < variety(self, 1);
    const bool may_be_first = !third && !third_has_fewest && !self->fractions[1] &&
                              !self->fractions[2] &&
                              variety(self, 0) <= variety(self, 1) + variety(self, 2);
    const bool by_convention = blanks && !self->text[0];
    if (may_be_first && (first || by_convention || variety(self, 0) < variety(self, 2))) {
        *layout = disr_layered_layout(table);
        return DISR_OK;
    }
    return refuse_layout(table,
                         "--input-format layered for `layer u v`, or --input-format mpx for "
                         "`u v layer`; if it is one layer, give it with --edges-a or --edges-b",
                         error);
}

static disr_status judge_layers(const survey *self, const disr_table *table,
                                disr_link_layout *layout, disr_error *error)
{
    static const char either[] = "--input-format layered for `layer u v weight`, or "
                                 "--input-format muxviz for `u layer v layer`";
    if (table->filled == 3) {
        return judge_layer_column(self, table, layout, error);
    }
    const bool muxviz = looks_like_muxviz(self);
    const bool fewer_layers = variety(self, 1) < variety(self, 0);
    const bool partly = 2 * variety(self, 1) < variety(self, 0) && overlap(self, 1, 3) >= 0.5;
    if (table->filled == 5 ? muxviz || partly : table->filled == 4 && muxviz && fewer_layers) {
        *layout = disr_muxviz_layout(table);
        return DISR_OK;
    }
    if (table->filled > 4 || muxviz || partly) {
        return refuse_layout(table, either, error);
    }
    return judge_layer_column(self, table, layout, error);
}

typedef disr_status (*judge_function)(const survey *self, const disr_table *table,
                                      disr_link_layout *layout, disr_error *error);

static disr_status survey_and_judge(const disr_table *table, judge_function judge,
                                    disr_link_layout *layout, disr_error *error)
{
    survey self = {0};
    disr_status status = take_survey(&self, table, error);
    if (status == DISR_OK) {
        status = judge(&self, table, layout, error);
    }
    for (size_t i = 0; i < SURVEYED_COLUMNS; i++) {
        disr_labels_release(&self.values[i]);
    }
    return status;
}

disr_status disr_layout_of_one_layer(const disr_table *table, disr_link_layout *layout,
                                     disr_error *error)
{
    if (table->filled > 2) {
        return survey_and_judge(table, judge_one_layer, layout, error);
    }
    *layout = layout_at(table, 0, 1, DISR_NO_COLUMN, DISR_NO_COLUMN, DISR_NO_COLUMN);
    return DISR_OK;
}

disr_status disr_layout_of_layers(const disr_table *table, disr_link_layout *layout,
                                  disr_error *error)
{
    if (table->filled > 2) {
        return survey_and_judge(table, judge_layers, layout, error);
    }
    return DISR_BAD_INPUT(error,
                          "%s: has no column for the layer; give one file per layer with "
                          "--edges-a and --edges-b",
                          table->start.text->name);
}
