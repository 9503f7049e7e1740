#include "base/error.h"

#include "base/c_locale.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static size_t drop_partial_character(char *text, size_t length)
{
    while (length > 0 && ((unsigned char)text[length - 1] & 0xC0) == 0x80) {
        length--;
    }
    if (length > 0 && (unsigned char)text[length - 1] >= 0xC0) {
        length--;
    }
    text[length] = '\0';
    return length;
}

__attribute__((format(printf, 3, 0))) static size_t format_list(char *buffer, size_t size,
                                                                const char *format, va_list list)
{
    if (size == 0) {
        return 0;
    }
    const locale_t host = disr_c_locale_enter();
    const int length = vsnprintf(buffer, size, format, list);
    disr_c_locale_leave(host);
    if (length < 0) {
        buffer[0] = '\0';
        return 0;
    }
    return (size_t)length < size ? (size_t)length : drop_partial_character(buffer, size - 1);
}

size_t disr_format(char *buffer, size_t size, const char *format, ...)
{
    va_list list;
    va_start(list, format);
    const size_t length = format_list(buffer, size, format, list);
    va_end(list);
    return length;
}

void disr_extend(char *text, const char *format, ...)
{
    const size_t length = strlen(text);
    va_list list;
    va_start(list, format);
    format_list(text + length, DISR_MARKED_SIZE - length, format, list);
    va_end(list);
}

void disr_error_set(disr_error *error, disr_status status, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    char marked[DISR_MARKED_SIZE];
    va_list list;
    va_start(list, format);
    format_list(marked, sizeof marked, format, list);
    va_end(list);
    error->status = status;
    disr_message_pack(error->message, DISR_MESSAGE_ERROR, marked);
}

void disr_error_prefix(disr_error *error, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    char place[DISR_MESSAGE_SIZE / 2], cause[DISR_MARKED_SIZE];
    va_list list;
    va_start(list, format);
    format_list(place, sizeof place, format, list);
    va_end(list);
    disr_message_unpack(error->message, cause);
    disr_error_set(error, error->status, "%s: %s", place, cause);
}

void disr_error_append(disr_error *error, const char *format, ...)
{
    if (error == NULL) {
        return;
    }
    char start[DISR_MARKED_SIZE], more[DISR_MARKED_SIZE];
    va_list list;
    va_start(list, format);
    format_list(more, sizeof more, format, list);
    va_end(list);
    disr_message_unpack(error->message, start);
    disr_error_set(error, error->status, "%s%s", start, more);
}

void disr_report(disr_message_kind kind, disr_note_function note, void *context, const char *format,
                 ...)
{
    if (note == NULL) {
        return;
    }
    char marked[DISR_MARKED_SIZE], message[DISR_MESSAGE_SIZE];
    va_list list;
    va_start(list, format);
    format_list(marked, sizeof marked, format, list);
    va_end(list);
    /* A note is one line, though a quoted cell in it may have had several. */
    for (char *end = marked; (end = strpbrk(end, "\r\n")) != NULL;) {
        *end = ' ';
    }
    disr_message_pack(message, kind, marked);
    note(context, message);
}
