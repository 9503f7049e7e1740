/* Allocation with overflow checks. Everything is released with free(). */
#ifndef DISR_BASE_MEMORY_H
#define DISR_BASE_MEMORY_H

#include <disr/status.h>

#include <stddef.h>

/* A zeroed array. NULL means failure, even for a count of 0. */
void *disr_allocate(size_t count, size_t size);

/* The same, for an array of megabytes that is visited all over: on large pages, where it can. */
void *disr_allocate_large(size_t count, size_t size);

/* `items`, moved if need be, with room for `needed` of them; *capacity grows geometrically.
 * On failure it returns NULL and leaves `items` as it was. */
void *disr_reserve(void *items, size_t *capacity, size_t needed, size_t size);

/* Makes room for `needed` items in the array that a variable points to, and sets that. */
#define DISR_RESERVE(items, capacity, needed, error)                                               \
    ((needed) <= (capacity) ? DISR_OK                                                              \
                            : disr_grow(&(items), &(capacity), needed, sizeof *(items), error))
disr_status disr_grow(void *variable, size_t *capacity, size_t needed, size_t size,
                      disr_error *error);

static inline size_t disr_smaller(size_t first, size_t second)
{
    return first < second ? first : second;
}

static inline size_t disr_larger(size_t first, size_t second)
{
    return first > second ? first : second;
}

/* Hands out the next `count` doubles of one allocation. */
static inline double *disr_take(double **storage, size_t count)
{
    *storage += count;
    return *storage - count;
}

#endif
