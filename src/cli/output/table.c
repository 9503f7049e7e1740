#include "output/table.h"

#include "base/memory.h"
#include "base/text.h"
#include "output/file.h"
#include "output/quoting.h"

#include <jansson.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

enum {
    CELL_SIZE = 32,
    ROWS_MEASURED = 2000 /* an aligned table takes its widths from these, and streams the rest */
};

typedef struct {
    disr_column column;
    int width;
    bool filled;
    double value; /* most parameters repeat from row to row, so their text is kept */
    char text[CELL_SIZE];
    char *quoted; /* of a column of free text */
} cell;

struct table {
    output_file file;
    const request *asked;
    output_format format;
    bool on_terminal;
    bool may_report; /* a study's report takes the place of its rows */
    size_t written;
    const disr_labels *labels;
    size_t held_count;
    double (*held)[DISR_COLUMN_COUNT];
    size_t count;
    cell cells[DISR_COLUMN_COUNT];
};

/* 15 digits give back a number as it was typed, and 17 any double, which P(k) needs to be read
 * back. */
static int count_digits(disr_column column, output_format format)
{
    const disr_cell_kind kind = disr_column_describe(column)->kind;
    if (kind == DISR_CELL_COMPUTED) {
        return format == FORMAT_TABLE ? 6 : column == DISR_COLUMN_P ? 17 : 12;
    }
    return kind == DISR_CELL_PARAMETER && format == FORMAT_TABLE ? 10 : 15;
}

static const char *cell_text(const table *owner, cell *self, const double *values)
{
    const output_format format = owner->format;
    const double value = values[self->column] + 0.0; /* turns -0 into 0 */
    if (self->filled && value == self->value) {
        return self->quoted != NULL ? self->quoted : self->text;
    }
    if (isnan(value)) {
        return format == FORMAT_JSON ? "null" : "";
    }
    const disr_column_summary *entry = disr_column_describe(self->column);
    const char *quote = format == FORMAT_JSON ? "\"" : "";
    self->filled = true;
    self->value = value;
    if (entry->kind == DISR_CELL_USER || entry->kind == DISR_CELL_CAUSES || entry->words != NULL) {
        const disr_study *study = owner->asked->study;
        const char *text =
            entry->words != NULL            ? disr_study_words(study, self->column)[(size_t)value]
            : entry->kind == DISR_CELL_USER ? disr_labels_text(owner->labels, (size_t)value)
                                            : disr_study_describe(study)->causes;
        free(self->quoted);
        self->quoted = format == FORMAT_JSON  ? quote_for_json(text)
                       : format == FORMAT_CSV ? quote_for_csv(text)
                       : entry->kind == DISR_CELL_CAUSES
                           ? text_copy(text)
                           : quote_for_table(text, owner->on_terminal);
        return self->quoted;
    }
    if (isinf(value)) {
        snprintf(self->text, CELL_SIZE, "%s%s%s", quote, value > 0 ? "inf" : "-inf", quote);
    } else {
        snprintf(self->text, CELL_SIZE, "%.*g", count_digits(self->column, format), value);
    }
    return self->text;
}

static void choose_columns(table *self, const disr_column *columns)
{
    while (self->count > 0) {
        free(self->cells[--self->count].quoted);
    }
    for (; *columns != DISR_COLUMN_NONE; columns++) {
        self->cells[self->count++] =
            (cell){.column = *columns, .width = (int)strlen(disr_column_describe(*columns)->name)};
    }
}

/* The options that the numbers depend on, as they were typed or by their defaults. */
static json_t *describe_inputs(const request *asked)
{
    const settings *given = asked->given;
    const disr_model usual = DISR_MODEL_INIT;
    json_t *inputs = require_memory(json_object());
    for (size_t i = 0; i < option_count; i++) {
        const option_id option = LISTED[i];
        const char *text = settings_text(given, option);
        const bool has_own_default = option == OPTION_TOLERANCE && !settings_has(given, option) &&
                                     request_abilities(asked).default_tolerance != usual.tolerance;
        if (text == NULL || has_own_default || settings_conflict(given, option) != NULL ||
            option == OPTION_THREADS ||
            (OPTIONS[option].group > GROUP_METHOD && option != OPTION_FILE)) {
            continue;
        }
        char *valid = text_copy(text);
        text_mend_utf8(valid);
        json_t *value =
            OPTIONS[option].value ? json_string(valid) : json_boolean(settings_has(given, option));
        free(valid);
        if (json_object_set_new(inputs, OPTIONS[option].name, value) != 0) {
            require_memory(NULL);
        }
    }
    return inputs;
}

/* Jansson writes what users typed. The rows around it are written by hand, because they must
 * stream. */
static void write_json_head(const table *self)
{
    json_t *inputs = describe_inputs(self->asked);
    char *text = require_memory(json_dumps(inputs, JSON_PRESERVE_ORDER));
    fprintf(self->file.stream,
            "{\n  \"version\": \"%s\",\n  \"command\": \"%s\",\n  \"inputs\": %s,\n  \"rows\": [",
            disr_version(), COMMANDS[self->asked->given->command].name, text);
    free(text);
    json_decref(inputs);
}

static void write_json_row(table *self, const double *values)
{
    FILE *stream = self->file.stream;
    fputs(self->written > 0 ? ",\n    {" : "\n    {", stream);
    for (size_t i = 0; i < self->count; i++) {
        fprintf(stream, "%s\"%s\": %s", i > 0 ? ", " : "",
                disr_column_describe(self->cells[i].column)->name,
                cell_text(self, &self->cells[i], values));
    }
    fputc('}', stream);
}

static void write_json_totals(table *self)
{
    const disr_study_summary *summary = disr_study_describe(self->asked->study);
    const double *next = summary->total_cells;
    fputs("\n  ],\n  \"summary\": [", self->file.stream);
    choose_columns(self, summary->total_columns);
    for (self->written = 0; self->written < summary->total_rows; self->written++) {
        double values[DISR_COLUMN_COUNT];
        for (size_t i = 0; i < self->count; i++) {
            values[self->cells[i].column] = *next++;
        }
        write_json_row(self, values);
    }
}

static int count_characters(const char *text)
{
    int count = 0;
    for (; *text != '\0'; text++) {
        count += (*text & 0xC0) != 0x80;
    }
    return count;
}

/* Without `values`, the header. */
static void write_line(table *self, const double *values)
{
    FILE *stream = self->file.stream;
    int blanks = 0; /* held back, so that no line ends in them */
    for (size_t i = 0; i < self->count; i++) {
        cell *next = &self->cells[i];
        const char *text =
            values ? cell_text(self, next, values) : disr_column_describe(next->column)->name;
        if (self->format == FORMAT_TABLE) {
            const int padding = next->width - count_characters(text);
            blanks += (i > 0 ? 2 : 0) + (padding > 0 ? padding : 0);
        } else if (i > 0) {
            putc_unlocked(',', stream);
        }
        for (; *text != '\0' && blanks > 0; blanks--) {
            putc_unlocked(' ', stream);
        }
        fputs(text, stream);
    }
    putc_unlocked('\n', stream);
}

static void write_head(table *self)
{
    if (self->format == FORMAT_JSON) {
        write_json_head(self);
    } else {
        write_line(self, NULL);
    }
}

static bool write_row(table *self, const double *values)
{
    if (self->on_terminal) {
        progress_erase();
    }
    if (self->written == 0) {
        write_head(self);
    }
    if (self->format == FORMAT_JSON) {
        write_json_row(self, values);
    } else {
        write_line(self, values);
    }
    self->written++;
    return output_check(&self->file) == OUTCOME_DONE;
}

static bool write_held_rows(table *self)
{
    bool written = true;
    for (size_t i = 0; i < self->held_count && written; i++) {
        written = write_row(self, self->held[i]);
    }
    self->held_count = 0;
    return written;
}

static const char *report_of(const table *self)
{
    return self->may_report ? disr_study_describe(self->asked->study)->report : NULL;
}

bool table_put(table *self, const double *values)
{
    if (report_of(self) != NULL) {
        return true;
    }
    if (self->written == 0 && self->held_count == 0) { /* the run may have added columns */
        choose_columns(self, disr_study_describe(self->asked->study)->columns);
    }
    if (self->format != FORMAT_TABLE || self->written > 0) {
        return write_row(self, values);
    }
    for (size_t i = 0; i < self->count; i++) {
        const int width = count_characters(cell_text(self, &self->cells[i], values));
        self->cells[i].width = width > self->cells[i].width ? width : self->cells[i].width;
    }
    self->held = make_room(self->held, self->held_count, sizeof *self->held);
    memcpy(self->held[self->held_count++], values, sizeof *self->held);
    return self->held_count < ROWS_MEASURED || write_held_rows(self);
}

outcome table_open(const char *path, const request *asked, const disr_labels *labels, table **self)
{
    output_file file;
    const outcome opened = output_open(path, &file);
    if (opened != OUTCOME_DONE) {
        return opened;
    }
    table *made = *self = allocate(1, sizeof **self);
    made->file = file;
    made->asked = asked;
    made->labels = labels;
    made->on_terminal = isatty(fileno(file.stream));
    made->format = asked->format;
    if (made->format == FORMAT_AUTOMATIC) {
        const bool is_json = strcasecmp(path_extension(path), ".json") == 0;
        made->format = is_json ? FORMAT_JSON : made->on_terminal ? FORMAT_TABLE : FORMAT_CSV;
        made->may_report = made->format == FORMAT_TABLE;
    }
    choose_columns(made, disr_study_describe(asked->study)->columns);
    return OUTCOME_DONE;
}

outcome table_close(table *self, outcome so_far)
{
    if (!write_held_rows(self)) {
        so_far = OUTCOME_FAILED;
    }
    const char *verdict = disr_study_describe(self->asked->study)->verdict;
    if (report_of(self) != NULL && so_far <= OUTCOME_DISAGREES) {
        fprintf(self->file.stream, "%s%s\n", report_of(self), verdict);
    } else if (self->written == 0 && so_far <= OUTCOME_DISAGREES) {
        write_head(self);
    }
    /* After a failure the object stays open, so that nobody takes it for the whole result. */
    if (self->format == FORMAT_JSON && so_far <= OUTCOME_DISAGREES) {
        if (disr_study_describe(self->asked->study)->total_rows > 0) {
            write_json_totals(self);
        }
        fputs("\n  ]\n}\n", self->file.stream);
    }
    const outcome result = output_close(&self->file, so_far);
    if (verdict != NULL && !self->may_report && result <= OUTCOME_DISAGREES) {
        report_note("%s", verdict);
    }
    for (size_t i = 0; i < self->count; i++) {
        free(self->cells[i].quoted);
    }
    free(self->held);
    free(self);
    return result;
}
