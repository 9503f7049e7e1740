#include "cli/program.h"

#include <dirent.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    TEXT_SIZE = 8192,
    MAX_WORDS = 100,
    TEXTS_KEPT = 8,
    CANNOT_START = 127
};

transcript last;

static void *required(void *pointer)
{
    assert_non_null(pointer);
    if (pointer == NULL) {
        abort(); /* not reached; it tells static analysis so */
    }
    return pointer;
}

static void split(char *text, char **words)
{
    size_t count = 0;
    for (text += strspn(text, " "); *text != '\0' && count < MAX_WORDS; text += strspn(text, " ")) {
        const bool is_quoted = *text == '\'';
        words[count++] = text += is_quoted;
        text += strcspn(text, is_quoted ? "'" : " ");
        if (*text != '\0') {
            *text++ = '\0';
        }
    }
    words[count] = NULL;
}

static bool redirect(int target, int descriptor, const char *path, int flags)
{
    if (descriptor < 0) {
        return close(target) == 0;
    }
    return dup2(descriptor != 0 ? descriptor : open(path, flags, 0600), target) == target;
}

static void become_program(char **words, surroundings where)
{
    const int writing = O_WRONLY | O_CREAT | O_TRUNC;
    const struct rlimit limit = {(rlim_t)where.file_size_limit, (rlim_t)where.file_size_limit};
    /* A test runner may have switched these off. */
    signal(SIGINT, SIG_DFL);
    signal(SIGPIPE, SIG_DFL);
    if (redirect(STDIN_FILENO, 0, where.input ? where.input : "/dev/null", O_RDONLY) &&
        redirect(STDOUT_FILENO, where.out, ".out", writing) &&
        redirect(STDERR_FILENO, where.err, ".err", writing) &&
        (where.variable == NULL || setenv(where.variable, where.value, 1) == 0) &&
        (where.file_size_limit == 0 || setrlimit(RLIMIT_FSIZE, &limit) == 0)) {
        execvp(words[0], words);
    }
    _exit(CANNOT_START);
}

pid_t start_program(const char *arguments, surroundings where)
{
    char program[TEXT_SIZE], text[TEXT_SIZE];
    char *words[MAX_WORDS + 2] = {program};
    snprintf(program, sizeof program, "%s",
             where.program ? where.program : (char *)required(getenv("DISR_PROGRAM")));
    snprintf(text, sizeof text, "%s", arguments);
    split(text, words + 1);
    scratch_file(".out", "");
    scratch_file(".err", "");
    assert_int_equal(chdir(scratch_path(".")), 0);
    const pid_t child = fork();
    if (child == 0) {
        become_program(words, where);
    }
    assert_true(child > 0);
    return child;
}

static char *read_file(const char *name)
{
    const char *path = name[0] == '/' ? name : scratch_path(name);
    struct stat status;
    if (stat(path, &status) != 0) {
        fail_msg("there is no file %s", path);
    }
    FILE *file = required(fopen(path, "rb"));
    char *text = required(calloc((size_t)status.st_size + 1, 1));
    assert_int_equal(fread(text, 1, (size_t)status.st_size, file), status.st_size);
    fclose(file);
    return text;
}

int finish_program(pid_t child)
{
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    free(last.out);
    free(last.err);
    last = (transcript){WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
                        read_file(".out"), read_file(".err")};
    return last.status;
}

int run_in(const char *arguments, surroundings where)
{
    return finish_program(start_program(arguments, where));
}

int run(const char *arguments)
{
    return run_in(arguments, (surroundings){0});
}

void check_exit(int got, int want, const char *words, const char *file, int line)
{
    if (got != want || (want == 2 && last.out[0] != '\0')) {
        print_error("status %d, for %d:\n%.400s\n%.400s\n", got, want, last.err, last.out);
        _fail(file, line);
    }
    check_contains(last.err, words, file, line);
}

const char *file_text(const char *name)
{
    static char *texts[TEXTS_KEPT];
    static size_t calls;
    char **text = &texts[calls++ % TEXTS_KEPT];
    char *older = *text;
    *text = read_file(name);
    free(older);
    return *text;
}

bool file_exists(const char *name)
{
    return access(scratch_path(name), F_OK) == 0;
}

size_t count_temporary_files(void)
{
    DIR *folder = required(opendir(scratch_path(".")));
    size_t count = 0;
    for (const struct dirent *entry = readdir(folder); entry != NULL; entry = readdir(folder)) {
        count += strstr(entry->d_name, ".tmp") != NULL;
    }
    closedir(folder);
    return count;
}

const char *source_path(const char *name)
{
    static char path[TEXT_SIZE];
    snprintf(path, sizeof path, "%s/%s", (char *)required(getenv("DISR_SOURCE_ROOT")), name);
    return path;
}

const char *formatted(const char *format, ...)
{
    static char text[TEXT_SIZE];
    va_list list;
    va_start(list, format);
    vsnprintf(text, sizeof text, format, list);
    va_end(list);
    return text;
}

size_t count_of(const char *text, const char *part)
{
    size_t count = 0;
    for (; *text != '\0'; text++) {
        count += *text == *part && strncmp(text, part, strlen(part)) == 0;
    }
    return count;
}

size_t csv_rows(const char *csv)
{
    return count_of(csv, "\n") - 1;
}

const char *csv_text(const char *csv, size_t row, const char *column)
{
    static char cell[TEXT_SIZE];
    const char *line = csv;
    for (size_t i = 0; i <= row; i++) {
        line = (char *)required(strchr(line, '\n')) + 1;
    }
    const size_t length = strlen(column);
    while (strncmp(csv, column, length) != 0 || strchr(",\n", csv[length]) == NULL) {
        csv += strcspn(csv, ",\n");
        line += strcspn(line, ",\n");
        if (*csv++ != ',' || *line++ != ',') {
            fail_msg("row %zu has no column %s", row, column);
        }
    }
    snprintf(cell, sizeof cell, "%.*s", (int)strcspn(line, ",\n"), line);
    return cell;
}

double csv_number(const char *csv, size_t row, const char *column)
{
    const char *text = csv_text(csv, row, column);
    char *end;
    const double value = strtod(text, &end);
    assert_string_equal(end, "");
    return text[0] == '\0' ? NAN : value;
}

double number(size_t row, const char *column)
{
    return csv_number(last.out, row, column);
}
