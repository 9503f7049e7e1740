#include "base/memory.h"

#include "base/interrupt.h"
#include "base/report.h"

#include <stdlib.h>

void *require_memory(void *pointer)
{
    if (pointer == NULL) {
        report_error("out of memory; ask for fewer points, or free some memory");
        interrupt_clean_up();
        _Exit(OUTCOME_FAILED);
    }
    return pointer;
}

void *allocate(size_t count, size_t size)
{
    return require_memory(calloc(count > 0 ? count : 1, size));
}

void *make_room(void *array, size_t count, size_t size)
{
    /* The capacity is always the next power of two, so it need not be stored. */
    const bool full = (count & (count - 1)) == 0;
    return full ? require_memory(realloc(array, (count > 0 ? 2 * count : 1) * size)) : array;
}
