/* From a path to clean text: the one way in which every reader gets its input. */
#ifndef DISR_READ_TEXT_H
#define DISR_READ_TEXT_H

#include <disr/read.h>

#include "base/error.h"

typedef struct {
    const char *name; /* for messages: the path, or "standard input" */
    char *data;       /* followed by a NUL; released with free() */
    size_t size;
} disr_text;

/* Bad input at a line of a text. */
#define DISR_BAD_LINE(error, text, line, ...)                                                      \
    (disr_error_set(error, DISR_ERROR_INPUT, __VA_ARGS__),                                         \
     disr_error_prefix(error, "%s, line %zu", (text)->name, (size_t)(line)), DISR_ERROR_INPUT)

/* The caller's options, which may be NULL, over the defaults. */
disr_status disr_read_options_copy(disr_read_options *options, const disr_read_options *given,
                                   disr_error *error);

/* The bytes of a file, unpacked. The caller frees text->data, even after a failure. */
disr_status disr_text_unpack(disr_text *text, const char *path, disr_error *error);

/* Turns unpacked bytes into UTF-8 with LF line ends, no byte-order mark and no NUL inside. */
disr_status disr_text_decode(disr_text *text, const disr_read_options *options, disr_error *error);

/* Both steps. After a failure there is nothing to free. */
disr_status disr_text_load(disr_text *text, const char *path, const disr_read_options *options,
                           disr_error *error);

/* The line, from 1, of the byte at `offset`. */
size_t disr_line_at(const char *data, size_t offset);

#endif
