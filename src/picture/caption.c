#include "picture/caption.h"

#include "base/error.h"
#include "study/results.h"

#include <math.h>
#include <string.h>

enum {
    LONGEST_TEXT = 500 /* bytes of a user's text; more would not fit on any axis */
};

void disr_caption_add(disr_caption *self, const char *markup)
{
    const size_t length = strlen(self->text);
    disr_format(self->text + length, sizeof self->text - length, "%s%s", length > 0 ? ", " : "",
                markup);
}

void disr_caption_add_text(disr_caption *self, const char *text)
{
    if (text == NULL) {
        return;
    }
    char start[LONGEST_TEXT + 1], escaped[2 * LONGEST_TEXT + 2];
    disr_format(start, sizeof start, "%s", text);
    char *end = escaped;
    for (const char *c = start; *c != '\0'; c++) {
        if (strchr("\\^_@&~{}", *c) != NULL) {
            *end++ = '\\';
        }
        *end++ = *c;
    }
    if (end > escaped && end[-1] == '\\') {
        *end++ = ' '; /* gnuplot would double a last backslash */
    }
    *end = '\0';
    disr_caption_add(self, escaped);
}

void disr_caption_add_column(disr_caption *self, disr_column column)
{
    const disr_column_summary *entry = disr_column_describe(column);
    if (column == DISR_COLUMN_USER) {
        disr_caption_add(self, "users, from the highest value down");
    } else if (entry->symbol != NULL) {
        disr_caption_add(self, entry->symbol);
    } else {
        disr_caption_add_text(self, entry->name);
    }
}

void disr_caption_add_value(disr_caption *self, const disr_labels *scores, disr_column column,
                            double value)
{
    if (isnan(value)) {
        return;
    }
    const disr_column_summary *entry = disr_column_describe(column);
    const char *symbol = entry->symbol;
    const char *sign = value < 0 ? "−" : "";
    disr_caption item;
    if (column == DISR_COLUMN_THEORY && value == DISR_THEORY_OF_SIMULATION) {
        disr_format(item.text, sizeof item.text, "disr's simulation");
    } else if (column == DISR_COLUMN_BLOCK_BY && value >= DISR_BLOCK_BY_GIVEN) {
        disr_caption name = {""};
        disr_caption_add_text(&name, disr_labels_text(scores, (size_t)value - DISR_BLOCK_BY_GIVEN));
        disr_format(item.text, sizeof item.text, "%s %s", symbol, name.text);
    } else if (entry->words != NULL) {
        const char *word = entry->words[(size_t)value];
        disr_format(item.text, sizeof item.text, "%s %s", symbol ? symbol : word,
                    symbol ? word : entry->name);
    } else if (isinf(value)) {
        disr_format(item.text, sizeof item.text, "%s = %s∞", symbol, sign);
    } else {
        disr_format(item.text, sizeof item.text, "%s = %s%.8g", symbol, sign, fabs(value));
    }
    disr_caption_add(self, item.text);
}
