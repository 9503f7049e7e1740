#include "network/labels.h"
#include "read/file/steps.h"
#include "read/file/xml.h"
#include "read/numbers.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHEET_ROWS = 1 << 20,
    SHEET_COLUMNS = 1 << 14,
    /* Shared strings and far cells let a sheet grow beyond its XML, but a real one not by much. */
    MOST_GROWTH = 16,
    FREE_BYTES = 1 << 24
};

typedef struct {
    const char *wanted;
    disr_labels worksheets;        /* their relations; the other sheets are charts and the like */
    char relation[DISR_WORD_SIZE]; /* of the chosen sheet */
    char titles[DISR_WORD_SIZE];   /* of the visible ones */
    size_t visible;
    char sheet_part[DISR_WORD_SIZE], strings_part[DISR_WORD_SIZE];

    disr_text strings; /* the shared ones, each with its NUL */
    size_t *starts;
    size_t string_count, starts_capacity;
    bool in_reading_aid; /* the pronunciation of Japanese text */
    disr_text table;
    size_t most_bytes;
    size_t row, column; /* from 0 */
    bool is_shared, is_text, awaits_value;
    size_t unknown_values;
} workbook;

static disr_status open_index(void *context, disr_xml *xml, const char *name, disr_error *error)
{
    workbook *self = context;
    const char *title = disr_xml_attribute(xml, "name"), *id = disr_xml_attribute(xml, ":id");
    if (strcmp(name, "sheet") == 0 && title != NULL && id != NULL &&
        disr_labels_find(&self->worksheets, id, &(uint32_t){0})) {
        const bool is_visible =
            !disr_xml_has(xml, "state", "hidden") && !disr_xml_has(xml, "state", "veryHidden");
        if (is_visible) {
            disr_append(self->titles, sizeof self->titles, ", ", title);
            self->visible++;
        }
        if (*self->wanted != '\0' ? disr_same_word(title, self->wanted)
                                  : is_visible && self->visible == 1) {
            disr_format(self->relation, sizeof self->relation, "%s", id);
        }
    }
    const char *target = disr_xml_attribute(xml, "Target"), *type = disr_xml_attribute(xml, "Type");
    id = disr_xml_attribute(xml, "Id");
    if (target == NULL || type == NULL || id == NULL) {
        return DISR_OK;
    }
    if (disr_ends_with(type, "/sharedStrings") || strcmp(id, self->relation) == 0) {
        disr_format(strcmp(id, self->relation) == 0 ? self->sheet_part : self->strings_part,
                    DISR_WORD_SIZE, "%s%s", *target == '/' ? "" : "xl/", target + (*target == '/'));
    }
    return disr_ends_with(type, "/worksheet")
               ? disr_labels_add(&self->worksheets, id, &(uint32_t){0}, error)
               : DISR_OK;
}

static disr_status put(workbook *self, const char *bytes, size_t size, disr_error *error)
{
    return self->table.size + size <= self->most_bytes
               ? disr_text_append(&self->table, bytes, size, error)
               : DISR_BAD_INPUT(error,
                                "the sheet unpacks to far more than it stores; save it as CSV");
}

/* Puts separators until *place has come to `wanted`. */
static disr_status move_to(workbook *self, size_t *place, size_t wanted, disr_error *error)
{
    if (wanted < *place || wanted > (place == &self->row ? SHEET_ROWS : SHEET_COLUMNS)) {
        return DISR_BAD_INPUT(error, "a cell is out of place; save the sheet again, or as CSV");
    }
    for (; *place < wanted; ++*place) {
        DISR_TRY(put(self, place == &self->row ? "\n" : "\t", 1, error));
    }
    return DISR_OK;
}

static disr_status open_part(void *context, disr_xml *xml, const char *name, disr_error *error)
{
    workbook *self = context;
    const char *place = disr_xml_attribute(xml, "r");
    size_t number = 0;
    self->in_reading_aid |= strcmp(name, "rPh") == 0;
    self->awaits_value |= strcmp(name, "f") == 0;
    if (strcmp(name, "si") == 0 || strcmp(name, "is") == 0) {
        DISR_TRY(DISR_RESERVE(self->starts, self->starts_capacity, self->string_count + 1, error));
        self->starts[self->string_count++] = self->strings.size;
    } else if (strcmp(name, "row") == 0 && place != NULL && disr_count_of(place) != SIZE_MAX) {
        return move_to(self, &self->row, disr_count_of(place) - 1, error);
    } else if (strcmp(name, "c") == 0) {
        self->is_shared = disr_xml_has(xml, "t", "s");
        self->is_text = disr_xml_has(xml, "t", "str");
        self->awaits_value = false;
        for (; place != NULL && *place >= 'A' && *place <= 'Z' && number <= SHEET_COLUMNS;
             place++) {
            number = 26 * number + (size_t)(*place - 'A' + 1);
        }
        return number > 0 ? move_to(self, &self->column, number - 1, error) : DISR_OK;
    }
    return DISR_OK;
}

/* "_x000D_" is a carriage return, and "_x005F_" protects an underscore. Line breaks within a cell
 * become one blank, and those around it go. */
static disr_status put_cell(workbook *self, const char *cell, disr_error *error)
{
    const size_t quotes = strpbrk(cell, " \t\n\r,;|\"#%_") != NULL;
    DISR_TRY(put(self, "\"", quotes, error));
    self->awaits_value &= *cell == '\0' && !self->is_text;
    const size_t start = self->table.size;
    for (bool is_broken = false; *cell != '\0'; cell++) {
        char one = *cell;
        if (strncmp(cell, "_x00", 4) == 0 && strspn(cell + 4, "01234567") > 0 &&
            strspn(cell + 4, "0123456789ABCDEFabcdef") == 2 && cell[6] == '_') {
            one = (char)strtol(cell + 2, NULL, 16);
            cell += 6;
        }
        const bool is_break = strchr("\r\n", one) != NULL;
        DISR_TRY(put(self, " ", is_broken && !is_break && self->table.size > start, error));
        DISR_TRY(put(self, one == '"' ? "\"\"" : &one, is_break ? 0 : 1 + (one == '"'), error));
        is_broken = is_break;
    }
    return put(self, "\"", quotes, error);
}

static disr_status close_part(void *context, disr_xml *xml, const char *name, const char *content,
                              disr_error *error)
{
    (void)xml;
    workbook *self = context;
    self->in_reading_aid &= strcmp(name, "rPh") != 0;
    if (strcmp(name, "t") == 0 && !self->in_reading_aid) {
        return disr_text_append(&self->strings, content, strlen(content), error);
    }
    if (strcmp(name, "si") == 0 || strcmp(name, "is") == 0) {
        DISR_TRY(disr_text_append(&self->strings, "", 1, error));
        return *name == 'i' && self->string_count > 0
                   ? put_cell(self, self->strings.data + self->starts[self->string_count - 1],
                              error)
                   : DISR_OK;
    }
    if (strcmp(name, "v") == 0 && self->is_shared && *content != '\0') {
        const size_t index = disr_count_of(content);
        return index < self->string_count && self->starts[index] < self->strings.size
                   ? put_cell(self, self->strings.data + self->starts[index], error)
                   : DISR_BAD_INPUT(error,
                                    "a cell's text is missing; save the sheet again, or as CSV");
    }
    if (strcmp(name, "c") == 0) {
        self->unknown_values += self->awaits_value;
        DISR_TRY(self->awaits_value ? put_cell(self, "#N/A", error) : DISR_OK);
        return move_to(self, &self->column, self->column + 1, error);
    }
    if (strcmp(name, "row") == 0) {
        self->table.size -= self->column > 0;
        self->column = 0;
        return move_to(self, &self->row, self->row + 1, error);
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
    ((workbook *)reader->context)->most_bytes += MOST_GROWTH * part.size;
    if (status == DISR_OK && *found) {
        status = disr_text_decode(&part, error);
        status = status == DISR_OK ? disr_xml_read(&part, "xlsx", reader, error) : status;
    }
    free(part.data);
    return status;
}

static disr_status convert(workbook *self, disr_text *zip, disr_error *error)
{
    static const char RELATIONS[] = "xl/_rels/workbook.xml.rels";
    const disr_xml_reader index = {open_index, NULL, self}, cells = {open_part, close_part, self};
    bool found = false;
    /* The relations say which sheets are worksheets, and then where the chosen one is. */
    DISR_TRY(read_part(zip, RELATIONS, &index, &found, error));
    DISR_TRY(read_part(zip, "xl/workbook.xml", &index, &zip->is_sheet, error));
    if (!zip->is_sheet) {
        return DISR_OK;
    }
    DISR_TRY(read_part(zip, RELATIONS, &index, &found, error));
    DISR_TRY(read_part(zip, self->strings_part, &cells, &found, error));
    DISR_TRY(put(self, "", 0, error));
    DISR_TRY(read_part(zip, self->sheet_part, &cells, &found, error));
    if (!found || (*self->wanted != '\0' && *self->relation == '\0')) {
        return DISR_BAD_FILE(
            error, zip, "the workbook has no such sheet; write BOOK.xlsx:SHEET with one of: %s",
            self->titles);
    }
    return DISR_OK;
}

disr_status disr_workbook_convert(disr_text *text, const char *sheet, disr_error *error)
{
    if (*text->data != 'P' || !disr_is_archive(text)) {
        return DISR_OK;
    }
    workbook self = {.wanted = sheet,
                     .sheet_part = "xl/worksheets/sheet1.xml",
                     .strings_part = "xl/sharedStrings.xml",
                     .strings.name = text->name,
                     .table.name = text->name,
                     .most_bytes = FREE_BYTES};
    const disr_status status = convert(&self, text, error);
    if (text->is_sheet) {
        disr_text_replace(text, &self.table);
    }
    if (status == DISR_OK && self.visible > 1 && *sheet == '\0') {
        DISR_WARN(text,
                  " has the sheets %s, and only the first is read; name the one that you mean, "
                  "as BOOK.xlsx:SHEET",
                  self.titles);
    }
    if (status == DISR_OK && self.unknown_values > 0) {
        DISR_WARN(
            text,
            " has %zu formula%s without a stored value; open it in a spreadsheet, and save it",
            self.unknown_values, disr_plural(self.unknown_values));
    }
    disr_labels_release(&self.worksheets);
    free(self.strings.data);
    free(self.starts);
    return status;
}
