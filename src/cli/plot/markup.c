#include "plot/markup.h"

#include <stdbool.h>
#include <string.h>

disr_caption label_plain(const disr_caption *self)
{
    disr_caption plain = {""};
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

size_t label_width(const disr_caption *self)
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

disr_caption label_take_line(disr_caption *self, size_t width)
{
    disr_caption line = *self;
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
