#include "read/words.h"
#include "base/error.h"

#include <string.h>

const char *disr_lower_case(const char *text, char buffer[DISR_WORD_SIZE])
{
    for (size_t i = disr_format(buffer, DISR_WORD_SIZE, "%s", text); i-- > 0;) {
        buffer[i] = disr_lower(buffer[i]);
    }
    return buffer;
}

const char *disr_copy(char *buffer, size_t size, const char *text, size_t length)
{
    disr_format(buffer, size, "%.*s", (int)(length < size ? length : size), text);
    return buffer;
}

/* Written by hand because printf would take most of the time on a large file. */
const char *disr_digits(size_t number, char buffer[DISR_EXCERPT_SIZE])
{
    char *first = buffer + DISR_EXCERPT_SIZE - 1;
    *first = '\0';
    do {
        *--first = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    return first;
}

const char *disr_after_word(const char *text, const char *word)
{
    for (; *word != '\0'; text++, word++) {
        if (disr_lower(*text) != disr_lower(*word)) {
            return NULL;
        }
    }
    return text;
}

bool disr_same_word(const char *text, const char *word)
{
    const char *rest = disr_after_word(text, word);
    return rest != NULL && *rest == '\0';
}

static bool starts_unit(const char *text)
{
    return text[0] == ' ' && (text[1] == '(' || text[1] == '[');
}

/* The small form of a two-byte Greek capital, so that "Λ" finds "λ"; else the same letter.
 * "Δ" stays, since it is the variability and not δ. */
static unsigned small_greek(const char *letter)
{
    const unsigned code = ((unsigned)letter[0] & 0x1FU) << 6 | ((unsigned)letter[1] & 0x3FU);
    return code >= 0x391 && code <= 0x3A9 && code != 0x394 ? code + 0x20 : code;
}

void disr_plain_name(const char *name, char plain[DISR_WORD_SIZE])
{
    size_t length = 0;
    for (; *name != '\0' && !starts_unit(name) && length + 2 < DISR_WORD_SIZE; name++) {
        const char c = disr_lower(*name);
        if (c == '\xCE' && name[1] != '\0') {
            const unsigned code = small_greek(name++);
            plain[length++] = (char)(0xC0 | code >> 6);
            plain[length++] = (char)(0x80 | (code & 0x3F));
        } else if ((c >= 'a' && c <= 'z') || disr_is_digit(c) || (unsigned char)c >= 0x80) {
            plain[length++] = c;
        }
    }
    plain[length] = '\0';
}

size_t disr_word_rank(const char *word, const char *list)
{
    const size_t wanted = strlen(word);
    for (size_t rank = 1; *list != '\0'; rank++) {
        const size_t length = strcspn(list, " ");
        if (length == wanted && memcmp(list, word, length) == 0) {
            return rank;
        }
        list = disr_skip_blanks(list + length);
    }
    return 0;
}

size_t disr_name_rank(const char *name, const char *list)
{
    char plain[DISR_WORD_SIZE];
    disr_plain_name(name, plain);
    return disr_word_rank(plain, list);
}

void disr_append(char *buffer, size_t size, const char *separator, const char *text)
{
    const size_t length = strlen(buffer);
    disr_format(buffer + length, size - length, "%s%s",
                length > 0 && *text != '\0' ? separator : "", text);
}

size_t disr_trimmed_length(const char *text, size_t length)
{
    while (length > 0 && disr_is_blank(text[length - 1])) {
        length--;
    }
    return length;
}

bool disr_next_item(const char **list, char item[DISR_WORD_SIZE])
{
    if (*list == NULL) {
        return false;
    }
    const char *start = disr_skip_blanks(*list);
    const size_t length = strcspn(start, ",");
    disr_copy(item, DISR_WORD_SIZE, start, disr_trimmed_length(start, length));
    *list = start[length] == ',' ? start + length + 1 : NULL;
    return true;
}

const char *disr_split_assignment(char *item)
{
    const size_t length = strcspn(item, "=");
    if (item[length] == '\0') {
        return NULL;
    }
    item[disr_trimmed_length(item, length)] = '\0';
    return disr_skip_blanks(item + length + 1);
}

bool disr_ends_with(const char *text, const char *word)
{
    const size_t length = strlen(text);
    return length >= strlen(word) && disr_same_word(text + length - strlen(word), word);
}
