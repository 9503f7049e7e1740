/* A file's content, and errors that point into it. */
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

/* The line, from 1, of the byte at `offset`. */
size_t disr_line_at(const char *data, size_t offset);

#endif
