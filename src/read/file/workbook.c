#include "read/file/workbook.h"

#include "base/memory.h"
#include "read/file/unpack.h"
#include "read/file/xml.h"
#include "read/numbers.h"
#include "read/words.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHEET_ROWS = 1 << 20,
    SHEET_COLUMNS = 1 << 14
};

typedef struct {
    char relation[DISR_WORD_SIZE]; /* of the first sheet */
    char sheet[DISR_WORD_SIZE];
    disr_text strings; /* the shared ones, each with its NUL */
    size_t strings_capacity;
    size_t *starts;
    size_t string_count, starts_capacity;
    bool in_reading_aid; /* the pronunciation of Japanese text */
    disr_text table;
    size_t table_capacity;
    size_t row, column; /* from 0 */
    bool is_shared;
} workbook;

static disr_status open_index(void *context, disr_xml *xml, const char *name, disr_error *error)
{
    (void)error;
    workbook *self = context;
    const char *id = disr_xml_attribute(xml, "id"), *target = disr_xml_attribute(xml, "Target");
    if (strcmp(name, "sheet") == 0 && id != NULL && *self->relation == '\0') {
        disr_format(self->relation, sizeof self->relation, "%s", id);
    } else if (target != NULL && disr_xml_has(xml, "Id", self->relation)) {
        disr_format(self->sheet, sizeof self->sheet, "%s%s", *target == '/' ? "" : "xl/",
                    target + (*target == '/'));
    }
    return DISR_OK;
}

/* Puts separators until *place has come to `wanted`. */
static disr_status move_to(workbook *self, size_t *place, size_t wanted, size_t limit,
                           const char *separator, disr_error *error)
{
    if (wanted < *place || wanted > limit) {
        return DISR_BAD_INPUT(error, "a cell is out of place; save the sheet again, or as CSV");
    }
    for (; *place < wanted; ++*place) {
        DISR_TRY(disr_text_append(&self->table, &self->table_capacity, separator, 1, error));
    }
    return DISR_OK;
}

static disr_status open_part(void *context, disr_xml *xml, const char *name, disr_error *error)
{
    workbook *self = context;
    const char *place = disr_xml_attribute(xml, "r");
    size_t number = 0;
    self->in_reading_aid |= strcmp(name, "rPh") == 0;
    if (strcmp(name, "si") == 0 || strcmp(name, "is") == 0) {
        size_t *starts = disr_reserve(self->starts, &self->starts_capacity, self->string_count + 1,
                                      sizeof *starts);
        if (starts == NULL) {
            return DISR_NO_MEMORY(error);
        }
        self->starts = starts;
        starts[self->string_count++] = self->strings.size;
    } else if (strcmp(name, "row") == 0 && place != NULL && disr_read_count(place, &number)) {
        return move_to(self, &self->row, number - 1, SHEET_ROWS, "\n", error);
    } else if (strcmp(name, "c") == 0) {
        self->is_shared = disr_xml_has(xml, "t", "s");
        for (; place != NULL && *place >= 'A' && *place <= 'Z' && number <= SHEET_COLUMNS;
             place++) {
            number = 26 * number + (size_t)(*place - 'A' + 1);
        }
        return number > 0 ? move_to(self, &self->column, number - 1, SHEET_COLUMNS, "\t", error)
                          : DISR_OK;
    }
    return DISR_OK;
}

static disr_status put_cell(workbook *self, const char *cell, disr_error *error)
{
    const size_t quotes = strpbrk(cell, " \t\n\r,;|\"#%") != NULL;
    DISR_TRY(disr_text_append(&self->table, &self->table_capacity, "\"", quotes, error));
    for (; *cell != '\0'; cell++) {
        DISR_TRY(disr_text_append(&self->table, &self->table_capacity,
                                  *cell == '"'                    ? "\"\""
                                  : strchr("\r\n", *cell) != NULL ? " "
                                                                  : cell,
                                  1 + (*cell == '"'), error));
    }
    return disr_text_append(&self->table, &self->table_capacity, "\"", quotes, error);
}

static disr_status close_part(void *context, const char *name, const char *content,
                              disr_error *error)
{
    workbook *self = context;
    size_t index = 0;
    self->in_reading_aid &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "t") == 0 && !self->in_reading_aid) {
        return disr_text_append(&self->strings, &self->strings_capacity, content, strlen(content),
                                error);
    }
    if (strcmp(name, "si") == 0 || strcmp(name, "is") == 0) {
        DISR_TRY(disr_text_append(&self->strings, &self->strings_capacity, "", 1, error));
        return *name == 'i'
                   ? put_cell(self, self->strings.data + self->starts[self->string_count - 1],
                              error)
                   : DISR_OK;
    }
    if (strcmp(name, "v") == 0 && self->is_shared) {
        return disr_read_count(content, &index) && index < self->string_count &&
                       self->starts[index] < self->strings.size
                   ? put_cell(self, self->strings.data + self->starts[index], error)
                   : DISR_BAD_INPUT(error,
                                    "a cell's text is missing; save the sheet again, or as CSV");
    }
    if (strcmp(name, "c") == 0) {
        return move_to(self, &self->column, self->column + 1, SHEET_COLUMNS, "\t", error);
    }
    if (strcmp(name, "row") == 0) {
        self->table.size -= self->column > 0;
        self->column = 0;
        return move_to(self, &self->row, self->row + 1, SHEET_ROWS, "\n", error);
    }
    return strcmp(name, "v") == 0 ? put_cell(self, content, error) : DISR_OK;
}

/* A part that is missing leaves *found false. */
static disr_status read_part(const disr_text *zip, const char *name, const disr_xml_reader *reader,
                             bool *found, disr_error *error)
{
    disr_text part = {.name = zip->name};
    disr_status status = disr_extract(zip, name, false, &part, error);
    *found = part.data != NULL;
    if (status == DISR_OK && *found) {
        status = disr_xml_read(&part, "xlsx", reader, error);
    }
    free(part.data);
    return status;
}

static disr_status convert(workbook *self, const disr_text *zip, bool *is_workbook,
                           disr_error *error)
{
    const disr_xml_reader index = {open_index, NULL, self}, cells = {open_part, close_part, self};
    bool found = false;
    DISR_TRY(read_part(zip, "xl/workbook.xml", &index, is_workbook, error));
    if (!*is_workbook) {
        return DISR_OK;
    }
    DISR_TRY(read_part(zip, "xl/_rels/workbook.xml.rels", &index, &found, error));
    DISR_TRY(read_part(zip, "xl/sharedStrings.xml", &cells, &found, error));
    DISR_TRY(disr_text_append(&self->table, &self->table_capacity, "", 0, error));
    DISR_TRY(read_part(zip, *self->sheet != '\0' ? self->sheet : "xl/worksheets/sheet1.xml", &cells,
                       &found, error));
    return found ? DISR_OK
                 : DISR_BAD_INPUT(error,
                                  "%s: the workbook has no first sheet; save it again, or as CSV",
                                  zip->name);
}

disr_status disr_workbook_convert(disr_text *text, bool *is_workbook, disr_error *error)
{
    if (*text->data != 'P' || !disr_is_archive(text)) {
        return DISR_OK;
    }
    workbook self = {.strings.name = text->name, .table.name = text->name};
    const disr_status status = convert(&self, text, is_workbook, error);
    if (*is_workbook) {
        disr_text_replace(text, &self.table);
    }
    free(self.strings.data);
    free(self.starts);
    return status;
}
