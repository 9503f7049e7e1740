/* The bytes of a file or of standard input, through zlib, which passes plain files unchanged. */
#include "read/unpack.h"

#include "base/memory.h"
#include "read/bounds.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum {
    CHUNK_BYTES = 1 << 16,
    BEST_DEFLATE_RATIO = 1032
};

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

static disr_status too_large(const disr_text *text, disr_error *error)
{
    return DISR_BAD_INPUT(error,
                          "%s: holds over %d bytes once unpacked; drop the columns that are not "
                          "needed, or give the degrees with --degrees",
                          text->name, DISR_MAX_FILE_BYTES);
}

/* The size that a gzip file's last four bytes state, or 0 if they cannot be believed. */
static uint64_t stated_size(int descriptor, off_t size)
{
    unsigned char magic[2];
    unsigned char tail[4];
    if (pread(descriptor, magic, 2, 0) != 2 || magic[0] != 0x1F || magic[1] != 0x8B ||
        pread(descriptor, tail, 4, size - 4) != 4) {
        return 0;
    }
    uint64_t stated = 0;
    for (int i = 3; i >= 0; i--) {
        stated = stated << 8 | tail[i];
    }
    return stated / BEST_DEFLATE_RATIO <= (uint64_t)size ? stated : 0;
}

/* Refuses what can be refused before anything is allocated. */
static disr_status check_file(const disr_text *text, int descriptor, disr_error *error)
{
    struct stat file;
    if (fstat(descriptor, &file) != 0) {
        return system_failure(text, DISR_ERROR_SYSTEM, "try again", error);
    }
    if (S_ISDIR(file.st_mode)) {
        return DISR_BAD_INPUT(error, "%s: is a folder; name a file in it", text->name);
    }
    if (!S_ISREG(file.st_mode)) {
        return DISR_OK;
    }
    if (file.st_size > DISR_MAX_FILE_BYTES) {
        return too_large(text, error);
    }
    if (stated_size(descriptor, file.st_size) > DISR_MAX_FILE_BYTES) {
        return DISR_BAD_INPUT(error,
                              "%s: is cut short, or holds over %d bytes once unpacked; check it "
                              "with gzip -t, and give a network that large with --degrees",
                              text->name, DISR_MAX_FILE_BYTES);
    }
    return DISR_OK;
}

static disr_status check_start(const disr_text *text, disr_error *error)
{
    static const struct {
        char magic[9];
        size_t size;
        const char *advice;
    } binaries[] = {
        {"PK\3\4", 4, "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
        {"\xD0\xCF\x11\xE0", 4, "an Excel workbook; save the sheet as CSV"},
        {"BZh91AY", 7, "packed with bzip2; unpack it, or pack it with gzip"},
        {"\3757zXZ", 5, "packed with xz; unpack it, or pack it with gzip"},
        {"\x28\xB5\x2F\xFD", 4, "packed with zstd; unpack it, or pack it with gzip"},
        {"\x1F\x8B", 2, "packed twice; unpack it once with gzip -d"},
        {"\x93NUMPY", 6, "a NumPy array; write it with numpy.savetxt"},
        {"", 8, "binary data; give a text file"},
    };
    for (size_t i = 0; i < sizeof binaries / sizeof *binaries; i++) {
        if (text->size >= binaries[i].size &&
            memcmp(text->data, binaries[i].magic, binaries[i].size) == 0) {
            return DISR_BAD_INPUT(error, "%s: is %s", text->name, binaries[i].advice);
        }
    }
    return DISR_OK;
}

static disr_status check_end(const disr_text *text, gzFile file, disr_error *error)
{
    int code = Z_OK;
    (void)gzerror(file, &code);
    switch (code) {
    case Z_OK:
        return DISR_OK;
    case Z_MEM_ERROR:
        return DISR_NO_MEMORY(error);
    case Z_ERRNO:
        return system_failure(text, DISR_ERROR_SYSTEM, "check the device", error);
    default:
        return DISR_BAD_INPUT(error, "%s: the gzip data is %s; fetch or pack the file again",
                              text->name, code == Z_BUF_ERROR ? "cut short" : "damaged");
    }
}

static disr_status read_all(disr_text *text, gzFile file, disr_error *error)
{
    size_t capacity = 0;
    for (bool first = true;; first = false) {
        char *data = disr_reserve(text->data, &capacity, text->size + CHUNK_BYTES + 1, 1);
        if (data == NULL) {
            return DISR_NO_MEMORY(error);
        }
        text->data = data;
        const int count = gzread(file, data + text->size, CHUNK_BYTES);
        if (count <= 0) {
            data[text->size] = '\0';
            return check_end(text, file, error);
        }
        text->size += (size_t)count;
        if (first) {
            DISR_TRY(check_start(text, error));
        }
        if (text->size > DISR_MAX_FILE_BYTES) {
            return too_large(text, error);
        }
    }
}

disr_status disr_text_unpack(disr_text *text, const char *path, disr_error *error)
{
    const bool standard_input = strcmp(path, "-") == 0;
    *text = (disr_text){.name = standard_input ? "standard input" : path};
    const int descriptor =
        standard_input ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return system_failure(text, DISR_ERROR_INPUT, "check the path", error);
    }
    disr_status status = check_file(text, descriptor, error);
    gzFile file = status == DISR_OK ? gzdopen(descriptor, "rb") : NULL;
    if (file == NULL) {
        (void)close(descriptor);
        DISR_TRY(status);
        return DISR_NO_MEMORY(error);
    }
    status = read_all(text, file, error);
    (void)gzclose(file);
    return status;
}
