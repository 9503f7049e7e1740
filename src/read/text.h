/* A file's content, and errors that point into it. */
#ifndef DISR_READ_TEXT_H
#define DISR_READ_TEXT_H

#include <disr/read.h>

#include "base/error.h"
#include "base/memory.h"
#include "read/words.h"

/* What the readers refuse. docs/formats.md states the same numbers. */
enum {
    DISR_MAX_FILE_BYTES = 2000000000, /* after unpacking; about 100 million links */
    DISR_MAX_LINE_BYTES = 1000000,
    DISR_MAX_FIELDS = 10000,
    DISR_MAX_LAYERS = 100000,
    DISR_MAX_UNLISTED_VERTICES = 1000000, /* left out of a Pajek list that names others */
    DISR_MEMBER_SIZE = 512,
    DISR_CHUNK_BYTES = 1 << 16 /* are read, unpacked or parsed at a time */
};

typedef struct {
    const char *name;          /* for messages: the path, or "standard input" */
    disr_read_options options; /* by which it was loaded */
    char *data;                /* followed by a NUL; released with free() */
    size_t size;
    size_t capacity;               /* while it is being built */
    bool keeps_returns;            /* in quoted fields, if its lines end in LF alone */
    bool prefers_utf8;             /* the options' encoding holds only if it is not valid UTF-8 */
    bool is_sheet;                 /* of a workbook */
    char member[DISR_MEMBER_SIZE]; /* of the archive that it came from; else empty */
} disr_text;

/* Bad input at a line of a text. */
#define DISR_BAD_LINE(error, text, line, ...)                                                      \
    (disr_error_set(error, DISR_ERROR_INPUT, __VA_ARGS__),                                         \
     disr_error_prefix(error, "%s, line %zu", (text)->name, (size_t)(line)),                       \
     (disr_status)DISR_ERROR_INPUT)

/* Tells the user of a text. The message goes on from its name. */
#define DISR_NOTE(text, ...) disr_tell(text, DISR_MESSAGE_NOTE, "", __VA_ARGS__)
#define DISR_WARN(text, ...) disr_tell(text, DISR_MESSAGE_WARNING, "", __VA_ARGS__)
void disr_tell(const disr_text *text, disr_message_kind kind, const char *lead, const char *format,
               ...) DISR_PRINTF(4);

/* Bad input in a text as a whole. */
#define DISR_BAD_FILE(error, text, ...)                                                            \
    (disr_error_set(error, DISR_ERROR_INPUT, __VA_ARGS__),                                         \
     disr_error_prefix(error, "%s", (text)->name), (disr_status)DISR_ERROR_INPUT)

/* The caller's options, which may be NULL, over the defaults. */
disr_status disr_read_options_copy(disr_read_options *options, const disr_read_options *given,
                                   disr_error *error);

/* The line, from 1, of the byte at `offset`. */
size_t disr_line_at(const char *data, size_t offset);

/* Gives bad input its place, and returns the status. */
disr_status disr_at_line(disr_status status, const disr_text *text, size_t line, disr_error *error);

disr_status disr_text_too_large(const disr_text *text, disr_error *error);

/* Adds to a text that is being built. The size limit holds. */
disr_status disr_text_append(disr_text *text, const void *bytes, size_t size, disr_error *error);

/* Frees the text's content, and gives it that of `other`. */
void disr_text_replace(disr_text *text, const disr_text *other);

#endif
