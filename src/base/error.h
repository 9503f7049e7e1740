/* Reporting failures and notes. Numbers in messages never follow the host's locale. */
#ifndef DISR_BASE_ERROR_H
#define DISR_BASE_ERROR_H

#include "base/message.h"

#define DISR_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

void disr_error_set(disr_error *error, disr_status status, const char *format, ...) DISR_PRINTF(3);

/* Puts "PREFIX: " before the message, to say where a failure happened. */
void disr_error_prefix(disr_error *error, const char *format, ...) DISR_PRINTF(2);

/* Adds to the end of the message. */
void disr_error_append(disr_error *error, const char *format, ...) DISR_PRINTF(2);

/* Does nothing if `note` is NULL. */
void disr_report(disr_message_kind kind, disr_note_function note, void *context, const char *format,
                 ...) DISR_PRINTF(4);

/* `to` points to a model or to options: whatever has a `note` and a `note_context`. */
#define DISR_NOTE_TO(to, ...)                                                                      \
    disr_report(DISR_MESSAGE_NOTE, (to)->note, (to)->note_context, __VA_ARGS__)
#define DISR_WARN_TO(to, ...)                                                                      \
    disr_report(DISR_MESSAGE_WARNING, (to)->note, (to)->note_context, __VA_ARGS__)

/* Passes on a failure that was kept, and returns its status. */
static inline disr_status disr_error_copy(disr_error *error, const disr_error *kept)
{
    if (error != NULL) {
        *error = *kept;
    }
    return kept->status;
}

/* snprintf, which cuts a long text between UTF-8 characters. Returns the length written. */
size_t disr_format(char *buffer, size_t size, const char *format, ...) DISR_PRINTF(3);

/* Adds to the end of a text that has room for DISR_MARKED_SIZE. */
void disr_extend(char *text, const char *format, ...) DISR_PRINTF(2);

/* These are macros so that static analysis sees which status they give. */
#define DISR_FAIL(error, status, ...)                                                              \
    (disr_error_set(error, status, __VA_ARGS__), (disr_status)(status))
#define DISR_BAD_INPUT(error, ...) DISR_FAIL(error, DISR_ERROR_INPUT, __VA_ARGS__)
#define DISR_NO_MEMORY(error)                                                                      \
    DISR_FAIL(error, DISR_ERROR_MEMORY, "out of memory; free some, or use a smaller input")

/* Returns early on failure: only for functions that have nothing to release. */
#define DISR_TRY(call)                                                                             \
    do {                                                                                           \
        const disr_status tried = (call);                                                          \
        if (tried != DISR_OK) {                                                                    \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

/* Likewise, unless the allocations have succeeded. */
#define DISR_CHECK_MEMORY(is_allocated, error)                                                     \
    DISR_TRY((is_allocated) ? DISR_OK : DISR_NO_MEMORY(error))

#endif
