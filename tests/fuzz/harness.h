/* What the libFuzzer targets share. They go through the public API, as a user's file does. */
#ifndef DISR_TESTS_FUZZ_HARNESS_H
#define DISR_TESTS_FUZZ_HARNESS_H

#include <disr/read.h>

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Makes the bytes the content of standard input, which the readers know as "-". */
void feed_standard_input(const uint8_t *data, size_t size);

/* One of `count` choices. It depends on the size alone, so that plain files serve as seeds. */
const char *choice_for(size_t size, const char *const *choices, size_t count);

/* Options whose notes are checked. */
disr_read_options checked_options(void);

/* Aborts unless the call either gave a result, or refused the input and said why. */
void check_outcome(disr_status status, const void *result, const disr_error *error);

#endif
