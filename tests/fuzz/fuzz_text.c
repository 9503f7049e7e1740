/* Any bytes as a packed or encoded text, and that text as the description of a layer. */
#include "harness.h"

#include "read/words.h"

#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const disr_read_options options = checked_options();
    disr_error error;
    char *text = NULL;
    feed_standard_input(data, size);
    disr_status status = disr_text_read("-", &options, &text, &error);
    check_outcome(status, text, &error);
    if (text == NULL) {
        return 0;
    }
    if (strchr(text, '\r') != NULL) {
        abort();
    }
    /* "table:" would open whatever path the fuzzer makes up. */
    if (disr_after_word(disr_skip_blanks(text), "table:") == NULL) {
        disr_layer *layer = NULL;
        status = disr_layer_parse(text, &options, &layer, &error);
        check_outcome(status, layer, &error);
        disr_layer_free(layer);
    }
    disr_text_free(text);
    return 0;
}
