/* A file's content, and errors that point into it. */
#ifndef DISR_READ_TEXT_H
#define DISR_READ_TEXT_H

#include <disr/read.h>

#include "base/error.h"

enum {
    DISR_MEMBER_SIZE = 512
};

typedef struct {
    const char *name; /* for messages: the path, or "standard input" */
    char *data;       /* followed by a NUL; released with free() */
    size_t size;
    char member[DISR_MEMBER_SIZE]; /* of the archive that it came from; else empty */
} disr_text;

/* Bad input at a line of a text. */
#define DISR_BAD_LINE(error, text, line, ...)                                                      \
    (disr_error_set(error, DISR_ERROR_INPUT, __VA_ARGS__),                                         \
     disr_error_prefix(error, "%s, line %zu", (text)->name, (size_t)(line)),                       \
     (disr_status)DISR_ERROR_INPUT)

/* The caller's options, which may be NULL, over the defaults. */
disr_status disr_read_options_copy(disr_read_options *options, const disr_read_options *given,
                                   disr_error *error);

/* The line, from 1, of the byte at `offset`. */
size_t disr_line_at(const char *data, size_t offset);

disr_status disr_text_too_large(const disr_text *text, disr_error *error);

/* Adds to a text that is being built, whose room is *capacity. The size limit holds. */
disr_status disr_text_append(disr_text *text, size_t *capacity, const void *bytes, size_t size,
                             disr_error *error);

/* Frees the text's content, and gives it that of `other`. */
void disr_text_replace(disr_text *text, const disr_text *other);

#endif
