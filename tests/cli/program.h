/* Runs the disr program, named by $DISR_PROGRAM, in a scratch folder and reads its output. */
#ifndef DISR_TESTS_PROGRAM_H
#define DISR_TESTS_PROGRAM_H

#include "support/support.h"

#include <stdbool.h>
#include <sys/types.h>

#define POISSON " -a poisson:10 -b poisson:10 "

typedef struct {
    int status; /* the exit status, or minus the signal that ended it */
    char *out;
    char *err;
} transcript;

/* Of the latest run. */
extern transcript last;

/* What differs from a plain run. A descriptor of 0 means the usual file, and -1 a closed stream. */
typedef struct {
    const char *program;  /* in place of disr */
    const char *input;    /* a file for standard input */
    const char *variable; /* an environment variable to set, with its value */
    const char *value;
    int out;
    int err;
    long file_size_limit;
} surroundings;

/* Arguments are split at blanks, except between 'single quotes'. No shell is involved. */
pid_t start_program(const char *arguments, surroundings where);
int finish_program(pid_t child);
int run_in(const char *arguments, surroundings where);
int run(const char *arguments);

#define assert_runs(arguments) check_exit(run(arguments), 0, "", __FILE__, __LINE__)
#define assert_exit(got, want, words) check_exit(got, want, words, __FILE__, __LINE__)

/* Status 2, these words on standard error, and nothing on standard output. */
#define assert_refused(arguments, words) assert_exit(run(arguments), 2, words)

void check_exit(int got, int want, const char *words, const char *file, int line);

/* A file in the scratch folder, or at an absolute path. The text lasts for the next 7 calls. */
const char *file_text(const char *name);
bool file_exists(const char *name);
size_t count_temporary_files(void);

/* A path in the project, whose root is $DISR_SOURCE_ROOT. It lasts until the next call. */
const char *source_path(const char *name);

/* It lasts until the next call. */
__attribute__((format(printf, 1, 2))) const char *formatted(const char *format, ...);

size_t count_of(const char *text, const char *part);

/* Cells of CSV with a header. Rows count from 0, and an empty cell is NaN. */
size_t csv_rows(const char *csv);
const char *csv_text(const char *csv, size_t row, const char *column);
double csv_number(const char *csv, size_t row, const char *column);

/* The same, in the latest standard output. */
double number(size_t row, const char *column);

#endif
