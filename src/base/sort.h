#ifndef DISR_BASE_SORT_H
#define DISR_BASE_SORT_H

#include <disr/status.h>

#include <stddef.h>
#include <stdint.h>

/* Orders the items by falling key[item], which is below `keys`. Equals stay as they were. This
 * is a counting sort, whose time is linear. */
disr_status disr_sort_by_falling_key(size_t count, uint32_t *items, const uint32_t *key,
                                     size_t keys, disr_error *error);

/* Sorts numbers that are not NaN, and drops repeats. Returns how many are left. */
size_t disr_sort_distinct(size_t count, double *values);

#endif
