#include "read/text.h"

#include "base/memory.h"
#include "base/options.h"
#include "read/bounds.h"
#include <stdlib.h>
#include <string.h>

disr_status disr_read_options_copy(disr_read_options *options, const disr_read_options *given,
                                   disr_error *error)
{
    *options = (disr_read_options)DISR_READ_OPTIONS_INIT;
    return disr_options_copy(options, given, "disr_read_options", error);
}

size_t disr_line_at(const char *data, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++) {
        line += data[i] == '\n';
    }
    return line;
}

disr_status disr_text_too_large(const disr_text *text, disr_error *error)
{
    return DISR_BAD_INPUT(error,
                          "%s: holds over %d bytes once unpacked; drop the columns that are not "
                          "needed, or give the degrees with --degrees",
                          text->name, DISR_MAX_FILE_BYTES);
}

disr_status disr_text_append(disr_text *text, size_t *capacity, const void *bytes, size_t size,
                             disr_error *error)
{
    if (text->size + size > DISR_MAX_FILE_BYTES) {
        return disr_text_too_large(text, error);
    }
    char *data = disr_reserve(text->data, capacity, text->size + size + 1, 1);
    if (data == NULL) {
        return DISR_NO_MEMORY(error);
    }
    memcpy(data + text->size, bytes, size);
    text->data = data;
    text->size += size;
    data[text->size] = '\0';
    return DISR_OK;
}

void disr_text_replace(disr_text *text, const disr_text *other)
{
    free(text->data);
    text->data = other->data;
    text->size = other->size;
}
