/* A message's kind and the options that it names, as data. A host can then show warnings its own
 * way, and spell options as its users type them.
 *
 * The data lies behind the text. So `message` must be the member of a disr_error that the library
 * has filled in, or the very text that a disr_note_function is given; a copy of the string will
 * not do. */
#ifndef DISR_MESSAGE_H
#define DISR_MESSAGE_H

#include <disr/status.h>

#include <stddef.h>

typedef enum {
    DISR_MESSAGE_ERROR = 0,
    DISR_MESSAGE_NOTE = 1,
    DISR_MESSAGE_WARNING = 2 /* the result may not be what was meant */
} disr_message_kind;

/* *start receives the offset of the text after any "warning: ". */
DISR_API disr_message_kind disr_message_kind_of(const char *message, size_t *start);

/* Where a message speaks in the words of the command line, as in 'disr simulate --times' or
 * --time continuous. What it does not name is empty. */
typedef struct {
    size_t start; /* of the bytes in the message */
    size_t end;
    char command[16];
    char option[32]; /* without its dashes */
    char value[DISR_MESSAGE_SIZE];
} disr_mention;

/* Fills in mention number `index`, or returns 0 beyond the last. They come in order. */
DISR_API int disr_message_mention(const char *message, size_t index, disr_mention *mention);

#endif
