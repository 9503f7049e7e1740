#include "read/text.h"

#include "base/options.h"

#include <stdlib.h>

disr_status disr_read_options_copy(disr_read_options *options, const disr_read_options *given,
                                   disr_error *error)
{
    *options = (disr_read_options)DISR_READ_OPTIONS_INIT;
    return disr_options_copy(options, given, "disr_read_options", error);
}

disr_status disr_text_load(disr_text *text, const char *path, const disr_read_options *options,
                           disr_error *error)
{
    disr_status status = disr_text_unpack(text, path, error);
    if (status == DISR_OK) {
        status = disr_text_decode(text, options, error);
    }
    if (status != DISR_OK) {
        free(text->data);
        text->data = NULL;
    }
    return status;
}

size_t disr_line_at(const char *data, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++) {
        line += data[i] == '\n';
    }
    return line;
}

disr_status disr_text_read(const char *path, const disr_read_options *options, char **text,
                           disr_error *error)
{
    *text = NULL;
    disr_read_options settings;
    disr_text loaded;
    DISR_TRY(disr_read_options_copy(&settings, options, error));
    DISR_TRY(disr_text_load(&loaded, path, &settings, error));
    *text = loaded.data;
    return DISR_OK;
}

void disr_text_free(char *text)
{
    free(text);
}
