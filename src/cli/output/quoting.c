#include "output/quoting.h"

#include "base/memory.h"
#include "base/text.h"

#include <jansson.h>

#include <stdlib.h>
#include <string.h>

static bool needs_guard(const char *text)
{
    const bool is_negative_id =
        text[0] == '-' && text[1] != '\0' && text[1 + strspn(text + 1, "0123456789")] == '\0';
    const char first = text[strspn(text, " ")];
    return first != '\0' && strchr("=+-@\t\r'", first) != NULL && !is_negative_id;
}

static char *quote(const char *text, const char *separators)
{
    const size_t length = strlen(text);
    /* A reader drops padding. */
    const bool quoted = strpbrk(text, separators) != NULL || strpbrk(text, "\"\r\n") != NULL ||
                        text[0] == '#' || text[0] == '{' || strstr(text, "\u00A0") != NULL ||
                        text[0] == ' ' || (length > 0 && text[length - 1] == ' ');
    char *cell = allocate(2 * length + 4, 1);
    char *end = stpcpy(stpcpy(cell, quoted ? "\"" : ""), needs_guard(text) ? "'" : "");
    for (; *text != '\0'; text++) {
        *end++ = *text;
        if (*text == '"') {
            *end++ = '"';
        }
    }
    *end = quoted ? '"' : '\0';
    return cell;
}

/* A spreadsheet may be set to split at semicolons or tabs too. */
char *quote_for_csv(const char *text)
{
    return quote(text, ",;\t");
}

char *quote_for_json(const char *text)
{
    char *valid = text_copy(text);
    text_mend_utf8(valid);
    json_t *value = require_memory(json_string(valid));
    char *cell = require_memory(json_dumps(value, JSON_ENCODE_ANY));
    json_decref(value);
    free(valid);
    return cell;
}

char *quote_for_table(const char *text, bool on_terminal)
{
    char *cell = quote(text, ",;\t ");
    for (char *c = cell; on_terminal && *c != '\0'; c++) {
        if ((unsigned char)*c < ' ' || *c == 0x7F) {
            *c = '?';
        }
    }
    return cell;
}
