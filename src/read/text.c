#include "read/text.h"

#include "base/memory.h"
#include "base/options.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

disr_status disr_read_options_copy(disr_read_options *options, const disr_read_options *given,
                                   disr_error *error)
{
    *options = (disr_read_options)DISR_READ_OPTIONS_INIT;
    return disr_options_copy(options, given, "disr_read_options", error);
}

void disr_tell(const disr_text *text, disr_message_kind kind, const char *lead, const char *format,
               ...)
{
    char rest[2 * DISR_MESSAGE_SIZE]; /* so that disr_report does any cutting */
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(rest, sizeof rest, format, arguments);
    va_end(arguments);
    for (char *end = strpbrk(rest, "\r\n"); end != NULL; end = strpbrk(end, "\r\n")) {
        *end = ' '; /* a note is one line, whatever a label holds */
    }
    disr_report(kind, text->options.note, text->options.note_context, "%s%s%s", lead, text->name,
                rest);
}

size_t disr_line_at(const char *data, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++) {
        line += data[i] == '\n';
    }
    return line;
}

disr_status disr_at_line(disr_status status, const disr_text *text, size_t line, disr_error *error)
{
    if (status == DISR_ERROR_INPUT) {
        disr_error_prefix(error, "%s, line %zu", text->name, line);
    }
    return status;
}

disr_status disr_text_too_large(const disr_text *text, disr_error *error)
{
    return DISR_BAD_FILE(error, text,
                         "holds over %d bytes once unpacked; drop the columns that are not "
                         "needed, or give the degrees with ⟦--degrees⟧",
                         DISR_MAX_FILE_BYTES);
}

disr_status disr_text_append(disr_text *text, const void *bytes, size_t size, disr_error *error)
{
    if (text->size + size > DISR_MAX_FILE_BYTES) {
        return disr_text_too_large(text, error);
    }
    DISR_TRY(DISR_RESERVE(text->data, text->capacity, text->size + size + 1, error));
    memcpy(text->data + text->size, bytes, size);
    text->size += size;
    text->data[text->size] = '\0';
    return DISR_OK;
}

void disr_text_replace(disr_text *text, const disr_text *other)
{
    free(text->data);
    text->data = other->data;
    text->size = other->size;
    text->capacity = other->capacity;
}
