#include "base/sort.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

disr_status disr_sort_by_falling_key(size_t count, uint32_t *items, const uint32_t *key,
                                     size_t keys, disr_error *error)
{
    uint32_t *next = disr_allocate(keys + 1 + count, sizeof *next);
    DISR_CHECK_MEMORY(next, error);
    uint32_t *sorted = next + keys + 1;
    for (size_t i = 0; i < count; i++) {
        next[keys - key[items[i]]]++;
    }
    for (size_t i = 0; i < keys; i++) {
        next[i + 1] += next[i];
    }
    for (size_t i = 0; i < count; i++) {
        sorted[next[keys - 1 - key[items[i]]]++] = items[i];
    }
    memcpy(items, sorted, count * sizeof *items);
    free(next);
    return DISR_OK;
}

static int rising(const void *first, const void *second)
{
    const double one = *(const double *)first, other = *(const double *)second;
    return (one > other) - (one < other);
}

size_t disr_sort_distinct(size_t count, double *values)
{
    qsort(values, count, sizeof *values, rising);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept == 0 || values[i] != values[kept - 1]) {
            values[kept++] = values[i];
        }
    }
    return kept;
}
