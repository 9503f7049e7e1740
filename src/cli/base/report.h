/* The exit status, and everything that goes to standard error. Safe to call from any thread. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include <disr/status.h>

#include <stdbool.h>
#include <stddef.h>

#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))

/* A function that returns a failure has already reported it. */
typedef enum {
    OUTCOME_DONE = 0,
    OUTCOME_DISAGREES = 1,
    OUTCOME_BAD_INPUT = 2,
    OUTCOME_FAILED = 3
} outcome;

static inline outcome outcome_worse(outcome first, outcome second)
{
    return first > second ? first : second;
}

#define REFUSE(...) (report_error(__VA_ARGS__), OUTCOME_BAD_INPUT)
#define FAIL(...) (report_error(__VA_ARGS__), OUTCOME_FAILED)

PRINTF_LIKE(1) void report_error(const char *format, ...);

/* Reports a library call's error, if it had one. `place` may be NULL. */
outcome report_status(disr_status status, const char *place, const disr_error *error);

/* Each distinct text is printed once. */
PRINTF_LIKE(1) void report_warning(const char *format, ...);
PRINTF_LIKE(1) void report_note(const char *format, ...);
void report_library_note(void *context, const char *text);

/* Names the scenario's job in the messages that follow. NULL ends that. */
void report_set_job(const char *name);

/* Silences notes and progress, but neither warnings nor errors. */
void report_set_quiet(bool quiet);

/* A bar on a terminal, once the work has taken a second. Until its end, Ctrl-C cancels the work. */
void progress_begin(void);
void progress_erase(void);
void progress_end(void);

/* A disr_progress_function, without a context. */
int progress_report(void *context, double done);

#endif
