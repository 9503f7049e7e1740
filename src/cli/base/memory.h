/* Allocation for the program, which ends with status 3 when memory runs out. */
#ifndef CLI_MEMORY_H
#define CLI_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Returns `pointer` unless it is NULL. */
__attribute__((returns_nonnull)) void *require_memory(void *pointer);

/* Zeroed memory. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);

/* Makes room for entry number `count` of an array that only ever grew through this function. */
__attribute__((returns_nonnull)) void *make_room(void *array, size_t count, size_t size);

#endif
