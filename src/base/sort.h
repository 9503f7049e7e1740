/* Counting sort, whose time is linear. */
#ifndef DISR_BASE_SORT_H
#define DISR_BASE_SORT_H

#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

/* Orders the items by falling key[item], which is below `keys`. Equals stay as they were. */
disr_status disr_sort_by_falling_key(size_t count, uint32_t *items, const uint32_t *key,
                                     size_t keys, disr_error *error);

#endif
