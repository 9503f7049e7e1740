#include "read/graph/survey.h"

#include "read/numbers.h"

#include <string.h>

enum {
    SURVEYED_BYTES = 400000,
    STRETCHES = 200 /* spread over a larger file, since it may be sorted by user or by layer */
};

static disr_status survey_row(disr_survey *self, const disr_table *table, const disr_row *row,
                              disr_error *error)
{
    const char *cells[DISR_SURVEYED_COLUMNS];
    for (size_t i = 0; i < DISR_SURVEYED_COLUMNS; i++) {
        char digits[DISR_NUMBER_SIZE];
        bool rounded = false;
        uint32_t number = 0;
        const size_t known = self->values[i].count;
        cells[i] = disr_cell(row, disr_column_at(table, i));
        for (size_t j = 0; j < i; j++) {
            self->equal[j][i] += strcmp(cells[j], cells[i]) == 0;
        }
        const char *id = disr_plain_id(cells[i], digits, &rounded);
        DISR_TRY(disr_labels_add(&self->values[i], id, &number, error));
        if (number == known && *id != '\0') {
            const bool numeric = disr_is_number(id);
            self->text[i] |= !numeric;
            self->fractions[i] |= numeric && strpbrk(id, ".,") != NULL;
        }
    }
    double first = 0;
    self->falls |= !disr_read_number(cells[0], &first) || (self->rows > 0 && first < self->latest);
    self->latest = first;
    self->couplings += strcmp(cells[1], cells[3]) != 0 && strcmp(cells[0], cells[2]) == 0;
    self->rows++;
    return DISR_OK;
}

/* Malformed rows are passed over: reading the links will report them. */
static disr_status survey_stretch(disr_survey *self, const disr_table *table, disr_cursor cursor,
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

disr_status disr_survey_take(disr_survey *self, const disr_table *table, disr_error *error)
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

void disr_survey_release(disr_survey *self)
{
    for (size_t i = 0; i < DISR_SURVEYED_COLUMNS; i++) {
        disr_labels_release(&self->values[i]);
    }
}

double disr_overlap(const disr_survey *self, size_t first, size_t second)
{
    size_t shared = 0;
    for (size_t i = 0; i < disr_variety(self, first); i++) {
        const char *value = disr_labels_text(&self->values[first], i);
        if (disr_labels_find(&self->values[second], value, &(uint32_t){0})) {
            shared++;
        }
    }
    const size_t all = disr_variety(self, first) + disr_variety(self, second) - shared;
    return all > 0 ? (double)shared / (double)all : 0;
}

bool disr_looks_like_muxviz(const disr_survey *self)
{
    return 10 * (self->equal[1][3] + self->couplings) >= 9 * self->rows && self->equal[1][3] > 0 &&
           disr_variety(self, 1) < disr_variety(self, 0) + disr_variety(self, 2) &&
           (disr_variety(self, 1) <= DISR_FEW_VALUES ||
            disr_variety(self, 1) < disr_variety(self, 0));
}
