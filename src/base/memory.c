#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>

void *disr_allocate(size_t count, size_t size)
{
    return calloc(count > 0 ? count : 1, size);
}

void *disr_reserve(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (items != NULL && needed <= *capacity) {
        return items;
    }
    size_t wanted = *capacity + *capacity / 2 + 16;
    if (wanted < needed) {
        wanted = needed;
    }
    void *moved = wanted <= SIZE_MAX / size ? realloc(items, wanted * size) : NULL;
    if (moved != NULL) {
        *capacity = wanted;
    }
    return moved;
}
