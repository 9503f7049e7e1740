/* Telling the caller how far a call has come, and hearing whether to go on. */
#ifndef DISR_BASE_PROGRESS_H
#define DISR_BASE_PROGRESS_H

#include <disr/status.h>

#include <stddef.h>

/* A part of a call: it runs from `start` to `end` of the whole. All zeros tells nobody. */
typedef struct {
    disr_progress_function function;
    void *context;
    double start;
    double end;
} disr_progress;

disr_progress disr_progress_part(const disr_progress *whole, double start, double end);

/* Part `index` of `count` equal ones. */
disr_progress disr_progress_step(const disr_progress *whole, size_t index, size_t count);

/* Part `index` of a number that is not known, but typically `expected`. */
disr_progress disr_progress_open_step(const disr_progress *whole, double index, double expected);

/* `done` is a share of this part. DISR_ERROR_CANCELLED if the caller wants to stop. */
disr_status disr_progress_report(const disr_progress *self, double done, disr_error *error);

/* The same for work without a known end, of which `expected` is a typical amount. */
disr_status disr_progress_guess(const disr_progress *self, double spent, double expected,
                                disr_error *error);

/* A disr_progress_function whose context is a disr_progress, for calls within a call. */
int disr_progress_relay(void *part, double done);

#endif
