#include "plot/markup.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_TEXT = 200 /* bytes of a user's text; more would not fit on any axis */
};

void label_add_markup(label *self, const char *markup)
{
    text_add_item(self->text, sizeof self->text, "%s", markup);
    text_mend_utf8(self->text);
}

void label_add_text(label *self, const char *text)
{
    if (text == NULL) {
        return;
    }
    char escaped[2 * LONGEST_TEXT + 1];
    char *end = escaped;
    for (size_t i = 0; i < LONGEST_TEXT && text[i] != '\0'; i++) {
        if (strchr("\\^_@&~{}", text[i]) != NULL) {
            *end++ = '\\';
        }
        *end++ = text[i];
    }
    *end = '\0';
    label_add_markup(self, escaped);
}

void label_add_parameter(label *self, column_id column, double value)
{
    const column_entry *entry = &COLUMNS[column];
    const char *sign = value < 0 ? "−" : "";
    if (isnan(value)) {
        return;
    }
    if (entry->words != NULL) {
        const char *word = entry->words[(size_t)value];
        text_add_item(self->text, LABEL_SIZE, "%s %s", entry->symbol ? entry->symbol : word,
                      entry->symbol ? word : entry->name);
    } else if (isinf(value)) {
        text_add_item(self->text, LABEL_SIZE, "%s = %s∞", entry->symbol, sign);
    } else {
        text_add_item(self->text, LABEL_SIZE, "%s = %s%.8g", entry->symbol, sign, fabs(value));
    }
}

label label_plain(const label *self)
{
    label plain = {""};
    char *end = plain.text;
    for (const char *c = self->text; *c != '\0'; c++) {
        if (*c == '\\' && c[1] != '\0') {
            *end++ = *++c;
        } else if (*c != '@') {
            *end++ = *c;
        }
    }
    return plain;
}

size_t label_width(const label *self)
{
    size_t width = 0;
    for (const char *c = self->text; *c != '\0'; c++) {
        width += (*c & 0xC0) != 0x80 && strchr("\\^_@", *c) == NULL;
    }
    return width;
}

void write_quoted(FILE *script, const char *text)
{
    fputc('"', script);
    for (; *text != '\0'; text++) {
        const unsigned char c = (unsigned char)*text;
        if (c < ' ' || c == 0x7F) {
            fputc(' ', script);
        } else if (strchr("\"\\`@", c) != NULL) {
            /* gnuplot expands backticks and macros before it decodes octal escapes, and reads four
             * digits of one that starts with 0. */
            fprintf(script, c < 0100 ? "\\%04o" : "\\%o", c);
        } else {
            fputc(c, script);
        }
    }
    fputc('"', script);
}
