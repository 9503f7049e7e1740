/* What every test program needs: cmocka, assertions on numbers and errors, and scratch files. */
#ifndef DISR_TESTS_SUPPORT_H
#define DISR_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <disr/status.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Pass &last_error to the call inside assert_ok and assert_fails. */
extern disr_error last_error;

#define assert_ok(call) check_status(call, DISR_OK, "", __FILE__, __LINE__)
#define assert_fails(call, status, words) check_status(call, status, words, __FILE__, __LINE__)
#define assert_bad_input(call, words) assert_fails(call, DISR_ERROR_INPUT, words)
#define assert_near(got, want, tolerance) check_near(got, want, tolerance, __FILE__, __LINE__)
#define assert_contains(text, words) check_contains(text, words, __FILE__, __LINE__)

void check_status(disr_status got, disr_status want, const char *words, const char *file, int line);
void check_near(double got, double want, double tolerance, const char *file, int line);
void check_contains(const char *text, const char *words, const char *file, int line);

/* Paths in a folder that is removed when the program ends. Each lasts for the next 31 calls. */
const char *scratch_path(const char *name);
const char *scratch_bytes(const char *name, const void *bytes, size_t size);
const char *scratch_file(const char *name, const char *text);

/* The path of a public data file under $DISR_TEST_DATA. Without that, the test is skipped. */
const char *data_path(const char *name);

/* DISR_TEST_TRIALS and DISR_TEST_FIRST, if they are set. */
long count_trials(long usual);
long first_trial(void);

/* cmocka 1 and 2 have no name for this in common. */
#define assert_between(value, least, most)                                                         \
    assert_near((double)(value), ((least) + (most)) / 2.0, ((most) - (least)) / 2.0)

#endif
