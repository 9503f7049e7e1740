/* From a path to clean text: the one way in which every reader gets its input. */
#ifndef DISR_READ_FILE_LOAD_H
#define DISR_READ_FILE_LOAD_H

#include "read/text.h"

#include <limits.h>

#define DISR_LAYER_NAMES_SUFFIX "_layers.txt"
#define DISR_USER_LIST_SUFFIX "_nodes.txt"

/* Whether it is a regular file, which can be read twice. */
bool disr_is_file(const char *path);

/* Unpacks and decodes into a text that is all zeros but for `keeps_returns`. `options` may be NULL.
 * After a failure there is nothing to free. */
disr_status disr_text_load(disr_text *text, const char *path, const disr_read_options *options,
                           disr_error *error);

/* The same for the file that ends in `suffix`, and lies beside the one that was loaded from `path`.
 * `name` is room for its path. If there is none, the text's data is NULL. */
disr_status disr_text_load_sibling(disr_text *text, const disr_text *beside, const char *path,
                                   const char *suffix, char name[PATH_MAX], disr_error *error);

#endif
