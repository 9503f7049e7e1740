#ifndef DISR_READ_USER_LIST_H
#define DISR_READ_USER_LIST_H

#include <disr/graph.h>

#include <stdbool.h>

/* The user whom a file means by this label, in any of its spellings. */
bool disr_find_user(const disr_labels *labels, const char *label, bool in_table, uint32_t *user);

#endif
