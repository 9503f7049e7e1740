#include "plot/fonts.h"

#include "base/report.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>

/* Latin and Greek come before it. The signs are those that disr's own labels use. */
static const unsigned long FIRST_RARE = 0x400;
static const char OWN_SIGNS[] = "−∞";

/* Without fontconfig's program nothing is known, and the character stays. */
static bool is_missing(unsigned long code)
{
    char command[64];
    snprintf(command, sizeof command, "fc-list :charset=%lx file 2>/dev/null", code);
    FILE *list = popen(command, "r"); /* NOLINT(cert-env33-c): only a number varies in it */
    if (list == NULL) {
        return false;
    }
    size_t size = 0;
    while (fgetc(list) != EOF) {
        size++;
    }
    return pclose(list) == 0 && size == 0;
}

/* Labels are valid UTF-8. */
static void replace_in(disr_caption *self)
{
    for (char *at = self->text; *at != '\0'; at++) {
        const unsigned char lead = (unsigned char)*at;
        const size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : lead >= 0xC0 ? 2 : 1;
        char character[5] = "";
        unsigned long code = lead & (0x7FU >> length);
        for (size_t i = 1; i < length && at[i] != '\0'; i++) {
            code = code << 6 | ((unsigned char)at[i] & 0x3FU);
        }
        snprintf(character, sizeof character, "%.*s", (int)length, at);
        if (code >= FIRST_RARE && strstr(OWN_SIGNS, character) == NULL && is_missing(code)) {
            report_warning(
                "no font here has '%s', so the picture shows '?'; install one, or draw an .svg",
                character);
            *at = '?';
            memmove(at + 1, at + strlen(character), strlen(at + strlen(character)) + 1);
        }
    }
}

void fonts_replace_missing(disr_figure *picture)
{
    for (size_t i = 0; i < picture->count; i++) {
        replace_in(&picture->panels[i].title);
        replace_in(&picture->panels[i].x.name);
        replace_in(&picture->panels[i].y.name);
    }
    for (size_t i = 0; i < picture->named; i++) {
        replace_in(&picture->legend[i].name);
    }
}
