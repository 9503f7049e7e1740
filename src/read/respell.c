#include "read/table.h"

#include <string.h>

/* The bracket that closes the line's only pair, or NULL. */
static const char *find_closing(const char *line)
{
    const char *end = *line == '(' || *line == '[' ? line + 1 + strcspn(line + 1, "()[]\n") : line;
    return *end == (*line == '(' ? ')' : ']') && end > line &&
                   strchr("\n", end[1 + strspn(end + 1, " \t,")]) != NULL
               ? end
               : NULL;
}

void disr_unwrap_tuples(disr_text *text)
{
    for (int writes = 0; writes < 2; writes++) {
        for (disr_cursor cursor = disr_cursor_start(text, DISR_TABLE_COMMENTS);
             disr_cursor_find_content(&cursor); disr_cursor_next_line(&cursor)) {
            char *line = text->data + (disr_skip_blanks(cursor.at) - text->data);
            const char *closing = find_closing(line);
            if (closing == NULL) {
                return;
            }
            for (char *at = line, quote = '\0'; writes && *at != '\n' && *at != '\0'; at++) {
                const bool is_quote = quote != '\0'
                                          ? *at == quote
                                          : (*at == '\'' || *at == '"') &&
                                                memchr(line, '{', (size_t)(at - line)) == NULL;
                quote = (char)(is_quote ? quote ^ *at : quote);
                *at = (char)(at == line || at >= closing ? ' ' : is_quote ? '"' : *at);
            }
        }
    }
}

void disr_turn_row(disr_text *text)
{
    disr_cursor cursor = disr_cursor_in_table(text, DISR_TABLE_COMMENTS);
    (void)disr_cursor_find_content(&cursor);
    char *line = text->data + (cursor.at - text->data);
    const size_t length = strspn(line, "0123456789.eE+,; \t[]");
    size_t cells = 0;
    for (size_t i = 0; i < length; i++) {
        cells += disr_is_digit(line[i]) &&
                 (i == 0 || line[i - 1] == cursor.separator || strchr(" \t[", line[i - 1]) != NULL);
    }
    disr_cursor_next_line(&cursor);
    if (cells > 2 && strchr("\n", line[length]) != NULL && !disr_cursor_find_content(&cursor)) {
        for (size_t i = 0; i < length; i++) {
            line[i] =
                (char)(line[i] == cursor.separator || strchr(" \t[]", line[i]) != NULL ? '\n'
                                                                                       : line[i]);
        }
    }
}

/* The rows are the columns' names, their statistics, and perhaps the names of the index. */
static disr_status join(disr_text *text, disr_cells rows[3], disr_text *joined, disr_error *error)
{
    disr_cursor cursor = disr_cursor_in_table(text, DISR_TABLE_COMMENTS), after[3];
    for (int i = 0; i < 3; i++) {
        DISR_TRY(disr_cells_next(&rows[i], &cursor, error));
        after[i] = cursor;
    }
    size_t keys = 0;
    while (keys < rows[1].count && *disr_cell(&rows[1], keys) == '\0') {
        keys++;
    }
    if (keys == 0 || !disr_cells_names(&rows[1], "mean")) {
        return DISR_OK;
    }
    bool is_one_variable = true;
    for (size_t column = keys; column < rows[0].count; column++) {
        is_one_variable &= *disr_cell(&rows[0], column) == '\0' ||
                           strcmp(disr_cell(&rows[0], column), disr_cell(&rows[0], keys)) == 0;
    }
    const bool names_index = rows[2].count <= keys;
    const char *variable = "";
    for (size_t column = 0; column < rows[1].count; column++) {
        char name[DISR_WORD_SIZE];
        variable = *disr_cell(&rows[0], column) != '\0' ? disr_cell(&rows[0], column) : variable;
        const char *first = column < keys     ? disr_cell(&rows[names_index ? 2 : 0], column)
                            : is_one_variable ? ""
                                              : variable;
        const size_t length = disr_format(name, sizeof name, "\"%s%s%s\"%c", first,
                                          column >= keys && !is_one_variable ? "_" : "",
                                          disr_cell(&rows[1], column), cursor.separator);
        DISR_TRY(disr_text_append(joined, name, length - (column + 1 == rows[1].count), error));
    }
    const disr_cursor *rest = &after[names_index ? 2 : 1];
    for (size_t line = 1; line < rest->line; line++) {
        DISR_TRY(disr_text_append(joined, "\n", 1, error));
    }
    return disr_text_append(joined, rest->at, strlen(rest->at), error);
}

disr_status disr_join_headers(disr_text *text, disr_error *error)
{
    disr_cells rows[3] = {{0}};
    disr_text joined = {.name = text->name};
    const disr_status status = join(text, rows, &joined, error);
    if (joined.data != NULL) {
        disr_text_replace(text, &joined);
    }
    for (int i = 0; i < 3; i++) {
        disr_cells_release(&rows[i]);
    }
    return status;
}
