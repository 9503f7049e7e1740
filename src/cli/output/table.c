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
    column_id column;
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
    size_t written;
    row_list held;
    size_t count;
    cell cells[COLUMN_COUNT];
};

static const char *cell_text(cell *self, output_format format, const row *values)
{
    const column_entry *entry = &COLUMNS[self->column];
    const double value = values->cell[self->column] + 0.0; /* turns -0 into 0 */
    const char *quote = format == FORMAT_JSON ? "\"" : "";
    if (entry->digits == 0 && entry->words == NULL && values->text != NULL) {
        free(self->quoted);
        self->quoted = format == FORMAT_JSON  ? quote_for_json(values->text)
                       : format == FORMAT_CSV ? quote_for_csv(values->text)
                                              : quote_for_table(values->text);
        return self->quoted;
    }
    if (isnan(value)) {
        return format == FORMAT_JSON ? "null" : "";
    }
    if (self->filled && value == self->value) {
        return self->text;
    }
    if (entry->words != NULL) {
        snprintf(self->text, CELL_SIZE, "%s%s%s", quote, entry->words[(size_t)value], quote);
    } else if (isinf(value)) {
        snprintf(self->text, CELL_SIZE, "%s%s%s", quote, value > 0 ? "inf" : "-inf", quote);
    } else {
        snprintf(self->text, CELL_SIZE, "%.*g",
                 format == FORMAT_TABLE ? entry->table_digits : entry->digits, value);
    }
    self->filled = true;
    self->value = value;
    return self->text;
}

/* The options that the numbers depend on, as they were typed or by their defaults. */
static json_t *describe_inputs(const request *asked)
{
    const settings *given = asked->given;
    json_t *inputs = require_memory(json_object());
    for (option_id option = 0; option < OPTION_COUNT; option++) {
        const char *text = settings_text(given, option);
        const bool has_own_default = option == OPTION_TOLERANCE && !settings_has(given, option) &&
                                     THEORY_WITH(asked, has_links);
        if (text == NULL || has_own_default || settings_objection(given, option) != NULL ||
            (option >= OPTION_THREADS && option != OPTION_FILE)) {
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

static void write_json_row(table *self, const row *values)
{
    FILE *stream = self->file.stream;
    fputs(self->written > 0 ? ",\n    {" : "\n    {", stream);
    for (size_t i = 0; i < self->count; i++) {
        fprintf(stream, "%s\"%s\": %s", i > 0 ? ", " : "", COLUMNS[self->cells[i].column].name,
                cell_text(&self->cells[i], FORMAT_JSON, values));
    }
    fputc('}', stream);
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
static void write_line(table *self, const row *values)
{
    FILE *stream = self->file.stream;
    int blanks = 0; /* held back, so that no line ends in them */
    for (size_t i = 0; i < self->count; i++) {
        cell *next = &self->cells[i];
        const char *text =
            values ? cell_text(next, self->format, values) : COLUMNS[next->column].name;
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

static bool write_row(void *context, const row *values)
{
    table *self = context;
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

bool table_put(table *self, const row *values)
{
    if (self->format != FORMAT_TABLE || self->written > 0) {
        return write_row(self, values);
    }
    for (size_t i = 0; i < self->count; i++) {
        const int width = count_characters(cell_text(&self->cells[i], FORMAT_TABLE, values));
        self->cells[i].width = width > self->cells[i].width ? width : self->cells[i].width;
    }
    row_list_append(&self->held, values);
    return self->held.count < ROWS_MEASURED ||
           row_list_drain(&self->held, (row_sink){write_row, self});
}

outcome table_open(const char *path, const request *asked, const column_id *columns, table **self)
{
    output_file file;
    const outcome opened = output_open(path, &file);
    if (opened != OUTCOME_DONE) {
        return opened;
    }
    table *made = *self = allocate(1, sizeof **self);
    made->file = file;
    made->asked = asked;
    made->on_terminal = isatty(fileno(file.stream));
    made->format = asked->format;
    if (made->format == FORMAT_AUTOMATIC) {
        const bool is_json = strcasecmp(path_extension(path), ".json") == 0;
        made->format = is_json ? FORMAT_JSON : made->on_terminal ? FORMAT_TABLE : FORMAT_CSV;
    }
    for (; *columns != COLUMN_NONE; columns++) {
        made->cells[made->count++] =
            (cell){.column = *columns, .width = (int)strlen(COLUMNS[*columns].name)};
    }
    return OUTCOME_DONE;
}

outcome table_close(table *self, outcome so_far)
{
    if (!row_list_drain(&self->held, (row_sink){write_row, self})) {
        so_far = OUTCOME_FAILED;
    }
    if (self->written == 0 && so_far <= OUTCOME_DISAGREES) {
        write_head(self);
    }
    /* After a failure the object stays open, so that nobody takes it for the whole result. */
    if (self->format == FORMAT_JSON && so_far <= OUTCOME_DISAGREES) {
        fputs("\n  ]\n}\n", self->file.stream);
    }
    const outcome result = output_close(&self->file, so_far);
    for (size_t i = 0; i < self->count; i++) {
        free(self->cells[i].quoted);
    }
    free(self);
    return result;
}
