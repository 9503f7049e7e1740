#include "support/support.h"

#include <ftw.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PATH_SIZE = 4096,
    PATHS_KEPT = 32
};

disr_error last_error;
static char scratch_folder[PATH_SIZE];

void check_status(disr_status got, disr_status want, const char *words, const char *file, int line)
{
    if (got != want) {
        print_error("status %d, not %d: %s\n", got, want, got == DISR_OK ? "" : last_error.message);
        _fail(file, line);
        abort(); /* not reached; it tells static analysis so */
    }
    if (want != DISR_OK) {
        check_contains(last_error.message, words, file, line);
    }
}

void check_near(double got, double want, double tolerance, const char *file, int line)
{
    if (!(got == want || fabs(got - want) <= tolerance)) {
        print_error("%.15g is not within %g of %.15g\n", got, tolerance, want);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *words, const char *file, int line)
{
    if (strstr(text, words) == NULL) {
        print_error("\"%s\" is not in:\n%.900s\n", words, text);
        _fail(file, line);
    }
}

static const char *join(const char *folder, const char *name)
{
    static char paths[PATHS_KEPT][PATH_SIZE];
    static size_t calls;
    char *path = paths[calls++ % PATHS_KEPT];
    assert_true(snprintf(path, PATH_SIZE, "%s/%s", folder, name) < PATH_SIZE);
    return path;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

static void remove_scratch_folder(void)
{
    nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name)
{
    if (scratch_folder[0] == '\0') {
        const char *parent = getenv("TMPDIR");
        memcpy(scratch_folder, join(parent ? parent : "/tmp", "disr-test-XXXXXX"), PATH_SIZE);
        assert_non_null(mkdtemp(scratch_folder));
        assert_int_equal(atexit(remove_scratch_folder), 0);
    }
    return join(scratch_folder, name);
}

const char *scratch_bytes(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *scratch_file(const char *name, const char *text)
{
    return scratch_bytes(name, text, strlen(text));
}

const char *data_path(const char *name)
{
    const char *folder = getenv("DISR_TEST_DATA");
    if (folder == NULL || folder[0] == '\0') {
        skip();
    }
    return join(folder, name);
}

static long number_in(const char *variable, long usual)
{
    const char *setting = getenv(variable);
    return setting != NULL ? strtol(setting, NULL, 10) : usual;
}

long count_trials(long usual)
{
    return number_in("DISR_TEST_TRIALS", usual);
}

long first_trial(void)
{
    return number_in("DISR_TEST_FIRST", 0);
}
