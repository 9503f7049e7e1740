#include "read/text.h"

#include "base/options.h"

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
