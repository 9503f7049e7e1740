#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): asks for madvise */

#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

/* Large tables are read at random, and with small pages most of that time goes to finding them. */
static void prefer_huge_pages(char *block, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)1 << 21;
    if (bytes >= 4 * page) {
        const size_t skipped = page - (uintptr_t)block % page;
        (void)madvise(block + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE); /* a hint */
    }
#else
    (void)block, (void)bytes;
#endif
}

void *disr_allocate(size_t count, size_t size)
{
    void *block = calloc(count > 0 ? count : 1, size);
    if (block != NULL) {
        prefer_huge_pages(block, count * size);
    }
    return block;
}

void *disr_allocate_large(size_t count, size_t size)
{
    char *items = disr_allocate(count, size);
#ifdef MADV_HUGEPAGE
    const size_t page = (size_t)2 << 20;
    const size_t skipped = -(uintptr_t)items % page;
    if (items != NULL && count * size >= skipped + page) {
        (void)madvise(items + skipped, (count * size - skipped) / page * page, MADV_HUGEPAGE);
    }
#endif
    return items;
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
