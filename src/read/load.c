#include "read/load.h"

#include "read/decode.h"
#include "read/unpack.h"

#include <stdlib.h>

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
