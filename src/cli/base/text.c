#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

char *text_copy(const char *text)
{
    return require_memory(strdup(text));
}

char *text_format(const char *format, ...)
{
    va_list list;
    va_start(list, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, list) + 1;
    va_end(list);
    char *text = allocate(size, 1);
    va_start(list, format);
    vsnprintf(text, size, format, list);
    va_end(list);
    return text;
}

void text_add_item(char *list, size_t size, const char *format, ...)
{
    size_t length = strlen(list);
    if (length > 0) {
        snprintf(list + length, size - length, ", ");
        length = strlen(list);
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(list + length, size - length, format, arguments);
    va_end(arguments);
}

bool text_equal(const char *first, const char *second)
{
    return first == NULL || second == NULL ? first == second : strcmp(first, second) == 0;
}

bool text_starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

char *text_trim(char *text)
{
    size_t length = strlen(text);
    while (length > 0 && isspace((unsigned char)text[length - 1])) {
        text[--length] = '\0';
    }
    while (isspace((unsigned char)*text)) {
        text++;
    }
    return text;
}

char *text_next_field(char **rest, char separator)
{
    char *field = *rest;
    char *end = strchr(field, separator);
    *rest = end ? end + 1 : NULL;
    if (end != NULL) {
        *end = '\0';
    }
    return text_trim(field);
}

/* The length of the UTF-8 character that starts here, or 0 if none does (RFC 3629, section 4). */
static size_t character_length(const unsigned char *bytes)
{
    const unsigned lead = bytes[0];
    if (lead < 0x80) {
        return 1;
    }
    const unsigned lowest = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    const unsigned highest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    if (lead < 0xC2 || lead > 0xF4 || bytes[1] < lowest || bytes[1] > highest) {
        return 0;
    }
    const size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    for (size_t i = 2; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
    }
    return length;
}

void text_mend_utf8(char *text)
{
    while (*text != '\0') {
        const size_t length = character_length((const unsigned char *)text);
        if (length == 0) {
            *text = '?';
        }
        text += length;
    }
}

const char *path_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(path_name(path), '.');
    return dot ? dot : path + strlen(path);
}

char *path_beside(const char *file, const char *path)
{
    const int folder_length = path[0] == '/' ? 0 : (int)(path_name(file) - file);
    return text_format("%.*s%s", folder_length, file, path);
}
