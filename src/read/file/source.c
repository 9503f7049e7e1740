#include "read/file/steps.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

bool disr_is_file(const char *path)
{
    struct stat found;
    return stat(path, &found) == 0 && S_ISREG(found.st_mode);
}

const char *disr_split_path(const char *path, char file[PATH_MAX])
{
    for (const char *colon = disr_is_file(path) ? NULL : strchr(path, ':');
         colon != NULL && colon - path < PATH_MAX; colon = strchr(colon + 1, ':')) {
        disr_format(file, PATH_MAX, "%.*s", (int)(colon - path), path);
        if (disr_is_file(file)) {
            return colon + 1;
        }
    }
    disr_format(file, PATH_MAX, "%s", path);
    return "";
}

static disr_status system_failure(const disr_text *text, disr_status status, const char *remedy,
                                  disr_error *error)
{
    char reason[128] = "unknown error";
    const int code = errno;
    if (code == ENOMEM) {
        return DISR_NO_MEMORY(error);
    }
    (void)strerror_r(code, reason, sizeof reason);
    return DISR_FAIL(error, status, "%s: cannot be read (%s); %s", text->name, reason, remedy);
}

static disr_status read_descriptor(disr_text *text, int descriptor, disr_error *error)
{
    struct stat file;
    if (fstat(descriptor, &file) != 0) {
        return system_failure(text, DISR_ERROR_SYSTEM, "try again", error);
    }
    if (S_ISDIR(file.st_mode)) {
        return DISR_BAD_FILE(error, text, "is a folder; name a file in it");
    }
    char chunk[DISR_CHUNK_BYTES];
    if (S_ISREG(file.st_mode) && file.st_size > DISR_MAX_FILE_BYTES) {
        return disr_text_too_large(text, error);
    }
    /* No text starts with eight zeros, and a device may give them for ever. */
    for (ssize_t count = 1;
         count != 0 && (text->size < 8 || memcmp(text->data, (char[8]){0}, 8) != 0);) {
        count = read(descriptor, chunk, sizeof chunk);
        if (count < 0 && errno != EINTR) {
            return system_failure(text, DISR_ERROR_SYSTEM, "check the device", error);
        }
        DISR_TRY(disr_text_append(text, chunk, count > 0 ? (size_t)count : 0, error));
    }
    return DISR_OK;
}

disr_status disr_read_bytes(disr_text *text, const char *file, disr_error *error)
{
    const int descriptor = strcmp(file, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                                  : open(file, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return system_failure(text, DISR_ERROR_INPUT, "check the path", error);
    }
    const disr_status status = read_descriptor(text, descriptor, error);
    (void)close(descriptor);
    return status;
}

bool disr_sibling_path(const char *path, const char *suffix, int index, char sibling[PATH_MAX])
{
    for (size_t end = strlen(path); end-- > 1 && path[end] != '/' && end < PATH_MAX;) {
        if (strchr("._", path[end]) != NULL && index-- == 0) {
            disr_format(sibling, PATH_MAX, "%.*s%s", (int)end, path, suffix);
            return strcmp(sibling, path) != 0;
        }
        if (path[end] == '_') {
            break;
        }
    }
    return false;
}

void disr_read_sources(const char *path, int is_multiplex, disr_note_function found, void *context)
{
    static const char *const SUFFIXES[] = {DISR_LAYER_NAMES_SUFFIX, DISR_USER_LIST_SUFFIX};
    char file[PATH_MAX];
    const bool is_member = *disr_split_path(path, file) != '\0';
    found(context, file);
    for (size_t i = 0; i < 2 && is_multiplex && !is_member; i++) {
        for (int index = 0; disr_sibling_path(path, SUFFIXES[i], index, file); index++) {
            if (disr_is_file(file)) {
                found(context, file);
            }
        }
    }
}
