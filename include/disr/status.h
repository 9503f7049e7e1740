/* Status codes, error messages and the conventions that the whole API follows.
 *
 * Errors. A function that can fail returns a disr_status and takes a disr_error as its last
 * argument, which may be NULL. On failure an object that it would have made is set to NULL and
 * other outputs are unspecified. Any such function can return DISR_ERROR_MEMORY.
 *
 * Pointers must not be NULL unless the function says so. Every `free` function accepts NULL.
 *
 * Option structures start with their own size, so that later releases can append members.
 * Start from the DISR_..._INIT initialiser and then set what you need.
 *
 * Threads. The library keeps no global state, so calls on different objects may run at once, and
 * so may calls that take the same object as const.
 */
#ifndef DISR_STATUS_H
#define DISR_STATUS_H

#if defined(__GNUC__)
#define DISR_VISIBLE __attribute__((visibility("default")))
#else
#define DISR_VISIBLE
#endif

#ifdef __cplusplus
#define DISR_API extern "C" DISR_VISIBLE
#else
#define DISR_API DISR_VISIBLE
#endif

typedef enum {
    DISR_OK = 0,
    DISR_ERROR_INPUT = 1,    /* an argument or a file is wrong, or beyond a stated limit */
    DISR_ERROR_MEMORY = 2,   /* an allocation failed */
    DISR_ERROR_SYSTEM = 3,   /* the operating system failed */
    DISR_ERROR_SOLVER = 4,   /* a numerical method failed */
    DISR_ERROR_ACCURACY = 5, /* the tolerance cannot be met in bounded time */
    DISR_ERROR_CANCELLED = 6 /* the progress function asked to stop */
} disr_status;

enum {
    DISR_MESSAGE_SIZE = 1024
};

/* Filled in on failure only. The message, in UTF-8, gives the place, the cause and the remedy. */
typedef struct {
    disr_status status;
    char message[DISR_MESSAGE_SIZE];
} disr_error;

/* Receives one line of information, without a newline. `text` lasts only for the call. A line that
 * starts with "warning: " means that the result may not be what was meant; message.h has that as
 * data. */
typedef void (*disr_note_function)(void *context, const char *text);

/* Receives the share of a long call that is done, an estimate from 0 to 1, many times a second.
 * Returning anything but 0 makes the call end soon with DISR_ERROR_CANCELLED, and leaves its
 * objects usable. Any of the call's threads may call it, one at a time. It must be quick, and must
 * not call the library. */
typedef int (*disr_progress_function)(void *context, double done);

/* The release of the linked library, such as "1.0.0". The string is static. */
DISR_API const char *disr_version(void);

#endif
