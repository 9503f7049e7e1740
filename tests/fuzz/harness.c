#include "harness.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void require(bool condition, const char *complaint)
{
    if (!condition) {
        (void)fprintf(stderr, "%s\n", complaint);
        abort();
    }
}

void feed_standard_input(const uint8_t *data, size_t size)
{
    static FILE *file;
    if (file == NULL) {
        file = tmpfile();
        require(file != NULL && dup2(fileno(file), STDIN_FILENO) >= 0, "no scratch file");
    }
    require(pwrite(STDIN_FILENO, data, size, 0) == (ssize_t)size &&
                ftruncate(STDIN_FILENO, (off_t)size) == 0 && lseek(STDIN_FILENO, 0, SEEK_SET) == 0,
            "cannot write the scratch file");
}

const char *choice_for(size_t size, const char *const *choices, size_t count)
{
    return choices[size % count];
}

static void check_note(void *context, const char *text)
{
    (void)context;
    require(strlen(text) > 0 && strchr(text, '\n') == NULL, "a note is not one line");
}

disr_read_options checked_options(void)
{
    disr_read_options options = DISR_READ_OPTIONS_INIT;
    options.note = check_note;
    return options;
}

void check_outcome(disr_status status, const void *result, const disr_error *error)
{
    require((status == DISR_OK) == (result != NULL), "the result does not match the status");
    if (status != DISR_OK) {
        require(status == DISR_ERROR_INPUT && error->status == status, error->message);
        require(strlen(error->message) > 0, "an error has no message");
    }
}
