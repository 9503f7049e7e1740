#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): asks for madvise */

#include "base/memory.h"

#include "base/error.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20
};

/* Large tables are read at random, and with small pages most of that time goes to finding them.
 * A block of at least `least_pages` huge pages therefore asks for such pages. */
static void *allocate(size_t count, size_t size, size_t least_pages)
{
    char *block = calloc(count > 0 ? count : 1, size);
#ifdef MADV_HUGEPAGE
    const size_t bytes = count * size;
    if (block != NULL && bytes >= least_pages * HUGE_PAGE) {
        const size_t skipped = -(uintptr_t)block % HUGE_PAGE;
        const size_t pages = (bytes - skipped) / HUGE_PAGE;
        (void)madvise(block + skipped, pages * HUGE_PAGE, MADV_HUGEPAGE); /* a hint */
    }
#else
    (void)least_pages;
#endif
    return block;
}

void *disr_allocate(size_t count, size_t size)
{
    return allocate(count, size, 4);
}

void *disr_allocate_large(size_t count, size_t size)
{
    return allocate(count, size, 1);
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

disr_status disr_grow(void *variable, size_t *capacity, size_t needed, size_t size,
                      disr_error *error)
{
    void *items = NULL;
    memcpy(&items, variable, sizeof items);
    items = disr_reserve(items, capacity, needed, size);
    DISR_CHECK_MEMORY(items, error);
    memcpy(variable, &items, sizeof items);
    return DISR_OK;
}
