/* Strings and paths. The caller frees every `char *` that is returned. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include "base/report.h"

#include <stdbool.h>
#include <stddef.h>

char *text_copy(const char *text);
PRINTF_LIKE(1) char *text_format(const char *format, ...);

/* Adds an item to a comma-separated list in a buffer, as far as it fits. */
PRINTF_LIKE(3) void text_add_item(char *list, size_t size, const char *format, ...);

/* Either may be NULL. */
bool text_equal(const char *first, const char *second);
bool text_starts_with(const char *text, const char *start);

/* Cuts white space from the end, and returns a pointer past that at the start. */
char *text_trim(char *text);

/* Cuts the next field off *rest, in place and trimmed. *rest is NULL after the last one. */
char *text_next_field(char **rest, char separator);

/* Replaces each byte that is not part of valid UTF-8 by '?'. */
void text_mend_utf8(char *text);

/* These two point into `path`. Without an extension, that is its end; with one, its dot. */
const char *path_name(const char *path);
const char *path_extension(const char *path);

/* `path` as seen from the folder that holds `file`. */
char *path_beside(const char *file, const char *path);

#endif
