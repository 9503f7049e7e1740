#include "base/options.h"

#include "base/error.h"

#include <string.h>

disr_status disr_options_copy(void *options, const void *given, const char *type, disr_error *error)
{
    if (given == NULL) {
        return DISR_OK;
    }
    const size_t known = *(const size_t *)options;
    const size_t size = *(const size_t *)given;
    if (size < sizeof size || size > known) {
        return DISR_BAD_INPUT(error,
                              "%s has size %zu, and this library knows %zu; start from its INIT "
                              "initialiser, and use a library no older than the headers",
                              type, size, known);
    }
    memcpy((char *)options + sizeof size, (const char *)given + sizeof size, size - sizeof size);
    return DISR_OK;
}
