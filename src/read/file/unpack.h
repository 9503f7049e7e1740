/* Compressed files and archives, through libarchive. Each must be whole, with nothing after it. */
#ifndef DISR_READ_FILE_UNPACK_H
#define DISR_READ_FILE_UNPACK_H

#include "read/text.h"

#include <stdbool.h>

/* Replaces the bytes by their content, if they are compressed. */
disr_status disr_decompress(disr_text *text, disr_error *error);

bool disr_is_archive(const disr_text *bytes);

/* The member of this name, or with an empty name the only one that may hold a network. Its bytes
 * go into `member`, which starts empty, and whose data the caller frees even after a failure.
 * Without `must_exist`, a missing member leaves that data NULL. */
disr_status disr_extract(const disr_text *archive, const char *name, bool must_exist,
                         disr_text *member, disr_error *error);

#endif
