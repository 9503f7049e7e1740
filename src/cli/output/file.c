#include "output/file.h"

#include "base/interrupt.h"
#include "base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MAX_SYMBOLIC_LINKS = 40,
    MAX_NAME_ATTEMPTS = 100,
    LINK_SIZE = 4096
};

static outcome report_failure(const char *name, int cause)
{
    switch (cause) {
    case EPIPE: /* the reader has seen enough */
        interrupt_clean_up();
        _Exit(OUTCOME_DONE);
    case ENOENT:
    case ENOTDIR:
        return REFUSE("cannot write %s: its folder does not exist; make that first", name);
    case EACCES:
    case EISDIR:
    case ELOOP:
    case ENAMETOOLONG:
    case EROFS:
        return REFUSE("cannot write %s: %s; choose another path", name, strerror(cause));
    default:
        return FAIL("cannot write %s: %s; free some space, or write elsewhere", name,
                    strerror(cause));
    }
}

static bool is_standard_output(const char *path)
{
    return text_equal(path, "-") || text_equal(path, "/dev/stdout");
}

bool output_replaces(const char *path)
{
    /* These stand for an open stream, even where that leads to an ordinary file. */
    if (is_standard_output(path) || text_equal(path, "/dev/stderr") ||
        text_starts_with(path, "/dev/fd/") || text_starts_with(path, "/proc/self/fd/")) {
        return false;
    }
    struct stat status;
    return stat(path, &status) != 0 || S_ISREG(status.st_mode) || S_ISDIR(status.st_mode);
}

/* Renaming onto a symbolic link would replace the link and not its target. */
static char *follow_links(const char *path)
{
    char *target = text_copy(path);
    for (int i = 0; i < MAX_SYMBOLIC_LINKS; i++) {
        char link[LINK_SIZE] = "";
        if (readlink(target, link, sizeof link - 1) < 0) {
            break;
        }
        char *next = path_beside(target, link);
        free(target);
        target = next;
    }
    return target;
}

static void forget_temporary(output_file *self)
{
    if (self->temporary != NULL) {
        interrupt_forget_file(self->temporary);
        free(self->temporary);
        self->temporary = NULL;
    }
}

/* Returns a descriptor, or -1 with errno set. Unlike mkstemp, this knows the name before the file
 * exists, so no signal can come between making the file and watching it. */
static int create_temporary(output_file *self)
{
    static unsigned serial;
    int cause = EEXIST;
    for (int i = 0; i < MAX_NAME_ATTEMPTS && cause == EEXIST; i++) {
        char *name = text_format(".disr-%ld-%u.tmp", (long)getpid(), serial++);
        self->temporary = path_beside(self->target, name);
        free(name);
        errno = ENAMETOOLONG;
        if (interrupt_watch_file(self->temporary)) {
            const int descriptor =
                open(self->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            if (descriptor >= 0) {
                return descriptor;
            }
        }
        cause = errno;
        forget_temporary(self);
    }
    errno = cause;
    return -1;
}

/* Returns NULL with errno set on failure. */
static FILE *open_replacement(output_file *self)
{
    struct stat older;
    const bool exists = stat(self->target, &older) == 0;
    if (exists && S_ISDIR(older.st_mode)) {
        errno = EISDIR;
        return NULL;
    }
    if (exists ? access(self->target, W_OK) != 0 : errno != ENOENT) {
        return NULL;
    }
    const int descriptor = create_temporary(self);
    if (descriptor < 0) {
        return NULL;
    }
    if (exists) {
        /* Some file systems have no permissions to keep, which is no reason to fail. */
        (void)fchmod(descriptor, older.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
    }
    FILE *stream = fdopen(descriptor, "w");
    if (stream == NULL) {
        close(descriptor);
    }
    return stream;
}

outcome output_open(const char *path, output_file *self)
{
    *self = (output_file){.name = path};
    if (is_standard_output(path)) {
        self->name = "standard output";
        self->stream = stdout;
    } else if (output_replaces(path)) {
        self->target = follow_links(path);
        self->stream = open_replacement(self);
    } else {
        self->stream = fopen(path, "a");
    }
    return self->stream ? OUTCOME_DONE : output_close(self, report_failure(path, errno));
}

outcome output_check(const output_file *self)
{
    return ferror(self->stream) ? report_failure(self->name, errno) : OUTCOME_DONE;
}

outcome output_close(output_file *self, outcome so_far)
{
    bool keep = so_far <= OUTCOME_DISAGREES;
    int cause = 0;
    if (self->stream != NULL) {
        if (fflush(self->stream) != 0 || ferror(self->stream) ||
            (keep && self->temporary != NULL && fsync(fileno(self->stream)) != 0)) {
            cause = errno != 0 ? errno : EIO;
        }
        if (self->stream != stdout && fclose(self->stream) != 0 && cause == 0) {
            cause = errno;
        }
    }
    if (self->temporary != NULL) {
        if (keep && cause == 0 && rename(self->temporary, self->target) != 0) {
            cause = errno;
        }
        if (!keep || cause != 0) {
            unlink(self->temporary);
        }
    }
    forget_temporary(self);
    free(self->target);
    self->target = NULL;
    self->stream = NULL;
    return keep && cause != 0 ? report_failure(self->name, cause) : so_far;
}

outcome output_try(const char *path)
{
    if (!output_replaces(path)) {
        return OUTCOME_DONE;
    }
    output_file trial;
    const outcome result = output_open(path, &trial);
    output_close(&trial, OUTCOME_FAILED);
    return result;
}

static bool same_inode(const char *first, const char *second)
{
    struct stat one, other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

bool output_same_file(const char *first, const char *second)
{
    char *first_folder = path_beside(first, ".");
    char *second_folder = path_beside(second, ".");
    const bool same =
        same_inode(first, second) || (text_equal(path_name(first), path_name(second)) &&
                                      same_inode(first_folder, second_folder));
    free(first_folder);
    free(second_folder);
    return same;
}

outcome output_make_folder(const char *path)
{
    char *partial = text_format("%s/", path);
    outcome result = OUTCOME_DONE;
    for (char *slash = strchr(partial + 1, '/'); slash != NULL && result == OUTCOME_DONE;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST) {
            result = REFUSE("cannot make the folder %s: %s; choose another --output-dir", partial,
                            strerror(errno));
        }
        *slash = '/';
    }
    free(partial);
    return result;
}
