/* The files behind a path, which may be "-" or ARCHIVE:MEMBER. */
#ifndef DISR_READ_FILE_SOURCE_H
#define DISR_READ_FILE_SOURCE_H

#include "read/text.h"

#include <limits.h>
#include <stdbool.h>

/* Copies the path of the file itself, and returns the member, which is empty if there is none. */
const char *disr_split_path(const char *path, char file[PATH_MAX]);

/* The bytes of a file, as they are. The caller frees text->data, even after a failure. */
disr_status disr_read_bytes(disr_text *text, const char *file, disr_error *error);

/* Candidate number `index` for the file that lies beside `path` and ends in `suffix`: the path less
 * its extensions, and then less its last "_part" too. Returns false when there are no more. */
bool disr_sibling_path(const char *path, const char *suffix, int index, char sibling[PATH_MAX]);

#define DISR_LAYER_NAMES_SUFFIX "_layers.txt"
#define DISR_USER_LIST_SUFFIX "_nodes.txt"

#endif
