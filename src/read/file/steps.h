/* The steps from a path, which may be "-" or ARCHIVE:MEMBER, to clean text. */
#ifndef DISR_READ_FILE_STEPS_H
#define DISR_READ_FILE_STEPS_H

#include "read/file/load.h"

/* Copies the path of the file itself, and returns the member, which is empty if there is none. */
const char *disr_split_path(const char *path, char file[PATH_MAX]);

/* Candidate number `index` for the file that lies beside `path` and ends in `suffix`: the path less
 * its extensions, and then less its last "_part" too. Returns false when there are no more. */
bool disr_sibling_path(const char *path, const char *suffix, int index, char sibling[PATH_MAX]);

/* The bytes of a file, as they are. The caller frees text->data, even after a failure. */
disr_status disr_read_bytes(disr_text *text, const char *file, disr_error *error);

/* Replaces compressed bytes by their content. They must be whole, with nothing after them. */
disr_status disr_decompress(disr_text *text, disr_error *error);

bool disr_is_archive(const disr_text *bytes);

/* The member of this name, or with an empty name the only one that may hold a network. Its bytes
 * go into `member`, which starts empty, and whose data the caller frees even after a failure.
 * Without `must_exist`, a missing member leaves that data NULL. */
disr_status disr_extract(const disr_text *archive, const char *name, bool must_exist,
                         disr_text *member, disr_error *error);

/* If the bytes are an .xlsx workbook, replaces them by a sheet, with tabs between its cells. An
 * empty name means the first that is visible. Rows keep their numbers. */
disr_status disr_workbook_convert(disr_text *text, const char *sheet, disr_error *error);

/* Turns unpacked bytes into UTF-8 with LF line ends, no byte-order mark and no NUL inside. */
disr_status disr_text_decode(disr_text *text, disr_error *error);

#endif
