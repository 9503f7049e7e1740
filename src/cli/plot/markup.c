#include "plot/markup.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_TEXT = 500 /* bytes of a user's text; more would not fit on any axis */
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
    char escaped[2 * LONGEST_TEXT + 2];
    char *end = escaped;
    for (size_t i = 0; i < LONGEST_TEXT && text[i] != '\0'; i++) {
        if (strchr("\\^_@&~{}", text[i]) != NULL) {
            *end++ = '\\';
        }
        *end++ = text[i];
    }
    if (end > escaped && end[-1] == '\\') {
        *end++ = ' '; /* gnuplot would double a last backslash */
    }
    *end = '\0';
    label_add_markup(self, escaped);
}

void label_add_parameter(label *self, disr_column column, double value)
{
    const disr_column_summary *entry = disr_column_describe(column);
    const char *symbol = SYMBOLS[column];
    const char *sign = value < 0 ? "−" : "";
    if (isnan(value)) {
        return;
    }
    if (entry->words != NULL) {
        const char *word = entry->words[(size_t)value];
        text_add_item(self->text, LABEL_SIZE, "%s %s", symbol ? symbol : word,
                      symbol ? word : entry->name);
    } else if (isinf(value)) {
        text_add_item(self->text, LABEL_SIZE, "%s = %s∞", symbol, sign);
    } else {
        text_add_item(self->text, LABEL_SIZE, "%s = %s%.8g", symbol, sign, fabs(value));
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
    double width = 0;
    for (const unsigned char *c = (const unsigned char *)self->text; *c != '\0'; c++) {
        const bool is_wide = (*c >= 'A' && *c <= 'Z') || strchr("mw%", *c) != NULL;
        width += (*c & 0xC0) == 0x80 || strchr("\\^_@", *c) != NULL ? 0
                 : *c > 0xE2                                        ? 2
                 : *c == 'W' || *c == 'M'                           ? 1.9
                 : is_wide                                          ? 1.5
                                                                    : 1.05;
    }
    return (size_t)width;
}

label label_take_line(label *self, size_t width)
{
    label line = *self;
    for (char *blank; label_width(&line) > width && (blank = strrchr(line.text, ' ')) != NULL;) {
        *blank = '\0';
    }
    const char *rest = self->text + strlen(line.text);
    rest += strspn(rest, " ");
    memmove(self->text, rest, strlen(rest) + 1);
    return line;
}

void write_quoted(FILE *script, const char *text)
{
    fputc('"', script);
    for (; *text != '\0'; text++) {
        const unsigned char c = (unsigned char)*text;
        if (c < ' ' || c == 0x7F) {
            fputc(' ', script);
        } else if (c == '"') {
            fputs("\\\"", script);
        } else if (strchr("\\`@", c) != NULL) {
            /* gnuplot expands backticks and macros before it decodes octal escapes. */
            fprintf(script, "\\%o", c);
        } else {
            fputc(c, script);
        }
    }
    fputc('"', script);
}
